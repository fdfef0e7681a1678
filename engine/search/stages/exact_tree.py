"""The proof in exact arithmetic, which holds whatever the numbers. It suits small models."""

from engine.search.board import Board
from engine.search.relaxations.rational import RationalRelaxation
from engine.search.tree import Tree
from engine.search.turn import Turn


def exact_tree(board: Board, turn: Turn) -> None:
    if RationalRelaxation not in board.notes:
        relaxation = RationalRelaxation(board.model, board.goal, board.caps, turn.seconds_left)
        board.notes[RationalRelaxation] = Tree(board, relaxation)
    tree = board.notes[RationalRelaxation]
    tree.relaxation.seconds_left = turn.seconds_left
    tree.explore(turn)
