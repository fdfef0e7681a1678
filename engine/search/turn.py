"""What the schedule gives a stage."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.search.board import Board
from engine.search.cores import Cores
from engine.solvers.interface import Manner, Solver


@dataclass(frozen=True)
class Turn:
    stage: Callable[[Board, "Turn"], None]
    board: Board
    solver: Solver
    cores: Cores
    seconds: float = float("inf")
    may_overrun: bool = False
    """It may pass the board's deadline."""
    most_steps: float = float("inf")
    """Rounds, nodes or failures in a row, as the stage says."""
    gap: float | None = None
    """In place of the board's."""
    manner: Manner = Manner.USUAL
    delegate: Callable[[Board], None] = lambda board: None
    """Answers a smaller board that the stage sets up."""
    is_filler: bool = False
    """It only fills an idle core, and ends with the turn that it runs beside."""
    ended: threading.Event = field(default_factory=threading.Event)
    began: float = field(default_factory=time.monotonic)

    @property
    def name(self) -> str:
        return self.stage.__name__.replace("_", " ")

    def seconds_left(self) -> float:
        if self.ended.is_set():
            return 0.0
        board = self.board
        left = board.resources.clock.left if self.may_overrun else board.seconds_left
        return min(left, self.began + self.seconds - time.monotonic())

    def is_over(self) -> bool:
        return self.seconds_left() <= 0 or self.board.is_proven
