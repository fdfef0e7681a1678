"""What a run reports as it goes. Whoever stores these in order has its result at every moment."""

from dataclasses import dataclass, field
from typing import Any

from schemas.columns.faults import Fault

STRESS_CUT_SHORT = "stress_test_cut_short"
"""A warning's code."""


@dataclass(frozen=True)
class Kept:
    """A solution as the result lists it."""

    number: int
    slot: str
    summary: dict[str, Any]


@dataclass(frozen=True)
class Published:
    solution: Kept
    tables: dict[str, Any]
    supersedes: list[int]


@dataclass(frozen=True)
class Revised:
    """The same plan, with a smaller gap or more samples."""

    solution: Kept


@dataclass(frozen=True)
class Superseded:
    numbers: list[int]


@dataclass(frozen=True)
class Scaled:
    ideal: dict[str, float]
    anti_ideal: dict[str, float]


@dataclass(frozen=True)
class Logged:
    line: str


@dataclass(frozen=True)
class Ended:
    outcome: str
    solves: int | None
    seconds: float
    diagnosis: dict[str, Any] | None = None
    warnings: list[Fault] = field(default_factory=list)


@dataclass(frozen=True)
class Searched:
    """The plans are final, and their stress test begins. Should that not end, the run ends so."""

    ending: Ended


Event = Published | Revised | Superseded | Scaled | Logged | Searched | Ended
