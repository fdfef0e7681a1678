"""A plan, by rounding the relaxation as far as it has been tightened."""

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.stages.relaxation import Root
from engine.search.turn import Turn

_PATIENT_SECONDS = 2.0


def rounding(board: Board, turn: Turn) -> None:
    """In about `most_steps` steps for each rank of choice, or fewer where a first plan is slow to come."""
    root = Root.on(board, turn)
    linear = root.relaxation
    haste_after = max(_PATIENT_SECONDS, turn.began - board.began) if board.best is None else float("inf")
    found = dive(
        linear, linear.lower, linear.upper, root.relaxed, 1 / turn.most_steps, linear.ranks(), haste_after
    )
    if found and found.values is not None:
        board.offer(linear.point(found.values), turn.name)
