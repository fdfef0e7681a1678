"""A first plan for many products, from the design of a model in which they are merged."""

import numpy as np

from engine.model.coarsening import CoarseModel, merged_columns
from engine.model.model import Model
from engine.search.board import Board
from engine.search.held_design import plan_under
from engine.search.turn import Turn

_LEAST_MERGED_PRODUCTS = 2
_GAP = 1e-3


def suits_coarse_model(model: Model) -> bool:
    products = model.labels.product[model.labels.family >= 0]
    return int(np.count_nonzero(np.bincount(products))) >= _LEAST_MERGED_PRODUCTS


def coarse_model(board: Board, turn: Turn) -> None:
    """The coarse model gets `most_steps` seconds, or what it takes to find a point."""
    model = board.model
    if CoarseModel not in board.notes:
        coarse = CoarseModel(model, merged_columns(model))
        goal, caps = coarse.expression(board.goal), coarse.caps(board.caps)
        board.notes[CoarseModel] = (
            coarse,
            board.part(coarse.model, 0, _GAP, goal=goal, caps=caps, is_patient=True),
        )
    coarse, part = board.notes[CoarseModel]
    before, part.deadline = part.value, turn.began + min(turn.most_steps, turn.seconds_left())
    turn.delegate(part)
    if part.best is not None and part.value < before - 1e-4 * abs(part.value):
        # What is decided for one product or period is left to the whole model.
        is_held = model.choices & (model.labels.period < 0) & (model.labels.product < 0)
        plan_under(np.where(is_held, part.best[coarse.column_of], np.nan), board, turn)
