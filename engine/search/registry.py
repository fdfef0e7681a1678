"""The solvers, by the name that a request gives them."""

from engine.search import cbc_strategy as cbc
from engine.solvers import highs
from engine.solvers.interface import Solver

SOLVERS: dict[str, Solver] = {"cbc": cbc, "highs": highs}
