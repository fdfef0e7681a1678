"""Each objective in turn, within the slack of those before it. The plan is efficient."""

from engine.methods.question import FIRST_SLOT, Findings, Offer, Question
from schemas.request.methods import Lexicographic


def lexicographic(question: Question, options: Lexicographic) -> Findings:
    optimizer, goals = question.optimizer, question.goals
    slacks = [objective.slack for objective in question.objectives[:-1]]
    # A slack that the later objectives have no use for is taken back.
    again = [goal for goal, slack in zip(goals, slacks, strict=False) if slack]
    first = optimizer.minimize(goals[:1], slot=FIRST_SLOT)
    if first.values is None:
        return
    # Something to show, should the later objectives take long.
    yield Offer(FIRST_SLOT, first.values, first.gap)
    if len(goals) > 1:
        found = optimizer.minimize([*goals, *again], slacks=slacks, slot=FIRST_SLOT)
        if found.values is not None:
            yield Offer(FIRST_SLOT, found.values, first.gap)
