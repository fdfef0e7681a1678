"""A better plan, by solving for all quantities anew under the best plan's integers."""

from engine.search.board import Board
from engine.search.turn import Turn


def is_unpolished(board: Board) -> bool:
    return not board.is_settled and board.notes.get(polishing) is not board.best


def polishing(board: Board, turn: Turn) -> bool:
    assert board.best is not None
    board.notes[polishing] = board.best
    board.offer_design(board.best, turn.name, turn.seconds_left())
    return True
