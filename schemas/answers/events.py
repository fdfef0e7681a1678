"""What a run reports as it goes. Whoever stores these in order has its result at every moment."""

from dataclasses import dataclass, field
from typing import Any

from schemas.columns.faults import Fault

STRESS_CUT_SHORT = "stress_test_cut_short"
"""A warning's code."""


def no_plan_in_time(is_stopped: bool) -> Fault:
    """Why a run has ended as `no_solution`."""
    if is_stopped:
        message = "The run was stopped before it had found a plan, or shown that there is none."
        return Fault(pointer="", code="stopped_early", message=message)
    message = "The time limit came before a plan, or a proof that there is none. Raise `solver.time_limit`."
    return Fault(pointer="/solver/time_limit", code="time_limit_reached", message=message)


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


@dataclass(frozen=True)
class Diagnosed:
    """The run is infeasible, and this is the best diagnosis so far. None takes an earlier one back."""

    diagnosis: dict[str, Any] | None


Event = Published | Revised | Superseded | Scaled | Logged | Diagnosed | Searched | Ended
