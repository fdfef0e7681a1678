"""A plan and the proof for one design and many scenarios, by Benders' decomposition."""

import numpy as np

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.relaxations.benders import BendersRelaxation
from engine.search.rounding import Order
from engine.search.tree import Tree
from engine.search.turn import Turn

_STEPS = 4
_SAME = 1e-6


def decomposes_by_scenario(board: Board) -> bool:
    """The design is all that there is to choose."""
    model, scenario = board.model, board.model.labels.scenario
    return bool(
        scenario.max() > 0
        and not (model.choices & (scenario >= 0)).any()
        and np.isfinite(model.lower[scenario >= 0]).all()
        and not board.strain.is_wide
    )


def benders(board: Board, turn: Turn) -> bool:
    """It gives way if the rows that its relaxation leaves out turn out to matter."""
    if benders not in board.notes:
        bounds = board.structure.variable_bounds
        linear = BendersRelaxation(board.model, board.scaled, bounds, turn.solver, lambda: board.seconds_left)
        root = linear.tighten()
        board.raise_bound(root.bound if root else np.inf, turn.name)
        if not root or not np.isfinite(root.bound):
            return False
        order = Order.by_rank(np.zeros(len(linear.lower), np.int64))
        found = dive(linear, linear.lower, linear.upper, root, order, _STEPS)
        if found and found.values is not None:
            value = board.offer(linear.point(found.values), turn.name)
            if not linear.is_whole and value - found.bound > _SAME * abs(found.bound):
                return False
        board.notes[benders] = Tree(board, linear)
    tree: Tree = board.notes[benders]
    return tree.explore(turn)
