"""Makes a production plan's relaxation whole: set-ups first, and then multiples and vehicles."""

import time

import numpy as np

from engine.model.feasibility import is_feasible
from engine.search.turn import Turn
from engine.solvers.interface import Program, Status, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

_WHOLE = 1e-9
_DUST = 1e-10
# A fraction from here on is rounded up.
_ENOUGH = 0.4
_SETTLED_FROM = 20_000


class PeriodDive:
    """Raises UnsolvedError where it finds no way on."""

    def __init__(self, program: Program, turn: Turn) -> None:
        self._turn, self._warm, began = turn, turn.solver.warm(program), time.monotonic()
        if (
            not (seconds := turn.board.resources.clock.left)
            or self._warm.solve(seconds) is not Status.OPTIMAL
        ):
            raise UnsolvedError
        self.values = self._warm.values()
        # To prove that a rounding has no plan can take a hundred times as long as to solve one that has.
        self._patience = 2 + 3 * (time.monotonic() - began)

    def decide(self, columns: Ints, period: Ints) -> None:
        """Period by period: to the nearest, or else up, or else down. Once time is up, all at once."""
        while len(columns):
            is_hasty = self._turn.seconds_left() <= 0
            is_next = is_hasty | (period[columns] == period[columns].min())
            own = self.values[columns[is_next]]
            decisions = [np.floor(own + 1 - _ENOUGH), rounded_up(own), np.floor(own + _WHOLE)][is_hasty:]
            if not any(self._holds(columns[is_next], decision) for decision in decisions):
                raise UnsolvedError
            columns = columns[~is_next]

    def drop_fractions(self, columns: Ints) -> None:
        while len(split := columns[np.abs(self.values[columns] - self.values[columns].round()) > 1e-6]):
            if not self._holds(split, np.floor(self.values[split])):
                raise UnsolvedError
        if not self._holds(columns, self.values[columns].round()):
            raise UnsolvedError

    def offer(self, rest: Ints) -> None:
        """Only where rounding the rest up breaks a row is it solved again."""
        try:
            offer_plan(self.values, self._turn)
        except UnsolvedError:
            self.decide(rest, np.zeros(len(self.values), np.int64))
            self._turn.board.offer(self._turn.board.scaled.point(self.values), self._turn.name)

    def _holds(self, columns: Ints, decision: Floats) -> bool:
        self._warm.set_bounds(columns, decision, decision)
        seconds = min(self._patience, self._turn.board.resources.clock.left)
        if not seconds or self._warm.solve(seconds) is not Status.OPTIMAL:
            return False
        self.values = self._warm.values()
        return True


def offer_plan(values: Floats, turn: Turn) -> None:
    """With all fractions rounded up. Raises UnsolvedError if that breaks a row."""
    board, model = turn.board, turn.board.model
    point = board.scaled.point(np.where(np.abs(values) < _DUST, 0, values))
    point = np.clip(np.where(model.integer, rounded_up(point), point), model.lower, model.upper)
    if not is_feasible(model, board.caps, point):
        raise UnsolvedError
    if model.width < _SETTLED_FROM:
        board.offer(point, turn.name)
    else:
        # It is not solved again to break ties.
        board.take(model.tidy(point), turn.name, is_settled=True)


def rounded_up(values: Floats) -> Floats:
    return np.ceil(values - _WHOLE)
