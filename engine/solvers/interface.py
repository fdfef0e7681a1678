"""What the engine asks of a solver."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, Protocol

from scipy.sparse import csc_array

from schemas.fuzzy import Bools, Floats, Ints


class Status(Enum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "no_solution"


@dataclass(frozen=True)
class Program:
    """A scaled minimization with at least one row and one column, and an objective that is bounded."""

    objective: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: csc_array
    row_lower: Floats
    row_upper: Floats


@dataclass(frozen=True)
class Effort:
    seconds: float
    gap: float = 0.0
    start: Floats | None = None
    """A feasible point."""
    should_stop: Callable[[bool], bool] = lambda has_point: False
    """Asked now and then, with whether a point has been found."""
    careful: bool = False
    """Leaves out the reductions that are known to err on badly scaled programs."""


@dataclass(frozen=True)
class Answer:
    status: Status
    values: Floats | None = None
    bound: float | None = None
    """A lower bound on the objective, only where it can be trusted."""


class Shift(NamedTuple):
    """Adds to both bounds of some rows."""

    rows: Ints
    amounts: Floats


class WarmProgram(Protocol):
    """A linear program, solved, that is quick to solve again."""

    objective: float
    duals: Floats

    def objectives_after(self, shifts: Sequence[Shift]) -> Iterator[float | None]:
        """The optimum under each shift by itself, or None where there is none."""


class Solver(Protocol):
    def solve(self, program: Program, effort: Effort) -> Answer: ...

    def warm(self, program: Program, seconds: float) -> WarmProgram | None:
        """None if the program was not solved to optimality."""
