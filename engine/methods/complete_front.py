"""Every efficient point, to a resolution, by searching what the known points leave open.

Each solve minimizes the first objective over one box's bounds on the others. With two objectives that is the
classic sweep.
"""

from collections.abc import Callable, Iterator

import numpy as np

from engine.methods.boxes import Boxes
from engine.methods.grid import grid
from engine.methods.payoff import ranges_of
from engine.methods.task import Findings, Offer, Scale, Task
from engine.model.model import Cap, Expression, Model
from engine.model.precision import SAME, are_same
from engine.search.search import Found
from schemas.columns.faults import amount, pointer, shown
from schemas.columns.fuzzy import Floats
from schemas.request.methods import EpsilonConstraint

# If a front is not complete after this part of its time, a few points are spread over the rest of it.
_SKETCH_AFTER = 0.15
_SKETCH_POINTS = 12
# A second sweep ends by finding a point again, which does not pay on a front of few points.
_POINTS_BEFORE_HALVING = 8
# A small front is searched on one core, and so its solutions get the same ids every time.
_ALONE_SECONDS = 0.5


def complete_front(task: Task, options: EpsilonConstraint, rows: list[Offer], scale: Scale) -> Findings:
    budget = task.search.budget
    sweep = _Sweep(task, _steps(task, options, scale), rows, scale)
    unproven, interrupted = budget.unproven, budget.interrupted
    yield from sweep.search(lambda: budget.spent < _SKETCH_AFTER * budget.seconds)
    if sweep.boxes:
        points = max(2, round(_SKETCH_POINTS ** (1 / (len(task.goals) - 1))))
        yield from (offer._replace(is_provisional=True) for offer in grid(task, points, rows, scale))
        budget.unproven, budget.interrupted, budget.is_hurried = unproven, interrupted, False
        # A sweep from ends that are unproven would have to be made again.
        if not interrupted:
            yield from sweep.search(lambda: True)
    budget.unproven |= bool(sweep.boxes)


class _Sweep:
    def __init__(self, task: Task, steps: Floats, rows: list[Offer], scale: Scale) -> None:
        self._task = task
        self._steps = steps
        # Where no value can fall between two steps, a tie's better point turns up by itself in a later box.
        # The front is then the same in whatever order it is searched, so several cores can search it.
        self._is_lattice = all(
            _moves_in_multiples(task.search.model, goal, step)
            for goal, step in zip(task.goals[1:], steps, strict=True)
        )
        self._known = np.array([task.scores(row.values) for row in rows])
        self.boxes = Boxes(scale.ideal, steps)
        self.boxes.learn(np.full(len(steps), np.inf), self._known[0])

    def search(self, goes_on: Callable[[], bool]) -> Iterator[Offer]:
        budget, is_stuck = self._task.search.budget, False
        under_way: list[Floats] = []

        def next_box() -> Callable[[], tuple[Floats, Found]] | None:
            if (
                is_stuck
                or not (self.boxes and budget.left and goes_on())
                or (under_way and not (self._is_lattice and budget.spent > _ALONE_SECONDS))
            ):
                return None
            bounds = self.boxes.widest(under_way)
            if (chosen := self._halfway(under_way) if bounds is None else bounds) is None:
                return None
            under_way.append(chosen)
            return lambda: (chosen, self._solve(chosen))

        for bounds, found in budget.cores.side_by_side(next_box):
            under_way[:] = [other for other in under_way if other is not bounds]
            point = None if found.values is None else self._task.scores(found.values)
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
        search, goals, known = self._task.search, self._task.goals, self._known
        caps = [Cap(goal, float(most)) for goal, most in zip(goals[1:], bounds, strict=True) if most < np.inf]
        found = search.minimize(goals[:1] if self._is_lattice else goals, caps)
        if self._is_lattice and found.is_proven and found.values is not None:
            point = self._task.scores(found.values)
            # A long run of ties is better crossed at once than a step at a time.
            beaten = (point[1:] <= known[:, 1:]).all(axis=1) & (point[1:] < known[:, 1:]).any(axis=1)
            if (are_same(known[:, 0], point[0]) & beaten).sum() > 1:
                return search.minimize(goals[1:], [*caps, Cap(goals[0], point[0])])
        return found


def _steps(task: Task, options: EpsilonConstraint, scale: Scale) -> Floats:
    steps = []
    sizes = np.maximum(np.abs(scale.ideal), np.abs(scale.anti_ideal))
    for objective, span, size in list(zip(task.objectives, ranges_of(scale), sizes, strict=True))[1:]:
        metric, step = objective.metric, options.step_of(objective.metric)
        where = pointer("method", "step", metric) if metric in options.step else "/method/step"
        if 0 < span < step:
            message = f"The step {amount(step)} exceeds the range of {shown(metric)}, {amount(span)}."
            task.warn(where, "step_exceeds_range", message)
        if step < (finest := 5 * SAME * size):
            message = f"No solver can tell a step of {step:g} in {shown(metric)}, so {finest:.3g} is used."
            task.warn(where, "step_too_fine", message)
            task.search.budget.unproven = True
        steps.append(max(step, finest))
    return np.array(steps)


def _moves_in_multiples(model: Model, goal: Expression, step: float) -> bool:
    coefficients = model.multiples.folded(goal.coefficients)
    moving = (coefficients != 0) & (model.lower < model.upper)
    multiples = coefficients[moving] / step
    return bool(
        model.integer[moving].all() and np.allclose(multiples, np.round(multiples), rtol=1e-12, atol=0)
    )
