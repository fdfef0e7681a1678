"""Every efficient point, to a resolution, by searching what the known points leave open.

Each solve minimizes the first objective over one box's bounds on the others. With two objectives that is the
classic sweep.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from engine.methods.boxes import Boxes
from engine.methods.grid import grid
from engine.methods.question import Findings, Offer, Question, Scale
from engine.model.model import Cap, Expression, Model
from engine.model.tightening import step_of
from engine.search.optimizer import Found
from lanewise.words import amount
from schemas.columns.faults import pointer, shown
from schemas.columns.fuzzy import Floats
from schemas.request.methods import EpsilonConstraint

# If a front is not complete after this part of its time, a few points are spread over the rest of it.
_SKETCH_AFTER = 0.15
_SKETCH_POINTS = 12
# A second sweep ends by finding a point again, which does not pay on a front of few points.
_POINTS_BEFORE_HALVING = 8
# A small front is searched on one core, and so its solutions get the same ids every time.
_ALONE_SECONDS = 0.5


def complete_front(
    question: Question, options: EpsilonConstraint, rows: list[Offer], scale: Scale
) -> Findings:
    resources = question.resources
    sweep = _Sweep(question, _steps(question, options, scale), rows, scale)
    before = replace(resources.round, is_sketch=False)
    yield from sweep.search(lambda: resources.clock.spent < _SKETCH_AFTER * resources.clock.seconds)
    if sweep.boxes:
        points = max(2, round(_SKETCH_POINTS ** (1 / (len(question.goals) - 1))))
        yield from (offer._replace(is_provisional=True) for offer in grid(question, points, rows, scale))
        resources.round = before
        # A sweep from ends that are unproven would have to be made again.
        if not before.is_cut_short:
            yield from sweep.search(lambda: True)
    resources.round.is_unproven |= bool(sweep.boxes)


class _Sweep:
    def __init__(self, question: Question, steps: Floats, rows: list[Offer], scale: Scale) -> None:
        self._question = question
        self._steps = steps
        # Where no value can fall between two steps, a tie's better point turns up by itself in a later box.
        # The front is then the same in whatever order it is searched, so several cores can search it.
        self._is_lattice = all(
            _moves_in_multiples(question.optimizer.model, goal, step)
            for goal, step in zip(question.goals[1:], steps, strict=True)
        )
        self._known = np.array([question.scores(row.values) for row in rows])
        self.boxes = Boxes(scale.ideal, steps, question.resolution)
        self.boxes.learn(np.full(len(steps), np.inf), self._known[0])

    def search(self, goes_on: Callable[[], bool]) -> Iterator[Offer]:
        resources, is_stuck = self._question.resources, False
        under_way: list[Floats] = []

        def next_box() -> Callable[[], tuple[Floats, Found]] | None:
            if (
                is_stuck
                or not (self.boxes and resources.clock.left and goes_on())
                or (under_way and not (self._is_lattice and resources.clock.spent > _ALONE_SECONDS))
            ):
                return None
            bounds = self.boxes.widest(under_way)
            if (chosen := self._halfway(under_way) if bounds is None else bounds) is None:
                return None
            under_way.append(chosen)
            return lambda: (chosen, self._solve(chosen))

        for bounds, found in resources.cores.side_by_side(next_box):
            under_way[:] = [other for other in under_way if other is not bounds]
            point = None if found.values is None else self._question.scores(found.values)
            if found.is_proven and (point is None or (point[1:] <= bounds + self._steps / 2).all()):
                self.boxes.learn(bounds, point)
            else:
                is_stuck = True
            if found.values is not None and point is not None:
                self._known = np.unique(np.vstack([self._known, point]), axis=0)
                yield Offer(
                    f"point {point.tolist()}", found.values, found.gap, is_provisional=not found.is_proven
                )

    def _halfway(self, under_way: list[Floats]) -> Floats | None:
        """With two objectives there is one box, until a second sweep starts from its middle."""
        if len(self._steps) > 1 or len(self._known) < _POINTS_BEFORE_HALVING:
            return None
        (step,), top = self._steps, min(bounds[0] for bounds in under_way)
        values = self._known[:, 1]
        steps = (top - values[values <= top].max(initial=-np.inf)) // step
        return np.array([top - steps // 2 * step]) if 10 < steps < np.inf else None

    def _solve(self, bounds: Floats) -> Found:
        optimizer, goals, known = self._question.optimizer, self._question.goals, self._known
        caps = [Cap(goal, float(most)) for goal, most in zip(goals[1:], bounds, strict=True) if most < np.inf]
        found = optimizer.minimize(goals[:1] if self._is_lattice else goals, caps)
        if self._is_lattice and found.is_proven and found.values is not None:
            point = self._question.scores(found.values)
            # A long run of ties is better crossed at once than a step at a time.
            beaten = (point[1:] <= known[:, 1:]).all(axis=1) & (point[1:] < known[:, 1:]).any(axis=1)
            if (self._question.resolution.are_same(known, point)[:, 0] & beaten).sum() > 1:
                return optimizer.minimize(goals[1:], [*caps, Cap(goals[0], point[0])])
        return found


def _steps(question: Question, options: EpsilonConstraint, scale: Scale) -> Floats:
    optimizer, steps = question.optimizer, []
    sizes = np.maximum(np.abs(scale.ideal), np.abs(scale.anti_ideal))
    for objective, goal, span, size in list(
        zip(question.objectives, question.goals, scale.ranges, sizes, strict=True)
    )[1:]:
        metric, step = objective.metric, options.step_of(objective.metric)
        where = pointer("method", "step", metric) if metric in options.step else "/method/step"
        if 0 < span < step:
            message = f"The step {amount(step)} exceeds the range of {shown(metric)}, {amount(span)}."
            question.resources.warn(where, "step_exceeds_range", message)
        finest = 0 if step_of(goal, optimizer.model) else 5 * optimizer.strain.noise * size
        if step < finest:
            message = f"No solver can tell a step of {step:g} in {shown(metric)}, so {finest:.3g} is used."
            question.resources.warn(where, "step_too_fine", message)
            question.resources.round.is_unproven = True
        steps.append(max(step, finest))
    return np.array(steps)


def _moves_in_multiples(model: Model, goal: Expression, step: float) -> bool:
    multiple = step_of(goal, model) / step
    return not goal.coefficients.any() or (
        multiple > 0 and abs(multiple - round(multiple)) <= 1e-12 * multiple
    )
