"""The proof in exact arithmetic, which holds whatever the numbers. It suits small models."""

from engine.search.board import Board
from engine.search.relaxations.rational import RationalRelaxation
from engine.search.tree import Tree
from engine.search.turn import Turn


def exact_tree(board: Board, turn: Turn) -> bool:
    tree = board.note(
        exact_tree,
        lambda: Tree(
            board, RationalRelaxation(board.model, board.goal, board.caps, lambda: board.seconds_left)
        ),
    )
    return tree.explore(turn)
