"""Bounds for lots that the rows leave unlimited, as in a loop of recipes, from the best plan's value."""

from dataclasses import replace

import numpy as np

from engine.model.cutoff import within_cutoff
from engine.search.board import ANY_GAP, Board
from engine.search.turn import Turn


def cutoff_bounds(board: Board, turn: Turn) -> bool:
    """The first plan comes from a model in which those bounds are guessed."""
    model, gates = board.model, board.model.gates
    if board.best is None:
        amounts = np.abs(np.concatenate([model.row_lower, model.row_upper, model.matrix.value]))
        guess = np.where(np.isinf(gates.needed), 10 * amounts[np.isfinite(amounts)].sum(), gates.needed)
        guessed = replace(model, gates=gates._replace(needed=guess, link=guess))
        turn.delegate(part := board.part(guessed, turn.seconds_left() / 2, ANY_GAP))
        if part.best is not None:
            board.offer(part.best, turn.name)
    if board.best is not None:
        board.narrow_to(within_cutoff(model, board.goal, board.value))
    return False
