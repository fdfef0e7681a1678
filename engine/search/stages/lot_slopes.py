"""A production plan by dynamic slope scaling (Kim and Pardalos, 1999).

A set-up's cost and hours are spread over the lot that it had in the last solve. Small lots become dear and
vanish into larger ones, for all products at once and within the machines' hours.
"""

import time

import numpy as np

from engine.search.board import Board
from engine.search.lots.held_setups import offer_setups
from engine.search.lots.setups import Setups
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn
from engine.solvers.interface import SolveOptions

# A lot's size overshoots its last change, which halves the solves that it takes to settle.
_PACE = 1.5
_LEAST_LOT = 1e-3
# Of what a product needs in a period. A rough solve leaves many such lots.
_DUST = 1e-2


def lot_slopes(board: Board, turn: Turn) -> None:
    """With `most_steps` solves."""
    relaxation: LotRelaxation = board.notes[LotRelaxation]
    setups = Setups(relaxation)
    product, lots = relaxation.product[setups.columns], setups.lots(relaxation.values)
    weekly = np.bincount(product + 1, lots)[product + 1] / relaxation.lots.required.shape[1]
    sizes, values, seconds = np.maximum(lots, 0.7 * weekly), None, 0.0
    for _ in range(int(turn.most_steps) * bool(len(lots))):
        began = time.monotonic()
        if turn.is_over() or turn.seconds_left() < seconds:
            break
        sizes = sizes.clip(np.maximum(setups.least, _LEAST_LOT), setups.most)
        options = SolveOptions(turn.seconds_left(), turn.manner)
        if (found := turn.solver.solve_linear(setups.spread_over(sizes), options).values) is None:
            break
        values, lots, seconds = found, setups.lots(found), time.monotonic() - began
        lots[lots <= _DUST * weekly] = 0
        sizes = sizes * np.where(lots > 0, lots / sizes, 1) ** _PACE
    if values is not None:
        values[setups.columns] = np.where(lots > 0, values[setups.columns].clip(_DUST, 1), 0)
        offer_setups(setups, [values], turn)
