"""The first objective under evenly spaced bounds on the others."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from engine.methods.payoff import ranges_of
from engine.methods.task import Offer, Scale, Task
from engine.model.model import Cap
from engine.model.precision import are_same
from engine.search.search import Found
from engine.solvers.interface import Status
from schemas.columns.fuzzy import Floats


def grid(task: Task, points: int, rows: list[Offer], scale: Scale) -> Iterator[Offer]:
    search, budget = task.search, task.search.budget
    axes = [
        np.linspace(worst, best, points) if span else np.array([worst])
        for best, worst, span in zip(scale.ideal, scale.anti_ideal, ranges_of(scale), strict=True)
    ][1:]
    cells = np.array(list(itertools.product(*(_coarse_to_fine(axis) for axis in axes))))
    is_open = np.ones(len(cells), bool)

    def close(bounds: Floats, point: Floats | None) -> None:
        """A point also answers the tighter cells that it meets, and so does the lack of one."""
        answered = (cells <= bounds).all(axis=1)
        if point is not None:
            answered &= ((point <= cells) | are_same(point, cells)).all(axis=1)
        is_open[answered] = False

    def next_cell() -> Callable[[], tuple[int, Found]] | None:
        if not is_open.any() or not budget.left:
            return None
        index, tasks_left = int(is_open.argmax()), int(is_open.sum())
        is_open[index] = False
        caps = [Cap(goal, float(bound)) for goal, bound in zip(task.goals[1:], cells[index], strict=True)]
        return lambda: (index, search.minimize_once(task.goals, caps, tasks_left, f"cell {index}"))

    for first, row in enumerate(rows):
        point = task.scores(row.values)[1:]
        close(np.where(np.arange(1, len(rows)) == first, point, np.inf), point)
    for index, found in budget.cores.side_by_side(next_cell, hold=1):
        if found.status is Status.INFEASIBLE:
            close(cells[index], None)
        elif found.values is not None:
            yield Offer(f"cell {index}", found.values, found.gap)
            if found.is_proven:
                close(cells[index], task.scores(found.values)[1:])
    budget.unproven |= bool(is_open.any())


def _coarse_to_fine(axis: Floats) -> list[float]:
    """The loosest bound, then ever finer halvings, so that a front cut short is still spread out."""
    order, spans = [0], [(0, len(axis) - 1)]
    for start, end in spans:
        if end - start > 1:
            order.append(middle := (start + end) // 2)
            spans += [(start, middle), (middle, end)]
    return [axis[at] for at in dict.fromkeys([*order, len(axis) - 1])]
