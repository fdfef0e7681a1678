"""A quick first plan for many customers, where even a coarse model's relaxation is slow to round.

Sites and machines are those whose blends cost least, and each customer keeps the source that brings it most.
"""

import numpy as np

from engine.model.model import Model
from engine.model.orders import with_orders
from engine.search.board import Board
from engine.search.held_design import plan_under
from engine.search.relaxations.blended import BlendedRelaxation, HorizonRelaxation
from engine.search.relaxations.interface import Relaxed
from engine.search.stages.coarse_model import coarse_part, for_the_horizon
from engine.search.tree import Tree
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats

_PRECISION = 3e-4


def blended_rounding(board: Board, turn: Turn) -> None:
    """Up to `most_steps` nodes."""
    coarse, part = coarse_part(board)
    model = with_orders(coarse.model, however_few=True)
    if not model.orders:
        return
    blended = BlendedRelaxation(model, part.goal, part.caps, board.resources, turn.seconds_left)
    blended.precision, designs = _PRECISION, _BestDesign(blended)
    # On a board of its own, since what this tree proves holds for no real model.
    Tree(part.part(model, np.inf, 0), designs).explore(turn)
    if designs.best and designs.solve(designs.best.choices, designs.best.choices, keeps_all=True):
        design = _with_one_source(blended.blended_point(), model)
        plan_under(for_the_horizon(design[coarse.column_of], board.model), board, turn)


class _BestDesign(HorizonRelaxation):
    best: Relaxed | None = None

    def solve(
        self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf, keeps_all: bool = False
    ) -> Relaxed | None:
        cutoff = self.best.bound if self.best and not keeps_all else np.inf
        relaxed = super().solve(lower, upper, cutoff=cutoff)
        if relaxed is None or relaxed.bound >= cutoff:
            return None
        if np.allclose(relaxed.choices, whole := np.round(relaxed.choices), rtol=0, atol=1e-6):
            self.best = relaxed._replace(choices=whole)
        return relaxed


def _with_one_source(point: Floats, model: Model) -> Floats:
    assert model.orders
    source, column = (each[model.orders.source >= 0] for each in (model.orders.source, model.orders.column))
    sources, brought = np.unique(source), np.bincount(source, point[column])
    ranked = sources[np.argsort(-brought[sources], kind="stable")]
    point[sources] = 0
    point[ranked[np.unique(model.labels.site[ranked], return_index=True)[1]]] = 1
    return point
