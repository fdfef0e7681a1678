"""The bound of the relaxation with all its cuts, and values near its optimum for other stages."""

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.turn import Turn

_FINEST = 2e-5
_LEAST_GAIN = 3e-5


def first_order_root(board: Board, turn: Turn) -> bool:
    """Its first turn is rough, since the first plan waits for it. Each later one is more precise."""
    root: FirstOrderRelaxation | None = board.notes.get(FirstOrderRelaxation)
    before = board.bound_by(turn.name)
    if root:
        root = root.branch(
            max(2e-3 / 2**turn.number, _FINEST), 600 + 200 * turn.number, turn.board_seconds_left
        )
        relaxed = root.solve(root.lower, root.upper, rounds=1)
    else:
        root = FirstOrderRelaxation(board.model, board.scaled, board.structure)
        root = root.branch(0.03, 600, turn.board_seconds_left)
        relaxed = root.solve(root.lower, root.upper)
        root.precision, root.most_iterations = 0.01, 300
        relaxed = relaxed and root.solve(root.lower, root.upper, rounds=2)
    board.raise_bound(np.inf if relaxed is None else relaxed.bound, turn.name)
    if relaxed is None:
        return False
    board.notes[FirstOrderRelaxation] = root
    has_settled = relaxed.bound - before <= _LEAST_GAIN * abs(relaxed.bound) and root.error < 5e-4
    return turn.number < 3 or (turn.number < 30 and not has_settled)
