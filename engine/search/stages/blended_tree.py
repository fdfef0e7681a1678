"""The bound for a model that is mostly order lines, by a tree over its sites and machines."""

from engine.search.board import Board
from engine.search.relaxations.blended import BlendedRelaxation, HorizonRelaxation
from engine.search.tree import Tree
from engine.search.turn import Turn

_PRECISION = 1e-4


def blended_tree(board: Board, turn: Turn) -> None:
    """Up to `most_steps` nodes."""
    blended = BlendedRelaxation(board.model, board.goal, board.caps, board.resources, turn.seconds_left)
    blended.precision = max(board.wanted_gap / 10, _PRECISION)
    Tree(board, HorizonRelaxation(blended), depth_first_nodes=0).explore(turn)
