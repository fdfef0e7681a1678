"""A bound, and a plan under a given design, by Dantzig-Wolfe decomposition of the order lines."""

import numpy as np

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.fixed_integers import settle_master
from engine.search.relaxations.dantzig_wolfe import DantzigWolfe
from engine.search.relaxations.interface import DesignRelaxation
from engine.search.rounding import Order
from engine.search.tree import Tree
from engine.search.turn import Turn

_PRECISION = 1e-4


def column_generation(board: Board, turn: Turn) -> bool:
    """A tree over the sites and machines."""

    def plant() -> Tree:
        master = _master(board, turn)
        master.seconds_left, master.precision = (
            lambda: board.seconds_left,
            max(board.wanted_gap / 10, _PRECISION),
        )
        return Tree(board, DesignRelaxation(master, master.labels.period < 0), depth_first_nodes=0)

    return board.note(column_generation, plant).explore(turn)


def master_diving(board: Board, turn: Turn) -> bool:
    """Each customer's source must have been chosen."""
    master = _master(board, turn)
    lower, upper, precision = master.lower, master.upper, master.precision
    master.precision = max(precision, _PRECISION)
    relaxed = master.solve(lower, upper, cutoff=board.cutoff())
    order = Order.by_rank(np.zeros(len(lower), np.int64))
    if (
        relaxed
        and relaxed.values is not None
        and (found := dive(master, lower, upper, relaxed, order, steps=1))
    ):
        master.precision, choices = precision, np.round(found.choices)
        master.solve(choices, choices)
        point = settle_master(master, [board.goal, *board.ties], board.caps, board.strain, board.resources)
        board.take(point, turn.name, is_settled=True)
    return False


def _master(board: Board, turn: Turn) -> DantzigWolfe:
    assert board.orders
    return DantzigWolfe(
        board.model, board.orders, board.goal, board.caps, board.resources, turn.board_seconds_left
    )
