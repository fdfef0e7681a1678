"""Each objective in turn, within the slack of those before it. The plan is efficient."""

from engine.methods.task import FIRST_SLOT, Findings, Offer, Task
from schemas.request.methods import Lexicographic


def lexicographic(task: Task, options: Lexicographic) -> Findings:
    search, goals = task.search, task.goals
    slacks = [objective.slack for objective in task.objectives[:-1]]
    # A slack that the later objectives have no use for is taken back.
    again = [goal for goal, slack in zip(goals, slacks, strict=False) if slack]
    first = search.minimize(goals[:1], slot=FIRST_SLOT)
    if first.values is None:
        return
    # Something to show, should the later objectives take long.
    yield Offer(FIRST_SLOT, first.values, first.gap)
    if len(goals) > 1:
        found = search.minimize([*goals, *again], slacks=slacks)
        if found.values is not None:
            yield Offer(FIRST_SLOT, found.values, first.gap)
