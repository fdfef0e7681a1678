"""The first objective under evenly spaced bounds on the others."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from engine.methods.question import Offer, Question, Scale
from engine.model.model import Cap
from engine.search.optimizer import Found
from engine.solvers.interface import Status
from schemas.columns.fuzzy import Floats


def grid(question: Question, points: int, rows: list[Offer], scale: Scale) -> Iterator[Offer]:
    optimizer, resources = question.optimizer, question.resources
    axes = [
        np.linspace(worst, best, points) if span else np.array([worst])
        for best, worst, span in zip(scale.ideal, scale.anti_ideal, scale.ranges, strict=True)
    ][1:]
    cells = np.array(list(itertools.product(*(_coarse_to_fine(axis) for axis in axes))))
    is_open = np.ones(len(cells), bool)

    def close(bounds: Floats, point: Floats | None) -> None:
        """A point also answers the tighter cells that it meets, and so does the lack of one."""
        answered = (cells <= bounds).all(axis=1)
        if point is not None:
            answered &= ((point <= cells) | question.resolution.are_same(point, cells, slice(1, None))).all(
                axis=1
            )
        is_open[answered] = False

    def next_cell() -> Callable[[], tuple[int, Found]] | None:
        if not is_open.any() or not resources.clock.left:
            return None
        index, goals_left = int(is_open.argmax()), int(is_open.sum())
        is_open[index] = False
        caps = [Cap(goal, float(bound)) for goal, bound in zip(question.goals[1:], cells[index], strict=True)]
        return lambda: (index, optimizer.minimize_once(question.goals, caps, goals_left, f"cell {index}"))

    for first, row in enumerate(rows):
        point = question.scores(row.values)[1:]
        close(np.where(np.arange(1, len(rows)) == first, point, np.inf), point)
    for index, found in resources.cores.side_by_side(next_cell, hold=1):
        if found.status is Status.INFEASIBLE:
            close(cells[index], None)
        elif found.values is not None:
            yield Offer(f"cell {index}", found.values, found.gap)
            if found.is_proven:
                close(cells[index], question.scores(found.values)[1:])
    resources.round.is_unproven |= bool(is_open.any())


def _coarse_to_fine(axis: Floats) -> list[float]:
    """The loosest bound, then ever finer halvings, so that a front cut short is still spread out."""
    order, spans = [0], [(0, len(axis) - 1)]
    for start, end in spans:
        if end - start > 1:
            order.append(middle := (start + end) // 2)
            spans += [(start, middle), (middle, end)]
    return [axis[at] for at in dict.fromkeys([*order, len(axis) - 1])]
