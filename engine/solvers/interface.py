"""What the engine asks of a solver."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import Protocol

from scipy.sparse import csc_array, csr_array

from engine.solvers.cores import Cores
from schemas.columns.fuzzy import Bools, Floats, Ints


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
    implied_upper: Floats
    """Upper bounds that follow from the rows."""


@dataclass(frozen=True)
class Answer:
    status: Status
    values: Floats | None = None
    bound: float | None = None
    """A lower bound on the objective, only where it can be trusted."""
    is_unique: bool = False
    """No other whole-number choices do as well."""

    @property
    def is_proven(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)


@dataclass(frozen=True)
class Effort:
    seconds: float
    gap: float = 0.0
    start: Floats | None = None
    """A feasible point."""
    share: float = float("inf")
    """The seconds after which a search that has a point gives way to others."""
    is_stopped: Callable[[], bool] = lambda: False
    careful: bool = False
    """Leaves out the reductions that are known to err on badly scaled programs."""
    asks_if_unique: bool = False
    on_progress: Callable[[Answer], None] = lambda best: None
    cores: Cores = field(default_factory=Cores)
    trials: Counter[str] = field(default_factory=Counter)
    """How often in a row each way of searching has failed on programs like this one."""

    @property
    def quick_gap(self) -> float:
        """A quick search closes a small gap at little cost, and then gives the same value every time."""
        return self.gap if self.gap > 1e-4 else 0.0

    @property
    def time_limit(self) -> float:
        return max(0.01, self.seconds if self.start is None else min(self.seconds, self.share))


class WarmProgram(Protocol):
    """A linear program that is quick to solve again after a change."""

    def solve(self, seconds: float) -> Status: ...

    def objective(self) -> float: ...

    def values(self) -> Floats: ...

    def duals(self) -> Floats: ...

    def reduced_costs(self) -> Floats: ...

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None: ...

    def set_row_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None: ...

    def set_objective(self, objective: Floats) -> None: ...

    def add_columns(self, matrix: csc_array, objective: Floats, lower: Floats, upper: Floats) -> None: ...

    def add_rows(self, matrix: csr_array) -> None:
        """Each is at most zero."""

    def delete_rows(self, rows: Ints) -> None: ...


class Solver(Protocol):
    def solve(self, program: Program, effort: Effort) -> Answer: ...

    def warm(self, program: Program) -> WarmProgram:
        """Its relaxation, not yet solved."""
