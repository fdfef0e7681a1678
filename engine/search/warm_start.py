"""Begins a run from an earlier plan."""

from contextlib import suppress

from engine.model.model import Expression
from engine.search.optimizer import Found, InfeasibleError, Optimizer
from engine.search.unbounded import UnboundedError
from engine.solvers.interface import Status
from schemas.columns.fuzzy import Floats


def warm_start(optimizer: Optimizer, goal: Expression, guesses: list[Floats]) -> Found:
    """A guess has a value for some whole-number columns, and NaN for the rest. The first to work is kept.

    Where none does, what the last has switched on stays on, and more may be added.
    """
    model = optimizer.model
    held = [model.holding(guess) for guess in guesses]
    for narrowed in [*held, model.within(held[-1].lower, model.upper)]:
        with suppress(InfeasibleError, UnboundedError):
            found = optimizer.on(narrowed).minimize([goal], goals_left=20)
            if found.values is not None:
                optimizer.remember(found.values)
                return Found(Status.FEASIBLE, found.values)
    return Found(Status.UNKNOWN)
