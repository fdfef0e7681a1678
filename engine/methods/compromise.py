"""Compromise programming (Zeleny): the efficient plan nearest the ideal, in a weighted p-norm."""

from collections.abc import Generator

import numpy as np

from engine.methods.euclidean import nearest_by_tangents
from engine.methods.payoff import payoff_rows, ranges_of, scale_of
from engine.methods.task import FIRST_SLOT, Findings, Offer, Scale, Task
from engine.model.model import Cap, Expression
from engine.search.branching import UnboundedError
from engine.search.search import Found, InfeasibleError
from schemas.columns.faults import shown
from schemas.columns.fuzzy import Floats
from schemas.request.methods import Compromise

# Distances are in thousandths of a range, which keeps them, and their squares, clear of solvers' tolerances.
_WHOLE_RANGE = 1000


def compromise(task: Task, options: Compromise) -> Findings:
    some = task.search.minimize_once(task.goals, tasks_left=len(task.goals) + 1, slot=FIRST_SLOT)
    if some.values is None:
        return
    yield Offer(FIRST_SLOT, some.values, None)
    scale = yield from _scale(task, options)
    heaviest = max(objective.weight for objective in task.objectives)
    distances = [
        (goal + -best) * (_WHOLE_RANGE * objective.weight / heaviest / span)
        for goal, objective, best, span in zip(
            task.goals, task.objectives, scale.ideal, ranges_of(scale), strict=True
        )
        if span > 0
    ]
    found = _nearest(task, distances, options.p, some.values) if distances else some
    if found.values is not None:
        yield Offer(FIRST_SLOT, found.values[: task.search.model.width], found.gap)


def _nearest(task: Task, distances: list[Expression], p: int | str, known: Floats) -> Found:
    search = task.search
    total = sum(distances[1:], distances[0]).named("distance")
    # With the sum and all other objectives held, the last one has no room left.
    ties = task.goals[:-1] if len(distances) == len(task.goals) else task.goals
    if p == 1:
        return search.minimize([total, *ties], slot=FIRST_SLOT)
    if p == 2:
        return nearest_by_tangents(search, distances, [total, *ties], known)
    largest = Expression.total([search.model.width], "largest distance")
    floor = max(search.model.least(distance) for distance in distances)
    wider = search.on(search.model.with_columns([floor], [np.inf]))
    wider.remember(np.append(known, max(distance(known) for distance in distances)))
    return wider.minimize(
        [largest, total, *ties], [Cap(distance + largest * -1, 0) for distance in distances]
    )


def _scale(task: Task, options: Compromise) -> Generator[Scale, None, Scale]:
    reference = task
    try:
        if options.reference_alpha is not None:
            reference = task.at_level(options.reference_alpha)
        rows = payoff_rows(reference, tasks_after=1)
    except (InfeasibleError, UnboundedError):
        if reference is task and options.reference_alpha is None:
            raise
        message = "There is no best plan at this level, so each run's own ideal and anti-ideal stand in."
        task.warn("/method/reference_alpha", "no_reference", message)
        rows = []
    if not rows:
        reference = task
        rows = payoff_rows(task, tasks_after=1)
    scale = scale_of(reference, rows)
    if options.anti_ideal == "worst":
        scale = Scale(scale.ideal, _worst(reference.reversed(), scale.anti_ideal))
    yield scale
    return scale


def _worst(reversed_task: Task, stand_ins: Floats) -> Floats:
    worst = stand_ins.copy()
    for index, goal in enumerate(reversed_task.goals):
        try:
            found = reversed_task.search.minimize_once([goal], tasks_left=len(worst) - index + 1)
        except UnboundedError:
            name = shown(reversed_task.objectives[index].metric)
            message = f"{name} has no worst value, so that of the payoff table stands in."
            reversed_task.warn("/method/anti_ideal", "worst_unbounded", message)
        else:
            if found.values is not None:
                worst[index] = max(worst[index], -goal(found.values))
    return worst
