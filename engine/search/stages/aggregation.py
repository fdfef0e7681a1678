"""A plan for many products: solve a model in which they are merged, hold its design, and plan the rest."""

import time

import numpy as np

from engine.model.coarsening import CoarseModel, merged_columns
from engine.model.model import Model
from engine.search.board import ANY_GAP, Board
from engine.search.turn import Turn

_GAP = 1e-3
# Of the columns.
_LEAST_MERGED = 0.85
_FIRST_SECONDS = 0.6


def merges_well(model: Model) -> bool:
    """It has a design or sources to choose, and its columns are mostly of products that are sold."""
    labels = model.labels
    products = np.count_nonzero(np.bincount(labels.product[labels.family >= 0]))
    return bool(
        products > 1
        and np.mean(labels.family >= 0) > _LEAST_MERGED
        and (model.choices & (model.lower < model.implied_upper) & (labels.period < 0)).any()
    )


def aggregation(board: Board, turn: Turn) -> bool:
    model = board.model

    def merge() -> tuple[CoarseModel, Board]:
        coarse = CoarseModel(model, merged_columns(model))
        goal, caps = coarse.expression(board.goal), coarse.caps(board.caps)
        return coarse, board.part(coarse.model, 0, _GAP, goal=goal, caps=caps, is_patient=True)

    coarse, part = board.note(CoarseModel, merge)
    before, part.deadline = (
        part.value,
        time.monotonic() + min(turn.seconds_left(), turn.seconds if turn.number else _FIRST_SECONDS),
    )
    turn.delegate(part)
    if part.best is not None and part.value < before - 1e-4 * abs(part.value):
        design = np.where(model.choices & (model.labels.period < 0), part.best[coarse.column_of], np.nan)
        held = board.part(model.holding(design), turn.board_seconds_left(), ANY_GAP, ties=board.ties)
        turn.delegate(held)
        if held.best is not None:
            board.take(held.best, turn.name, held.is_settled)
    return not part.is_proven
