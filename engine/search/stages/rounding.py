"""A plan, by rounding the relaxation as far as it has been tightened."""

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.stages.relaxation import Root
from engine.search.turn import Turn


def rounding(board: Board, turn: Turn) -> None:
    """In about `most_steps` steps for each rank of choice."""
    root = Root.on(board, turn)
    linear = root.relaxation
    found = dive(linear, linear.lower, linear.upper, root.relaxed, 1 / turn.most_steps, linear.ranks())
    if found and found.values is not None:
        board.offer(linear.point(found.values), turn.name)
