"""The ε-constraint method: the first objective, under bounds on the others (Haimes, Lasdon and Wismer).

Ties go to the later objectives in their order, so each point is efficient.
"""

import itertools

import numpy as np

from engine.methods.complete_front import complete_front
from engine.methods.payoff import payoff_rows, ranges_of, scale_of
from engine.methods.task import Findings, Offer, Scale, Task
from engine.model import Cap
from engine.numbers import are_same
from engine.solvers.interface import Status
from schemas.fuzzy import Floats
from schemas.methods import EpsilonConstraint


def epsilon_constraint(task: Task, options: EpsilonConstraint) -> Findings:
    later = len(task.goals) - 1
    rows = []
    for row in payoff_rows(task, tasks_after=later * int(min(options.points - 2, 4))):
        rows.append(row)
        yield row
    if not rows:
        return
    scale = scale_of(task, rows)
    yield scale
    if not later:
        return
    if options.is_complete:
        yield from complete_front(task, options, rows, scale)
    else:
        yield from _grid(task, int(options.points), rows, scale)


def _grid(task: Task, points: int, rows: list[Offer], scale: Scale) -> Findings:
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

    for first, row in enumerate(rows):
        point = task.scores(row.values)[1:]
        close(np.where(np.arange(1, len(rows)) == first, point, np.inf), point)
    for index, cell in enumerate(cells):
        if not is_open[index]:
            continue
        if not task.search.budget.left:
            task.search.budget.unproven = True
            return
        caps = [Cap(goal, float(bound)) for goal, bound in zip(task.goals[1:], cell, strict=True)]
        found = task.search.minimize_once(task.goals, caps, tasks_left=int(is_open.sum()))
        is_open[index] = False
        if found.status is Status.INFEASIBLE:
            close(cell, None)
        elif found.values is not None:
            yield Offer(f"cell {index}", found.values, found.gap)
            if found.is_proven:
                close(cell, task.scores(found.values)[1:])


def _coarse_to_fine(axis: Floats) -> list[float]:
    """The loosest bound, then ever finer halvings, so that a front cut short is still spread out."""
    order, spans = [0], [(0, len(axis) - 1)]
    for start, end in spans:
        if end - start > 1:
            order.append(middle := (start + end) // 2)
            spans += [(start, middle), (middle, end)]
    return [axis[at] for at in dict.fromkeys([*order, len(axis) - 1])]
