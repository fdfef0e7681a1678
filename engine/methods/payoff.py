"""The payoff table: each objective first, then the others in their listed order."""

from collections.abc import Generator
from functools import partial

import numpy as np

from engine.methods.question import FIRST_SLOT, Offer, Question, Scale
from engine.search.optimizer import Found


def offer_payoff_rows(
    question: Question, goals_after: int, shown: bool = True
) -> Generator[Offer, None, list[Offer]]:
    """Offers rows as they are found. Gives one for each objective, or none if no point was found in time."""
    goals, rows = question.goals, {}

    def solve(first: int) -> tuple[int, str, Found]:
        order, slot = (
            [goals[first], *goals[:first], *goals[first + 1 :]],
            f"payoff {first}" if first else FIRST_SLOT,
        )
        goals_left = len(goals) - first + goals_after
        return first, slot, question.optimizer.minimize_once(order, goals_left=goals_left, slot=slot * shown)

    for first, slot, found in question.resources.cores.each([partial(solve, at) for at in range(len(goals))]):
        if found.values is not None:
            rows[first] = Offer(slot, found.values, found.gap)
            yield rows[first]
    return [rows.get(first) or rows[min(rows)] for first in range(len(goals))] if rows else []


def payoff_rows(question: Question, goals_after: int) -> list[Offer]:
    """In no particular order, and shown to nobody."""
    return list(offer_payoff_rows(question, goals_after, shown=False))


def scale_of(question: Question, rows: list[Offer]) -> Scale:
    return question.scale_of(np.array([question.scores(row.values) for row in rows]))
