"""A first production plan, for the price of one linear program."""

import numpy as np

from engine.search.board import Board
from engine.search.lots.held_setups import offer_setups
from engine.search.lots.setups import Setups
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn
from schemas.problems.rules import combined


def rough_lots(board: Board, turn: Turn) -> None:
    """The relaxation sets up in every period. Of each row's set-ups, the first stays and then every other."""
    relaxation: LotRelaxation = board.notes[LotRelaxation]
    used, labels = relaxation.values, board.scaled.labels
    columns = np.flatnonzero(relaxation.is_setup & (used > 1e-9))
    _, first, row = np.unique(combined(labels.kind[columns], labels.way[columns]), True, True)
    count, thinned = np.arange(len(columns)) - first[row], used.copy()
    # Products take turns.
    thinned[columns[(count > 0) & ((count + labels.product[columns]) % 2 > 0)]] = 0
    offer_setups(Setups(relaxation), [thinned, used], turn)
