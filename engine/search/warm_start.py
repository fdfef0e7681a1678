"""Begins a run from an earlier plan. That is one more first plan: the search then goes on as from nothing."""

import time

from engine.model.model import Expression
from engine.search.optimizer import Found, Optimizer
from engine.solvers.interface import Status
from schemas.columns.fuzzy import Floats

# Of the time limit, however many guesses fail.
_MOST_OF_THE_TIME = 0.3


def warm_start(optimizer: Optimizer, goal: Expression, guesses: list[Floats]) -> Found:
    """A guess has a value for some integer columns, and NaN for the rest. The first to work is kept.

    Where none does, what the last has switched on stays on, and more may be added.
    """
    model, deadline = optimizer.model, time.monotonic() + _MOST_OF_THE_TIME * optimizer.resources.clock.left
    held = [model.holding(guess) for guess in guesses]
    for narrowed in [*held, model.within(held[-1].lower, model.upper)]:
        if (values := optimizer.first_point(narrowed, goal, deadline)) is not None:
            return Found(Status.FEASIBLE, values)
    return Found(Status.UNKNOWN)
