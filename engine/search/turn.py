"""What the schedule gives a stage."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.search.board import Board
from engine.search.cores import Cores
from engine.solvers import highs
from engine.solvers.interface import Solver


@dataclass(frozen=True)
class Turn:
    name: str
    board: Board
    cores: Cores
    delegate: Callable[[Board], None]
    """Answers a smaller board that the stage sets up."""
    seconds: float = float("inf")
    number: int = 0
    """How many turns the stage has had before."""
    may_overrun: bool = False
    """It may pass the board's deadline."""
    began: float = field(default_factory=time.monotonic)

    @property
    def solver(self) -> Solver:
        """For linear programs."""
        return self.board.resources.main_solver

    @property
    def cutter(self) -> Solver:
        """For branch and cut. HiGHS's presolve and cuts do better than CBC's, above all on fixed charges."""
        return highs if self.board.resources.solver_name == "auto" else self.solver

    @property
    def gap(self) -> float:
        """A quick search closes a small gap at little cost, and then gives the same value every time."""
        wanted = self.board.wanted_gap
        return 0.0 if self.number == 0 and wanted <= 1e-4 and self.board.is_logged else wanted

    def board_seconds_left(self) -> float:
        """For work that would be lost if it were stopped with the turn."""
        board = self.board
        return (
            0.0 if board.is_closed else board.resources.clock.left if self.may_overrun else board.seconds_left
        )

    def seconds_left(self) -> float:
        return min(self.board_seconds_left(), self.began + self.seconds - time.monotonic())

    def is_over(self) -> bool:
        return self.seconds_left() <= 0 or self.board.is_proven
