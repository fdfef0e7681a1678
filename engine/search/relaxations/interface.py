"""What the tree and the dive ask of a relaxation."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from schemas.columns.fuzzy import Floats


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
