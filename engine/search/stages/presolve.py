"""The proof of infeasibility where a row cannot be kept whatever the free columns do."""

import numpy as np

from engine.search.board import Board
from engine.search.turn import Turn


def presolve(board: Board, turn: Turn) -> bool:
    if board.scaled.is_contradictory:
        board.raise_bound(np.inf, turn.name)
    return False
