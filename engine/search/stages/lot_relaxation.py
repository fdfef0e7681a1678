"""A bound for a production plan, from its whole relaxation."""

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn
from engine.solvers.interface import Status

_LEAST_GAIN = 2e-5


def lot_relaxation(board: Board, turn: Turn) -> None:
    """With `most_steps` rounds of inequalities, or as many as pay."""
    relaxation = board.notes.get(LotRelaxation) or LotRelaxation(board.model, board.scaled)
    warm = turn.solver.warm(relaxation.program if turn.most_steps else board.scaled.program)
    before, rounds = -np.inf, 0
    while not turn.is_over() and warm.solve(turn.seconds_left()) is Status.OPTIMAL:
        relaxation.take(warm.values(), warm.duals())
        board.notes[LotRelaxation], value = relaxation, warm.objective()
        board.raise_bound(relaxation.bound(), turn.name)
        if rounds >= turn.most_steps or value - before <= _LEAST_GAIN * abs(value):
            break
        warm.add_rows(
            (relaxation.add_cuts if rounds else relaxation.add_windows)(
                np.arange(len(relaxation.lots.required))
            )
        )
        before, rounds = value, rounds + 1
