"""The ε-constraint method: the first objective, under bounds on the others (Haimes, Lasdon and Wismer).

Ties go to the later objectives in their order, so each point is efficient.
"""

from engine.methods.complete_front import complete_front
from engine.methods.grid import grid
from engine.methods.payoff import offer_payoff_rows, scale_of
from engine.methods.question import Findings, Question
from schemas.request.methods import EpsilonConstraint


def epsilon_constraint(question: Question, options: EpsilonConstraint) -> Findings:
    later = len(question.goals) - 1
    rows = yield from offer_payoff_rows(question, goals_after=later * int(min(options.points - 2, 12)))
    if not rows:
        return
    scale = scale_of(question, rows)
    yield scale
    if not later:
        return
    if options.is_complete:
        yield from complete_front(question, options, rows, scale)
    else:
        yield from grid(question, int(options.points), rows, scale)
