"""A plan for many products or customers: solve a model in which they are merged, and hold its design."""

import time

import numpy as np

from engine.model.coarsening import CoarseModel, merged_columns
from engine.model.model import Cap, Model
from engine.model.orders import Orders
from engine.model.sampling import SampledModel
from engine.search.board import ANY_GAP, Board
from engine.search.turn import Turn

_GAP = 1e-3
# Of the columns.
_LEAST_MERGED = 0.85
_FIRST_SECONDS = 0.6


def merges_well(board: Board) -> bool:
    """It has a design or sources to choose, and products or customers that can be merged."""
    model = board.model
    has_design = (model.choices & (model.lower < model.implied_upper) & (model.labels.period < 0)).any()
    return bool(has_design and (_is_mostly_goods(model) or _orders_to_sample(board)))


def _is_mostly_goods(model: Model) -> bool:
    """Its columns are mostly of several products that are sold."""
    labels = model.labels
    products = np.count_nonzero(np.bincount(labels.product[labels.family >= 0]))
    return bool(products > 1 and np.mean(labels.family >= 0) > _LEAST_MERGED)


def _orders_to_sample(board: Board) -> Orders | None:
    """Those with too many options for decomposition."""
    return None if board.orders else board.any_orders


def aggregation(board: Board, turn: Turn) -> bool:
    model = board.model
    small, part = board.note(aggregation, lambda: _merged(board))
    seconds = min(turn.seconds_left(), turn.seconds if turn.number else _FIRST_SECONDS)
    before, part.deadline = part.value, time.monotonic() + seconds
    turn.delegate(part)
    if part.best is not None and part.value < before - 1e-4 * abs(part.value):
        design = np.where(model.choices & (model.labels.period < 0), small.spread(part.best), np.nan)
        held = board.part(model.holding(design), turn.board_seconds_left(), ANY_GAP, ties=board.ties)
        turn.delegate(held)
        if held.best is not None:
            board.take(held.best, turn.name, held.is_settled)
    return not part.is_proven


def _merged(board: Board) -> tuple[CoarseModel | SampledModel, Board]:
    model = board.model
    small: CoarseModel | SampledModel
    if _is_mostly_goods(model) or not (orders := _orders_to_sample(board)):
        small = CoarseModel(model, merged_columns(model))
    else:
        capped = (1e-9 * cap.expression.padded(model.width) for cap in board.caps)
        small = SampledModel(model, orders, sum(capped, board.goal.padded(model.width)))
    goal, caps = small.expression(board.goal), [Cap(small.expression(of), most) for of, most in board.caps]
    return small, board.part(small.model, 0, _GAP, goal=goal, caps=caps, is_patient=True)
