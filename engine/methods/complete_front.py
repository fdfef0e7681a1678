"""Every efficient point, to a resolution, by searching what the known points leave open.

The open region is a union of boxes, as in Tamby and Vanderpooten, "Enumeration of the nondominated set of
multiobjective discrete optimization problems" (2021). Each solve minimizes the first objective over one
box's bounds on the others. With two objectives that is the classic sweep.
"""

import numpy as np

from engine.methods.payoff import ranges_of
from engine.methods.task import Findings, Offer, Scale, Task
from engine.model import Cap, Expression, Model
from engine.numbers import SAME, are_same
from schemas.faults import amount, pointer, shown
from schemas.fuzzy import Bools, Floats
from schemas.methods import EpsilonConstraint


class Boxes:
    """Each is a corner: the first objective must stay below it, and the others at or below it."""

    def __init__(self, ideal: Floats, steps: Floats) -> None:
        self._ideal = ideal
        self._steps = steps
        self._corners = np.full((1, len(ideal)), np.inf)
        self._searched = np.zeros((0, len(ideal)))
        """The least first objective, and the bounds on the others under which it is the least."""

    def __bool__(self) -> bool:
        return bool(len(self._corners))

    def widest(self) -> Floats:
        """The bounds on the later objectives to search next. The loosest answer the most other boxes."""
        bounds: Floats = self._corners[np.lexsort(self._corners[:, :0:-1].T)[-1], 1:]
        return bounds

    def learn(self, bounds: Floats, point: Floats | None) -> None:
        """`point` has the least first objective under `bounds`, or there is none."""
        searched = np.append(np.inf if point is None else point[0], bounds)[None]
        self._searched = np.vstack([self._searched, searched])
        if point is not None:
            self._split(point)
        self._corners = self._corners[~_are_empty(self._corners, searched)]

    def _split(self, point: Floats) -> None:
        beyond = point - np.append(0, self._steps)
        cut = _below(beyond, self._corners).all(axis=1)
        kept, parents = self._corners[~cut], self._corners[cut]
        children = np.vstack([np.where(axis, beyond, parents) for axis in np.eye(len(point), dtype=bool)])
        children = np.unique(children[~_below(children, self._ideal).any(axis=1)], axis=0)
        children = children[~_are_empty(children, self._searched)]
        holders = (children[:, None] <= np.vstack([kept, children])[None]).all(axis=2).sum(axis=1)
        self._corners = np.vstack([kept, children[holders == 1]])


def _below(one: Floats, other: Floats) -> Bools:
    with np.errstate(invalid="ignore"):
        below: Bools = (one < other) & ~(np.isfinite(one - other) & are_same(one, other))
    return below


def _are_empty(corners: Floats, searched: Floats) -> Bools:
    return np.asarray((~_below(searched[None], corners[:, None]).any(axis=2)).sum(axis=1) > 0)


def complete_front(task: Task, options: EpsilonConstraint, rows: list[Offer], scale: Scale) -> Findings:
    search, goals, budget = task.search, task.goals, task.search.budget
    steps = _steps(task, options, scale)
    # Where no value can fall between two steps, a tie's better point turns up by itself in a later box.
    ties_surface = all(
        _moves_in_multiples(search.model, goal, step) for goal, step in zip(goals[1:], steps, strict=True)
    )
    boxes = Boxes(scale.ideal, steps)
    known = np.array([task.scores(row.values) for row in rows])
    boxes.learn(np.full(len(steps), np.inf), known[0])

    while boxes and budget.left:
        bounds = boxes.widest()
        caps = [Cap(goal, float(most)) for goal, most in zip(goals[1:], bounds, strict=True) if most < np.inf]
        found = search.minimize(goals[:1] if ties_surface else goals, caps)
        if ties_surface and found.is_proven and found.values is not None:
            point = task.scores(found.values)
            # A long run of ties is better crossed at once than a step at a time.
            if (are_same(known[:, 0], point[0]) & (point[1:] <= known[:, 1:]).all(axis=1)).sum() > 1:
                found = search.minimize(goals[1:], [*caps, Cap(goals[0], point[0])])
        if found.values is not None:
            known = np.vstack([known, task.scores(found.values)])
            yield Offer(f"point {known[-1].tolist()}", found.values, found.gap)
        if not found.is_proven or (found.values is not None and (known[-1, 1:] > bounds + steps / 2).any()):
            break
        boxes.learn(bounds, None if found.values is None else known[-1])
    budget.unproven |= bool(boxes)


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
    moving = (goal.coefficients != 0) & (model.lower < model.upper)
    multiples = goal.coefficients[moving] / step
    return bool(
        model.integer[moving].all() and np.allclose(multiples, np.round(multiples), rtol=1e-12, atol=0)
    )
