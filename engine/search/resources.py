"""What a run has to search with: time, cores and solvers."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.model.model import Model
from engine.search.cores import Cores
from engine.solvers import cbc, highs
from engine.solvers.interface import Solver
from engine.solvers.pair import other_than

# Past the time limit, a point that was found may still have its flows settled and priced.
_GRACE_SECONDS = 1.2
_MOMENT = 0.1
_LARGE_PLAN = 4000


@dataclass
class Clock:
    seconds: float
    began: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)
    publishing: float = 0.0
    solving: float = 0.0
    """What it takes to publish a plan, and to solve a linear program under its integers."""

    def keep_for_publishing(self, seconds: float) -> None:
        self.publishing = max(self.publishing, seconds)

    def keep_for_solves(self, seconds: float) -> None:
        self.solving = min(self.solving or seconds, seconds)

    @property
    def reserve(self) -> float:
        """The search leaves that much over, for the last plan."""
        return max(
            0.0,
            min(2 * self.publishing + 4 * self.solving, 1.2 * self.publishing + self.seconds / 8)
            - _GRACE_SECONDS / 2,
        )

    @property
    def spent(self) -> float:
        return time.monotonic() - self.began

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.seconds - self.reserve - self.spent)

    @property
    def left_to_settle(self) -> float:
        """It leaves as much for the plan's shadow prices."""
        return max(_MOMENT, self.left, self.left_to_finish / 2)

    @property
    def left_to_finish(self) -> float:
        """The last plan must still be published before the worker ends the run."""
        return max(_MOMENT, self.seconds + _GRACE_SECONDS - self.publishing - self.spent)

    @property
    def must_finish(self) -> bool:
        return self.left_to_finish <= _MOMENT


@dataclass
class Round:
    """One pass of a method. It is made again, with larger shares, while time is left for what is unproven."""

    is_sketch: bool = False
    """Each goal gets little time, so that all points of a front soon have something to show."""
    share_factor: float = 1.0
    is_unproven: bool = False
    is_cut_short: bool = False
    """A goal used up its share of the time."""

    def following(self) -> "Round":
        return Round(share_factor=self.share_factor * (1 if self.is_sketch else 4))


@dataclass
class Resources:
    solver_name: str
    gap: float
    clock: Clock
    cores: Cores = field(default_factory=Cores)
    log: Callable[[str], None] = lambda line: None
    warn: Callable[[str, str, str], None] = lambda pointer, code, message: None
    round: Round = field(default_factory=Round)
    solves: int = 0
    is_swapped: bool = False
    """The solvers have changed places."""
    is_doubted: bool = False
    """A goal is unproven for its numbers, and not only for lack of time."""

    @property
    def main_solver(self) -> Solver:
        return highs if self.solver_name == highs.NAME else cbc

    def linear_solver(self, model: Model) -> Solver:
        """On a large production plan with its set-ups held, Clp takes ten times as long as HiGHS."""
        is_slow = model.lots is not None and model.width >= _LARGE_PLAN and self.solver_name == "auto"
        return highs if is_slow else self.main_solver

    def note_replaced(self) -> None:
        """Under `auto`, neither solver was asked for."""
        main = self.main_solver
        if self.solver_name == main.NAME and not self.is_swapped:
            message = f"{main.NAME} gave no sound answer, so {other_than(main).NAME} was used."
            self.warn("/solver/name", "solver_replaced", message)

    def swap_solvers(self) -> None:
        self.note_replaced()
        self.solver_name, self.is_swapped = other_than(self.main_solver).NAME, True

    def deadline(self, goals_left: int) -> float:
        """When the next of so many goals must give way. Most take less than their share, so it is ample."""
        at_once = 1 + self.cores.spare()
        seconds = self.clock.left * min(1.0, self.round.share_factor * max((at_once + 0.2) / goals_left, 0.1))
        if self.round.is_sketch:
            seconds = min(seconds, max(1.0, self.clock.seconds / 30))
        return time.monotonic() + seconds
