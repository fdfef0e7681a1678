"""A plan, by diving on the first-order relaxation. The simplex method then makes it exact, and its pieces whole."""

import time
from contextlib import suppress
from queue import Empty, PriorityQueue

import numpy as np

from engine.model.labels import Role
from engine.search.board import Board
from engine.search.dive import Order, dive
from engine.search.relaxations.elastic import ElasticRelaxation
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.relaxations.interface import DeadEndError, Relaxation
from engine.search.turn import Turn
from schemas.columns.fuzzy import Bools, Floats, Ints

# A first plan is wanted within seconds. Past this, its dive rounds each rank at once.
_PATIENT_SECONDS = 1.5
# Each window of batches takes a few solves of the whole program.
_COLUMNS_FOR_WINDOWS = 150_000


class Designs(PriorityQueue[tuple[float, tuple[float, ...]]]):
    """Those that are yet to be dived from, each after its bound."""


def diving(board: Board, turn: Turn) -> bool:
    """The first dive is quick, and only rounds its vehicles up. Later ones take more steps, or another design."""
    root: FirstOrderRelaxation = board.notes[FirstOrderRelaxation]
    is_first = turn.number == 0 and not board.has_own_plan
    steps = 6 if is_first else min(6 + 3 * turn.number, 18)
    rough = root.branch(*((0.01, 120) if is_first else (1e-3, 200)), turn.board_seconds_left).for_diving()
    windows = max(
        1, min(3 if is_first else 2 * steps, _COLUMNS_FOR_WINDOWS * (1 if is_first else 6) // board.size)
    )
    order = Order.of(board.structure, windows, is_chronological=turn.number % 3 == 2)
    role, patience = order.role, _PATIENT_SECONDS if is_first else board.seconds_left / 4

    def made_whole(relaxation: Relaxation, held: Floats, is_wanted: Bools | bool) -> tuple[Floats, Floats]:
        """The held values, with those that are wanted added to them; and the values of all columns."""
        lower, upper = (np.where(np.isnan(held), own, held) for own in (relaxation.lower, relaxation.upper))
        hurry_at = time.monotonic() + patience
        found = relaxation.solve(lower, upper)
        found = found and dive(
            relaxation, lower, upper, found, order, steps, is_wanted, lambda: time.monotonic() > hurry_at
        )
        if not found or found.values is None:
            raise DeadEndError
        return np.where(is_wanted | ~np.isnan(held), found.choices.round(), np.nan), found.values

    def exact() -> ElasticRelaxation:
        solver = board.resources.linear_solver(board.model)
        return ElasticRelaxation(
            board.scaled,
            board.structure,
            rough.iterate.values,
            rough.promising,
            solver,
            turn.board_seconds_left,
        )

    with suppress(DeadEndError):
        held, _ = made_whole(rough, _first_held(board, turn, rough, role), role <= Role.SETUP)
        rough.past_setups()
        # Where demands must be met, the set-ups may not be enough as they are. The exact program then adds some.
        with suppress(DeadEndError):
            if not is_first and (role == Role.VEHICLE).any():
                if (role == Role.BATCH).any():
                    held, _ = made_whole(exact(), held, role == Role.BATCH)
                held, _ = made_whole(rough, held, role == Role.VEHICLE)
            # The closer these values come to a plan, the less the exact program loses by keeping near them.
            rough.precision, rough.most_iterations = rough.precision / 5, 2 * rough.most_iterations
            made_whole(rough, held, False)
        last = exact()
        values = made_whole(last, held, role != Role.VEHICLE)[1]
        board.resources.clock.keep_for_solves(last.first_seconds)
        values[rough.whole] = np.ceil(values[rough.whole] - 1e-7)
        board.offer(board.model.tidy(last.point(values)), turn.name)
    return board.model.has_choices


def _first_held(board: Board, turn: Turn, relaxation: FirstOrderRelaxation, role: Ints) -> Floats:
    """The most promising design that is waiting, or every other time the best plan's. NaN is for what is free."""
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
