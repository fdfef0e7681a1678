"""A plan, by diving on the first-order relaxation and then on the exact, elastic one."""

import time
from contextlib import suppress
from queue import Empty, PriorityQueue
from typing import NamedTuple

import numpy as np

from engine.model.labels import Role
from engine.search.board import Board
from engine.search.dive import dive
from engine.search.relaxations.elastic import ElasticRelaxation
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.relaxations.interface import DeadEndError, Relaxation
from engine.search.rounding import Order
from engine.search.turn import Turn
from schemas.columns.fuzzy import Bools, Floats, Ints

# Each window of batches takes a few solves of the whole program.
_COLUMNS_FOR_WINDOWS = 150_000


class Designs(PriorityQueue[tuple[float, tuple[float, ...]]]):
    """Those that are yet to be dived from, each after its bound."""


class _Effort(NamedTuple):
    steps: int
    windows: int
    precision: float
    iterations: int
    patience: float
    """The seconds after which a relaxation's dive rounds each rank at once."""


def diving(board: Board, turn: Turn) -> bool:
    """The first dive is quick, and only rounds its vehicles up. Later ones take more steps."""
    is_first, steps = turn.number == 0 and not board.has_own_plan, min(6 + 3 * turn.number, 18)
    effort = (
        _Effort(6, 3, 1e-2, 120, 1.5)
        if is_first
        else _Effort(steps, 2 * steps, 1e-3, 200, board.seconds_left / 4)
    )
    windows = np.clip(_COLUMNS_FOR_WINDOWS * (1 if is_first else 6) // board.size, 1, effort.windows)
    order = Order.of(board.structure, int(windows), is_chronological=turn.number % 3 == 2)
    with suppress(DeadEndError):
        point = _Dive(board, turn, order, effort).point(has_time_for_vehicles=not is_first)
        board.offer(board.model.tidy(point), turn.name)
    return board.model.has_choices


class _Dive:
    """Set-ups need the cuts, and full vehicles slow the simplex method, so both are rounded roughly."""

    def __init__(self, board: Board, turn: Turn, order: Order, effort: _Effort) -> None:
        self._board, self._turn, self._order, self._effort = board, turn, order, effort
        root: FirstOrderRelaxation = board.notes[FirstOrderRelaxation]
        self._rough = root.branch(effort.precision, effort.iterations, turn.board_seconds_left).for_diving()
        self._held = _first_held(board, turn, root, order.role)

    def point(self, has_time_for_vehicles: bool) -> Floats:
        rough, role = self._rough, self._order.role
        self._make_whole(rough, role <= Role.SETUP)
        rough.past_setups()
        # Where demands must be met, these set-ups may be too few. The exact program then adds some.
        with suppress(DeadEndError):
            if has_time_for_vehicles and (role == Role.VEHICLE).any():
                if (role == Role.BATCH).any():
                    self._make_whole(self._exact(), role == Role.BATCH)
                self._make_whole(rough, role == Role.VEHICLE)
            # The closer these values come to a plan, the less the exact program loses by keeping near them.
            rough.precision, rough.most_iterations = rough.precision / 5, 2 * rough.most_iterations
            self._make_whole(rough, False)
        values = self._make_whole(exact := self._exact(), role != Role.VEHICLE)
        self._board.resources.clock.keep_for_solves(exact.first_seconds)
        values[rough.whole] = np.ceil(values[rough.whole] - exact.tolerance)
        return exact.point(values)

    def _make_whole(self, relaxation: Relaxation, is_wanted: Bools | bool) -> Floats:
        """Holds those that are wanted from now on, and gives the values of all columns."""
        is_free, hurry_at = np.isnan(self._held), time.monotonic() + self._effort.patience
        lower, upper = (np.where(is_free, own, self._held) for own in (relaxation.lower, relaxation.upper))
        found, steps = relaxation.solve(lower, upper), self._effort.steps
        found = found and dive(
            relaxation,
            lower,
            upper,
            found,
            self._order,
            steps,
            is_wanted,
            lambda: time.monotonic() > hurry_at,
        )
        if not found or found.values is None:
            raise DeadEndError
        self._held = np.where(is_wanted | ~is_free, found.choices.round(), np.nan)
        return found.values

    def _exact(self) -> ElasticRelaxation:
        board, rough, seconds_left = self._board, self._rough, self._turn.board_seconds_left
        solver, near = board.resources.linear_solver(board.model), rough.iterate.values
        return ElasticRelaxation(board.scaled, board.structure, near, rough.promising, solver, seconds_left)


def _first_held(board: Board, turn: Turn, relaxation: FirstOrderRelaxation, role: Ints) -> Floats:
    """The most promising design that is waiting, or every other time the best plan's. NaN is for the rest."""
    held = np.full(len(role), np.nan)
    try:
        bound, design = board.note(Designs, Designs).get_nowait()
    except Empty:
        bound, design = np.inf, ()
    if bound < board.cutoff():
        held[role == Role.DESIGN] = design
    elif board.best is not None and turn.number % 2 == 0 and turn.number:
        is_held = role <= (Role.DESIGN if turn.number % 4 else Role.ASSIGNMENT)
        held[is_held] = board.scaled.gathered(board.best)[relaxation.whole[is_held]].round()
    return held
