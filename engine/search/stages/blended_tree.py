"""The bound for a model that is mostly order lines, by a tree over its sites and machines."""

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.blended import BlendedRelaxation
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.tree import Tree
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats

_PRECISION = 1e-4


def blended_tree(board: Board, turn: Turn) -> None:
    """Up to `most_steps` nodes."""
    blended = BlendedRelaxation(board.model, board.goal, board.caps, board.resources, turn.seconds_left)
    blended.precision = max(board.wanted_gap / 10, _PRECISION)
    Tree(board, _OfTheHorizon(blended), depth_first_nodes=0).explore(turn)


class _OfTheHorizon(Relaxation):
    """What is decided for one period hardly moves the bound, and stays relaxed."""

    def __init__(self, blended: BlendedRelaxation) -> None:
        self._blended, self._is_own = blended, blended.labels.period < 0
        self.lower, self.upper, self.weights = (
            each[self._is_own] for each in (blended.lower, blended.upper, blended.weights)
        )

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        least, most = self._blended.lower.copy(), self._blended.upper.copy()
        least[self._is_own], most[self._is_own] = lower, upper
        relaxed = self._blended.solve(least, most, cutoff=cutoff)
        return relaxed and Relaxed(relaxed.bound, relaxed.choices[self._is_own], np.zeros(len(lower)), None)
