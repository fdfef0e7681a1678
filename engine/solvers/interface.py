"""What the engine asks of a solver."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Protocol

import numpy as np
from scipy.sparse import csc_array, csr_array

from schemas.columns.fuzzy import Bools, Floats, Ints


class Status(Enum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "no_solution"


class UnsolvedError(Exception):
    """Time ran out, or the solver failed."""


@dataclass(frozen=True)
class Program:
    """A minimization with at least one row and one column, and an objective that is bounded."""

    objective: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: csc_array
    row_lower: Floats
    row_upper: Floats
    implied_upper: Floats
    """Upper bounds that some best point keeps, though they need not be imposed."""

    def selected(self, columns: Ints) -> "Program":
        """With the other columns at zero."""
        by_column = ("objective", "lower", "upper", "integer", "implied_upper")
        return replace(
            self, matrix=self.matrix[:, columns], **{name: getattr(self, name)[columns] for name in by_column}
        )

    def holding(self, is_held: Bools, values: Floats) -> "Program":
        """With some columns fixed at the whole numbers nearest their values."""
        held = values.round()
        return replace(
            self, lower=np.where(is_held, held, self.lower), upper=np.where(is_held, held, self.upper)
        )


@dataclass(frozen=True)
class Answer:
    """A solver's word. The search decides what to make of it."""

    status: Status
    values: Floats | None = None
    bound: float | None = None
    duals: Floats | None = None
    """Of a linear program's rows."""


class Manner(Enum):
    QUICK = auto()
    """Without cuts and heuristics, which on a small program cost several times what they save."""
    BRISK = auto()
    """Without the preparations that pay only in a search of minutes."""
    USUAL = auto()
    CAREFUL = auto()
    """Without the reductions that are known to err on badly scaled programs."""


@dataclass(frozen=True)
class SolveOptions:
    seconds: float
    manner: Manner = Manner.USUAL
    gap: float = 0.0
    start: Floats | None = None
    """A feasible point."""
    is_enough: Callable[[bool], bool] = lambda has_point: False
    on_point: Callable[[Floats], object] = lambda values: None
    on_bound: Callable[[float], object] = lambda bound: None
    better_point: Callable[[float], Floats | None] = lambda objective: None
    """One that was found elsewhere meanwhile, and that beats this objective."""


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

    def bookmark(self) -> Callable[[], None]:
        """A call that lets a later solve start from the present basis, unless rows were deleted since."""


class Solver(Protocol):
    NAME: str

    def solve_linear(self, program: Program, options: SolveOptions) -> Answer: ...

    def branch_and_cut(self, program: Program, options: SolveOptions) -> Answer: ...

    def warm(self, program: Program) -> WarmProgram:
        """Its relaxation, not yet solved."""
