"""The words for how far a job has come, and for how its runs came out."""

from collections.abc import Iterable

WAITING = ("queued", "running")
ENDED = ("completed", "failed", "cancelled")
STATUSES = WAITING + ENDED
RUN_OUTCOMES = ("optimal", "feasible", "infeasible", "unbounded", "no_solution")


def combined_outcome(outcomes: Iterable[str]) -> str:
    distinct = set(outcomes)
    return distinct.pop() if len(distinct) == 1 else "mixed"
