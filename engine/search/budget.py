"""A run's time, and the solver that it is spent on."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.solvers.cores import Cores
from engine.solvers.interface import Solver

# Past the deadline, a point that was found still needs its flows settled and priced.
GRACE_SECONDS = 3.0


@dataclass
class Budget:
    solver: Solver
    seconds: float
    gap: float
    log: Callable[[str], None] = lambda line: None
    stop: threading.Event = field(default_factory=threading.Event)
    began: float = field(default_factory=time.monotonic)
    cores: Cores = field(default_factory=Cores)
    solves: int = 0
    is_hurried: bool = False
    """In a first pass, each task gets little time, so that all soon have something to show."""
    generosity: float = 1.0
    """Multiplies each share. It grows as a method is run again, with fewer points left to prove."""
    unproven: bool = False
    interrupted: bool = False
    """A solve used up its share of the time."""

    @property
    def spent(self) -> float:
        return time.monotonic() - self.began

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.seconds - self.spent)

    @property
    def left_to_finish(self) -> float:
        return max(0.1, self.seconds + GRACE_SECONDS - self.spent)

    def deadline(self, tasks_left: int) -> float:
        """When the next of so many tasks must give way. Most take less than their share, so it is ample."""
        at_once = 1 + self.cores.spare()
        seconds = self.left * min(1.0, self.generosity * max((at_once + 0.2) / tasks_left, 0.1))
        if self.is_hurried:
            seconds = min(seconds, max(1.0, self.seconds / 30))
        return time.monotonic() + seconds
