"""The ε-constraint method: the first objective, under bounds on the others (Haimes, Lasdon and Wismer).

Ties go to the later objectives in their order, so each point is efficient.
"""

from engine.methods.complete_front import complete_front
from engine.methods.grid import grid
from engine.methods.payoff import offer_payoff_rows, scale_of
from engine.methods.task import Findings, Task
from schemas.request.methods import EpsilonConstraint


def epsilon_constraint(task: Task, options: EpsilonConstraint) -> Findings:
    later = len(task.goals) - 1
    rows = yield from offer_payoff_rows(task, tasks_after=later * int(min(options.points - 2, 12)))
    if not rows:
        return
    scale = scale_of(task, rows)
    yield scale
    if not later:
        return
    if options.is_complete:
        yield from complete_front(task, options, rows, scale)
    else:
        yield from grid(task, int(options.points), rows, scale)
