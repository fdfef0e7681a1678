"""A first plan for many products, from the design of a model in which they are merged."""

import numpy as np

from engine.model.coarsening import CoarseModel, merged_columns
from engine.model.model import Model
from engine.search.board import Board
from engine.search.held_design import plan_under
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats

_LEAST_MERGED_PRODUCTS = 2
_GAP = 1e-3
# From here on, a point of the coarse model takes too long to wait for, once there is a plan.
_SLOW_COLUMNS = 15_000


def suits_coarse_model(model: Model) -> bool:
    products = model.labels.product[model.labels.family >= 0]
    return int(np.count_nonzero(np.bincount(products))) >= _LEAST_MERGED_PRODUCTS


def coarse_model(board: Board, turn: Turn) -> None:
    """The coarse model gets `most_steps` seconds, or what it takes to find a first plan."""
    coarse, part = coarse_part(board)
    before, part.is_patient = part.value, board.best is None or coarse.model.width < _SLOW_COLUMNS
    part.deadline = turn.began + min(turn.most_steps, turn.seconds_left())
    turn.delegate(part)
    if part.best is not None and part.value < before - 1e-4 * abs(part.value):
        plan_under(for_the_horizon(part.best[coarse.column_of], board.model), board, turn)


def coarse_part(board: Board) -> tuple[CoarseModel, Board]:
    if CoarseModel not in board.notes:
        coarse = CoarseModel(board.model, merged_columns(board.model))
        goal, caps = coarse.expression(board.goal), coarse.caps(board.caps)
        board.notes[CoarseModel] = coarse, board.part(coarse.model, 0, _GAP, goal=goal, caps=caps)
    found: tuple[CoarseModel, Board] = board.notes[CoarseModel]
    return found


def for_the_horizon(point: Floats, model: Model) -> Floats:
    """Its design, with NaN for what is decided for one product or period."""
    return np.where(model.choices & (model.labels.period < 0) & (model.labels.product < 0), point, np.nan)
