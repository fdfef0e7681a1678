"""Compromise programming (Zeleny): the efficient plan nearest the ideal, in a weighted p-norm."""

from collections.abc import Generator

import numpy as np

from engine.methods.euclidean import nearest_by_tangents
from engine.methods.payoff import payoff_rows, scale_of
from engine.methods.question import FIRST_SLOT, Findings, Offer, Question, Scale
from engine.model.model import Cap, Expression
from engine.search.optimizer import Found, InfeasibleError
from engine.search.unbounded import UnboundedError
from schemas.columns.faults import shown
from schemas.columns.fuzzy import Floats
from schemas.request.methods import Compromise

# Distances are in thousandths of a range, which keeps them, and their squares, clear of solvers' tolerances.
_WHOLE_RANGE = 1000


def compromise(question: Question, options: Compromise) -> Findings:
    some = question.optimizer.minimize_once(
        question.goals, goals_left=len(question.goals) + 1, slot=FIRST_SLOT
    )
    if some.values is None:
        return
    yield Offer(FIRST_SLOT, some.values, None)
    scale = yield from _scale(question, options)
    heaviest = max(objective.weight for objective in question.objectives)
    distances = [
        (goal + -best) * (_WHOLE_RANGE * objective.weight / heaviest / span)
        for goal, objective, best, span in zip(
            question.goals, question.objectives, scale.ideal, scale.ranges, strict=True
        )
        if span > 0
    ]
    found = _nearest(question, distances, options.p, some.values) if distances else some
    if found.values is not None:
        yield Offer(FIRST_SLOT, found.values[: question.optimizer.model.width], found.gap)


def _nearest(question: Question, distances: list[Expression], p: int | str, known: Floats) -> Found:
    optimizer = question.optimizer
    total = sum(distances[1:], distances[0]).named("distance")
    # With the sum and all other objectives held, the last one has no room left.
    ties = question.goals[:-1] if len(distances) == len(question.goals) else question.goals
    if p == 1:
        return optimizer.minimize([total, *ties], slot=FIRST_SLOT)
    if p == 2:
        return nearest_by_tangents(optimizer, distances, [total, *ties], known)
    largest = Expression.total([optimizer.model.width], "largest distance")
    floor = max(optimizer.model.least(distance) for distance in distances)
    wider = optimizer.on(optimizer.model.with_columns([floor], [np.inf]))
    wider.remember(np.append(known, max(distance(known) for distance in distances)))
    return wider.minimize(
        [largest, total, *ties], [Cap(distance + largest * -1, 0) for distance in distances], slot=FIRST_SLOT
    )


def _scale(question: Question, options: Compromise) -> Generator[Scale, None, Scale]:
    reference = question
    try:
        if options.reference_alpha is not None:
            reference = question.at_level(options.reference_alpha)
        rows = payoff_rows(reference, goals_after=1)
    except (InfeasibleError, UnboundedError):
        if reference is question and options.reference_alpha is None:
            raise
        message = "There is no best plan at this level, so each run's own ideal and anti-ideal stand in."
        question.resources.warn("/method/reference_alpha", "no_reference", message)
        rows = []
    if not rows:
        reference = question
        rows = payoff_rows(question, goals_after=1)
    scale = scale_of(reference, rows)
    if options.anti_ideal == "worst":
        worst = _worst(reference.reversed(), scale.anti_ideal, reference.offsets)
        scale = question.scale_of(np.array([scale.ideal, worst]))
    shift = reference.offsets - question.offsets
    scale = Scale(scale.ideal + shift, scale.anti_ideal + shift)
    yield scale
    return scale


def _worst(reversed_question: Question, stand_ins: Floats, offsets: Floats) -> Floats:
    worst = stand_ins.copy()
    for index, goal in enumerate(reversed_question.goals):
        try:
            found = reversed_question.optimizer.minimize_once([goal], goals_left=len(worst) - index + 1)
        except UnboundedError:
            name = shown(reversed_question.objectives[index].metric)
            message = f"{name} has no worst value, so that of the payoff table stands in."
            reversed_question.resources.warn("/method/anti_ideal", "worst_unbounded", message)
        else:
            if found.values is not None:
                worst[index] = max(worst[index], -goal(found.values) - (goal.offset + offsets[index]))
    return worst
