"""A plan and a bound for one design and many scenarios, which are solved one at a time."""

import numpy as np

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.relaxations.decomposed import DecomposedRelaxation
from engine.search.stages.relaxation import links_of
from engine.search.tree import Tree
from engine.search.turn import Turn

_PACE = 0.25
_SAME = 1e-6


def suits_scenario_tree(board: Board) -> bool:
    """The design is all that there is to choose."""
    model, scenario = board.model, board.model.labels.scenario
    return bool(
        scenario.max() > 0
        and not (model.choices & (scenario >= 0)).any()
        and np.isfinite(model.lower[scenario >= 0]).all()
        and not board.strain.is_wide
    )


def scenario_tree(board: Board, turn: Turn) -> None:
    """It gives way if the rows that its relaxation leaves out turn out to matter."""
    linear = DecomposedRelaxation(board.model, board.scaled, links_of(board), turn.solver, turn.seconds_left)
    if not (root := linear.tighten()):
        board.raise_bound(np.inf, turn.name)
        return
    if not np.isfinite(root.bound):
        return
    board.raise_bound(root.bound, turn.name)
    found = dive(linear, linear.lower, linear.upper, root, _PACE, np.zeros(len(linear.lower)))
    if found and found.values is not None:
        value = board.offer(linear.point(found.values), turn.name)
        if not linear.is_whole and value - found.bound > _SAME * abs(found.bound):
            return
    Tree(board, linear).explore(turn)
