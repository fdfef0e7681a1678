"""The solvers, by the name that a request gives them."""

from engine.solvers import cbc, highs
from engine.solvers.interface import Solver

SOLVERS: dict[str, Solver] = {"cbc": cbc, "highs": highs}
