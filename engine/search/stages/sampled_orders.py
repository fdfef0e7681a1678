"""A plan for thousands of customers, from the design of a model in which some hundreds stand for them all."""

import time
from dataclasses import dataclass

import numpy as np

from engine.model.model import Cap
from engine.model.sampling import Sample, sampled
from engine.search.board import Board
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats


@dataclass
class Sampled:
    """A sample with a board of its own, on which turn after turn goes on."""

    sample: Sample
    board: Board
    offered: Floats | None = None


def draw_sample(board: Board, depth: int) -> Board:
    """Leaves it on the board, in place of any earlier one."""
    model, orders = board.model, board.model.orders
    assert orders
    capped = (1e-9 * cap.expression.padded(model.width) for cap in board.caps)
    sample = sampled(model, sum(capped, board.goal.padded(model.width))[orders.column], depth)
    caps = [Cap(sample.of(cap.expression), cap.most) for cap in board.caps]
    part = board.part(sample.model, 0, 1e-3, goal=sample.of(board.goal), caps=caps)
    board.notes[Sampled] = Sampled(sample, part)
    return part


def sampled_orders(board: Board, turn: Turn) -> None:
    """The sample gets `most_steps` seconds, and begins with the best plan's design."""
    kept: Sampled = board.notes[Sampled]
    part, columns = kept.board, kept.sample.columns
    part.deadline = time.monotonic() + min(turn.most_steps, turn.seconds_left())
    part.is_patient = board.best is None
    if part.best is None and board.best is not None:
        part.offer_design(board.best[columns], turn.name)
        kept.offered = part.best
    turn.delegate(part)
    if part.best is not None and part.best is not kept.offered:
        kept.offered, point = part.best, np.zeros(board.model.width)
        point[columns] = part.best
        board.offer_design(point, turn.name)
