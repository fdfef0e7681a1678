"""A goal without integers: one linear program."""

import numpy as np

from engine.search.board import Board
from engine.search.fixed_integers import settle
from engine.search.turn import Turn
from engine.solvers.interface import Status


def linear_program(board: Board, turn: Turn) -> bool:
    goals = [board.goal, *board.ties]
    flows = settle(
        board.model, goals, board.caps, board.strain, board.resources, turn.seconds_left(), board.best
    )
    if flows.point is not None:
        board.take(flows.point, turn.name, is_settled=True)
    is_known = flows.status in (Status.OPTIMAL, Status.INFEASIBLE)
    value = np.inf if flows.point is None else board.goal(flows.point)
    board.raise_bound(value if is_known else flows.bound, turn.name)
    return False
