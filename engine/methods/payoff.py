"""The payoff table: each objective first, then the others in their listed order."""

from collections.abc import Generator
from functools import partial

import numpy as np

from engine.methods.task import FIRST_SLOT, Offer, Scale, Task
from engine.model.precision import are_same
from engine.search.search import Found
from schemas.columns.fuzzy import Floats


def offer_payoff_rows(
    task: Task, tasks_after: int, shown: bool = True
) -> Generator[Offer, None, list[Offer]]:
    """Offers rows as they are found. Gives one for each objective, or none if no point was found in time."""
    goals, rows = task.goals, {}

    def solve(first: int) -> tuple[int, str, Found]:
        order, slot = (
            [goals[first], *goals[:first], *goals[first + 1 :]],
            f"payoff {first}" if first else FIRST_SLOT,
        )
        tasks_left = len(goals) - first + tasks_after
        return first, slot, task.search.minimize_once(order, tasks_left=tasks_left, slot=slot * shown)

    for first, slot, found in task.search.budget.cores.each([partial(solve, at) for at in range(len(goals))]):
        if found.values is not None:
            rows[first] = Offer(slot, found.values, found.gap)
            yield rows[first]
    return [rows.get(first) or rows[min(rows)] for first in range(len(goals))] if rows else []


def payoff_rows(task: Task, tasks_after: int) -> list[Offer]:
    """In no particular order, and shown to nobody."""
    return list(offer_payoff_rows(task, tasks_after, shown=False))


def scale_of(task: Task, rows: list[Offer]) -> Scale:
    table = np.array([task.scores(row.values) for row in rows])
    return Scale(table.min(axis=0), table.max(axis=0))


def ranges_of(scale: Scale) -> Floats:
    return np.where(are_same(scale.ideal, scale.anti_ideal), 0, scale.anti_ideal - scale.ideal)
