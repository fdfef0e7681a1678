"""The proof, by our own tree on the relaxation. It suits models where a few choices govern many flows."""

from engine.search.board import Board
from engine.search.stages.relaxation import Root
from engine.search.tree import Tree
from engine.search.turn import Turn


def design_tree(board: Board, turn: Turn) -> None:
    """Up to `most_steps` nodes in all its turns."""
    relaxation = Root.on(board, turn).relaxation
    if Tree not in board.notes:
        board.notes[Tree] = Tree(board, relaxation)
    board.notes[Tree].explore(turn)
