"""A better production plan, by deciding anew for a few products, over all periods or a window of them.

All else stays as it is, the quantities too, so each program is small however many products there are.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.search.board import Board
from engine.search.lots.draft import Draft
from engine.search.lots.period_dive import PeriodDive
from engine.search.lots.product_parts import ProductParts
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn
from engine.solvers.interface import Manner, SolveOptions, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

_SECONDS = 1.0
_GAP = 1e-4
# In multiples of the time that one solve of all quantities takes.
_BETWEEN_SOLVES = 8
_FOR_VEHICLES = 5

Change = tuple[Ints, Floats]


def lot_neighbourhoods(board: Board, turn: Turn) -> None:
    """Until `most_steps` in a row have failed, once each product has had its try alone."""
    _Search(board, turn, np.zeros(0, np.int64)).run()


def setup_neighbourhoods(board: Board, turn: Turn) -> None:
    """The same with fractions of vehicles until the end, so that full ones hold no product back."""
    _Search(board, turn, board.notes[LotRelaxation].vehicles).run()


class _Search:
    def __init__(self, board: Board, turn: Turn, loose: Ints) -> None:
        if board.best is None:
            raise UnsolvedError
        self._board, self._turn, self._loose = board, turn, loose
        self._relaxation: LotRelaxation = board.notes[LotRelaxation]
        is_whole = self._relaxation.program.integer.copy()
        is_whole[loose] = False
        self._program = replace(self._relaxation.program, integer=is_whole)
        self._parts = ProductParts(self._relaxation, is_whole)
        self._draft = Draft(self._program, self._relaxation.gathered(board.best))
        self._failures, self._has_changed = 0, bool(len(loose))
        self._solved_at, self._solve_seconds = time.monotonic(), 0.02

    def run(self) -> None:
        self._solve_quantities()
        for change in self._turn.cores.side_by_side(self._next_work):
            is_taken = self._draft.takes(*change)
            self._failures = 0 if is_taken else self._failures + 1
            self._has_changed |= is_taken
        if len(self._loose):
            dive = self._held()
            dive.decide(self._loose, self._relaxation.period)
            dive.offer(self._loose)
        else:
            self._solve_quantities()

    def _next_work(self) -> Callable[[], Change] | None:
        board, turn, unit = self._board, self._turn, self._relaxation.scaled.goal_unit
        if board.best is not None and board.value + 1e-7 * abs(board.value) < self._draft.value * unit:
            self._draft = Draft(self._program, self._relaxation.gathered(board.best))
        if time.monotonic() > self._solved_at + _BETWEEN_SOLVES * self._solve_seconds:
            self._solve_quantities()
        seconds = turn.seconds_left() - self._solve_seconds * (_FOR_VEHICLES if len(self._loose) else 1.5)
        if seconds <= 0 or turn.is_over() or (self._failures >= turn.most_steps and not self._parts.untried):
            return None
        columns = self._parts.following(self._failures)
        start, part = self._draft.values[columns], self._draft.part(columns)
        options = SolveOptions(min(_SECONDS, seconds), Manner.QUICK, _GAP, start)

        def solve() -> Change:
            found = turn.solver.branch_and_cut(part, options).values if len(part.row_lower) else None
            return columns, start * 0 if found is None else np.where(
                part.integer, found.round(), found
            ) - start

        return solve

    def _held(self) -> PeriodDive:
        whole = np.flatnonzero(self._program.integer)
        return PeriodDive(self._relaxation.scaled.program.holding(whole, self._draft.values), self._turn)

    def _solve_quantities(self) -> None:
        """All of them anew, under the whole numbers so far. That is what the board is given."""
        relaxation, began = self._relaxation, time.monotonic()
        if self._has_changed:
            with suppress(UnsolvedError):
                dive = self._held()
                self._draft = Draft(self._program, relaxation.gathered(relaxation.scaled.point(dive.values)))
                dive.offer(self._loose)
            self._has_changed, self._solve_seconds = False, time.monotonic() - began
            # The last plan's shadow prices take such a solve too.
            self._board.resources.clock.keep_in_reserve(2 * self._solve_seconds)
        self._solved_at = time.monotonic()
