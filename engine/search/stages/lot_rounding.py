"""A production plan, by rounding its tightened relaxation period by period."""

from engine.search.board import Board
from engine.search.lots.period_dive import PeriodDive
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn


def lot_rounding(board: Board, turn: Turn) -> None:
    relaxation: LotRelaxation = board.notes[LotRelaxation]
    dive = PeriodDive(relaxation.program, turn)
    for columns in (relaxation.first_choices, relaxation.later_choices):
        dive.decide(columns, relaxation.period)
    dive.offer(relaxation.later_choices)
