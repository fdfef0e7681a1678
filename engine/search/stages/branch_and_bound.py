"""The proof, by our own tree on the simplex relaxation. It suits a few choices that govern many flows."""

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.rounding import Order
from engine.search.stages.simplex_root import Root
from engine.search.tree import Tree
from engine.search.turn import Turn

_STEPS = 7


def branch_and_bound(board: Board, turn: Turn) -> bool:
    root: Root | None = board.notes.get(Root)
    if not root or not root.relaxed:
        return False
    linear = root.relaxation
    linear.seconds_left = turn.board_seconds_left
    # A tree that has not ended in its first turn is served better by a good plan than by luck.
    if turn.number == 1:
        found = dive(linear, linear.lower, linear.upper, root.relaxed, Order.by_rank(linear.ranks()), _STEPS)
        if found and found.values is not None:
            board.offer(linear.point(found.values), turn.name)
    return board.note(branch_and_bound, lambda: Tree(board, linear)).explore(turn)
