"""Plans all else under a design."""

import numpy as np

from engine.search.board import Board
from engine.search.dive import dive
from engine.search.relaxations.blended import BlendedRelaxation
from engine.search.settling import settle_blends
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats


def plan_under(design: Floats, board: Board, turn: Turn) -> None:
    """Offers the board a plan that holds the choices for which `design` is not NaN, if it finds one."""
    model = board.model.holding(design)
    if not model.orders:
        part = board.part(model, turn.seconds_left() / 10, 1e-3, is_patient=board.best is None)
        turn.delegate(part)
        if part.best is not None:
            board.offer(part.best, turn.name)
        return
    relaxation = BlendedRelaxation(model, board.goal, board.caps, board.resources, turn.seconds_left)
    lower, upper, precision = relaxation.lower, relaxation.upper, relaxation.precision
    relaxation.precision = max(precision, 1e-4)
    relaxed = relaxation.solve(lower, upper, cutoff=board.cutoff())
    if not relaxed or relaxed.values is None:
        return
    if found := dive(relaxation, lower, upper, relaxed, pace=1, rank=np.zeros(len(lower))):
        relaxation.precision, choices = precision, np.round(found.choices)
        relaxation.solve(choices, choices)
        point = settle_blends(
            relaxation, [board.goal, *board.ties], board.caps, board.strain, board.resources
        )
        board.take(point, turn.name, is_settled=True)
