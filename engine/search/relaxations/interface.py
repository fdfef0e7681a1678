"""What the tree and the dive ask of a relaxation."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Bools, Floats, Ints


class DeadEndError(Exception):
    """No rounding of what a dive has held is feasible."""


class Relaxed(NamedTuple):
    """A relaxation's optimum."""

    bound: float
    """On the goal, for every point within the same bounds on the choices."""
    choices: Floats
    reduced_costs: Floats
    """Of the choices."""
    values: Floats | None
    """In the relaxation's own columns. None where it gives only a bound."""

    @classmethod
    def unknown(cls, lower: Floats) -> "Relaxed":
        """For what seems infeasible, and cannot be shown to be. A tree passes it by, and keeps its bound."""
        return cls(-np.inf, lower, np.zeros(len(lower)), None)


class Relaxation(ABC):
    """Its choices are the whole-number columns that may be branched on."""

    lower: Floats
    upper: Floats
    weights: Floats
    """How much a unit of each choice seems to matter."""
    tolerance = 1e-9
    """How far a choice may lie from a whole number, and count as whole."""
    is_exact = True
    """Its values keep the rows."""
    is_elastic = False
    """It may miss the bounds that a solve is given, though never its own."""

    @abstractmethod
    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        """Under bounds on the choices, tightened up to so many times. None if that is infeasible.

        Where the bound reaches `cutoff`, the rest is of no use. Raises UnsolvedError without an answer.
        """

    def point(self, values: Floats) -> Floats:
        """In the model's columns."""
        return values

    def bookmark(self) -> object:
        """Of its last solve."""
        return None

    def return_to(self, bookmark: object) -> None:  # noqa: B027
        """Lets the next solve start from there, which is quicker than from a distant node."""

    def copy(self) -> Callable[[], "Relaxation"] | None:
        """A call that makes another, for another thread, where that pays."""
        return None


class DesignRelaxation(Relaxation):
    """Another relaxation, of which only the design is branched on. It gives bounds, and no points."""

    def __init__(
        self,
        inner: Relaxation,
        is_design: Bools,
        on_design: Callable[[float, Floats], object] = lambda *_: None,
    ) -> None:
        """`on_design` hears of each whole design, after its bound."""
        self._inner, self._is_design, self._on_design = inner, is_design, on_design
        self.lower, self.upper, self.weights = (
            each[is_design] for each in (inner.lower, inner.upper, inner.weights)
        )
        self.tolerance = inner.tolerance

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        least, most = self._inner.lower.copy(), self._inner.upper.copy()
        least[self._is_design], most[self._is_design] = lower, upper
        if not (relaxed := self._inner.solve(least, most, rounds, cutoff)):
            return None
        design = relaxed.choices[self._is_design]
        if np.abs(design - design.round()).max(initial=0) <= self.tolerance:
            self._on_design(relaxed.bound, design.round())
        return Relaxed(relaxed.bound, design, np.zeros(len(lower)), None)

    def bookmark(self) -> object:
        return self._inner.bookmark()

    def return_to(self, bookmark: object) -> None:
        self._inner.return_to(bookmark)


def penalties_of(program: Program, role: Ints, values: Floats) -> Floats:
    """For a unit by which each integer misses its target: the objective's share in one unit of that role."""
    whole, role = np.flatnonzero(program.integer), role - role.min(initial=0)
    size = np.abs(program.objective[program.lower < program.upper]) @ np.abs(
        values[program.lower < program.upper]
    )
    units = np.bincount(role, np.ceil(np.abs(values[whole]) - 0.01)).clip(1)[role]
    return np.asarray(
        3 * np.abs(program.objective[whole])
        + max(size, np.abs(program.objective[whole]).max(initial=1)) / units
    )
