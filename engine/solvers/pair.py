"""The two solvers fail in different places, so each can stand in for the other, or check its word."""

from engine.solvers import cbc, highs
from engine.solvers.interface import Solver


def other_than(solver: Solver) -> Solver:
    return cbc if solver is highs else highs
