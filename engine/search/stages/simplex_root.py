"""The bound of the relaxation by the simplex method, with columns and cuts added as they are needed."""

from dataclasses import dataclass

import numpy as np

from engine.model.labels import Role
from engine.search.board import Board
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.relaxations.interface import Relaxed
from engine.search.relaxations.simplex import SimplexRelaxation
from engine.search.turn import Turn

_LEAST_GAIN = 1e-5
_COLUMNS_PER_SWITCH = 12
_CARDINALITIES_FROM = 5000


@dataclass
class Root:
    """The relaxation with no choice made, which this stage leaves on the board."""

    relaxation: SimplexRelaxation
    relaxed: Relaxed | None = None


def has_few_switches(board: Board) -> bool:
    """They govern much of the program. One that is set in each period counts for more, as it bounds less."""
    structure = board.structure
    switches, width = structure.variable_bounds.switches, len(structure.program.lower)
    count = np.count_nonzero(structure.labels.period[switches] < 0)
    count += 4 * np.count_nonzero(structure.has_role(Role.SETUP, Role.BATCH, Role.VEHICLE))
    is_governed = len(structure.variable_bounds.switch) > width / 4
    return bool(is_governed and count * _COLUMNS_PER_SWITCH <= width and not board.scaled.is_contradictory)


def simplex_root(board: Board, turn: Turn) -> bool:
    """Adds cuts for as long as they lift the bound. A solve that is stopped goes on in the next turn."""
    root = board.note(Root, lambda: Root(_relaxation(board, turn)))
    linear = root.relaxation
    linear.seconds_left = turn.seconds_left
    while not turn.is_over():
        before = root.relaxed
        if before:
            linear.drop_cuts(slack_at=before.values)
        relaxed = linear.solve(linear.lower, linear.upper, rounds=1 if before else 0)
        if not before and relaxed and relaxed.values is not None and board.promising is None:
            relaxed = _round_cardinalities(linear, relaxed)
        if relaxed is None:
            linear.confirm_infeasible()
        board.raise_bound(np.inf if relaxed is None else relaxed.bound, turn.name)
        if relaxed is None or relaxed.values is None:
            return False
        root.relaxed = relaxed
        if before and not relaxed.bound - before.bound > _LEAST_GAIN * abs(relaxed.bound):
            return False
    return True


def _relaxation(board: Board, turn: Turn) -> SimplexRelaxation:
    scaled, promising = board.scaled, None
    if board.promising is not None:
        promising = np.flatnonzero(board.promising[scaled.columns])
    elif rough := board.notes.get(FirstOrderRelaxation):
        promising = np.flatnonzero(rough.promising[: len(scaled.columns)])
    # In a small network of one period the cuts do nearly all, and these only make each solve slower.
    counts = len(scaled.columns) >= _CARDINALITIES_FROM or scaled.labels.period.max() > 0
    return SimplexRelaxation(
        scaled, board.structure, turn.solver, turn.seconds_left, board.strain, promising, counts
    )


def _round_cardinalities(linear: SimplexRelaxation, relaxed: Relaxed) -> Relaxed | None:
    """Raises the lower bound of each fractional count of open sites, if fewer sites are infeasible."""
    fractional = [own for own in linear.cardinalities if 1e-6 < relaxed.choices[own] % 1 < 1 - 1e-6]
    for own in fractional:
        fewer = linear.upper.copy()
        fewer[own] = np.floor(relaxed.choices[own])
        if linear.solve(linear.lower, fewer, cutoff=-np.inf) is None:
            linear.lower[own] = fewer[own] + 1
    return linear.solve(linear.lower, linear.upper) if fractional else relaxed
