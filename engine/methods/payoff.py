"""The payoff table: each objective first, then the others in their listed order."""

from collections.abc import Iterator

import numpy as np

from engine.methods.task import Offer, Scale, Task
from engine.numbers import are_same
from schemas.fuzzy import Floats


def payoff_rows(task: Task, tasks_after: int) -> Iterator[Offer]:
    """Yields a row for each objective, or none if no point was found in time."""
    goals = task.goals
    for first, goal in enumerate(goals):
        order = [goal, *(other for other in goals if other is not goal)]
        found = task.search.minimize_once(order, tasks_left=len(goals) - first + tasks_after)
        if found.values is None:
            return
        yield Offer(f"payoff {first}", found.values, found.gap)


def scale_of(task: Task, rows: list[Offer]) -> Scale:
    table = np.array([task.scores(row.values) for row in rows])
    return Scale(table.min(axis=0), table.max(axis=0))


def ranges_of(scale: Scale) -> Floats:
    return np.where(are_same(scale.ideal, scale.anti_ideal), 0, scale.anti_ideal - scale.ideal)
