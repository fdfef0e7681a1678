"""The linear program that turns rough values into a plan, by the simplex method.

An integer that is held may still give way at a penalty. So a rounding that does not fit shows where it
must be changed. A plain program would only be infeasible, and take far longer to say so.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import hstack

from engine.model.labels import Labels, Role
from engine.model.scaling import ScaledModel
from engine.search.relaxations.interface import Relaxation, Relaxed, penalties_of
from engine.search.solving import LARGE_PROGRAM
from engine.search.structure import Structure, running_sums
from engine.solvers.interface import Program, Solver, Status, UnsolvedError, WarmProgram
from schemas.columns.fuzzy import Bools, Floats

# A miss is for what does not fit, and not for what would only be cheaper.
_FIRMNESS = 10
_FEW_PRODUCTS = 3


class ElasticRelaxation(Relaxation):
    """It has guessed bounds on lots, and so gives no bound."""

    tolerance = 1e-7
    is_elastic = True

    def __init__(
        self,
        scaled: ScaledModel,
        structure: Structure,
        near: Floats,
        promising: Bools,
        solver: Solver,
        seconds_left: Callable[[], float],
    ) -> None:
        """The values `near` are almost a plan. A large program keeps to the `promising` columns."""
        self._scaled, self._solver, self._seconds_left = scaled, solver, seconds_left
        self._program = program = structure.lot_bounds(near).ample(structure.program)
        width = len(program.lower)
        self._whole = np.flatnonzero(program.integer)
        # Shortages, and all at a site that makes or stocks goods, take up what rounding has left over.
        labels = structure.labels
        is_slack = np.isin(labels.site, labels.site[labels.role == Role.PIECE]) | (labels.role != Role.FLOW)
        is_slack |= np.diff(program.matrix.indptr) == 1
        self._restricted = np.where(
            promising[:width] | is_slack | np.isinf(program.lower), program.upper, program.lower
        )
        """The upper bounds that a large program keeps for as long as it is feasible."""
        self._near, self._labels, self._is_restricted = near[:width], structure.labels, width >= LARGE_PROGRAM
        self.lower, self.upper = program.lower[self._whole], program.upper[self._whole]
        self._role = structure.labels.role[self._whole]
        self._penalties = _FIRMNESS * penalties_of(program, self._role, near[:width])
        self.first_seconds = 0.0
        """What its first solve took."""
        self._warm: WarmProgram | None = None
        self._misses = np.zeros(0, np.int64)
        """For each added column: its integer's number, plus their count if it lowers that integer."""

    def point(self, values: Floats) -> Floats:
        return self._scaled.point(values)

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        is_held, role = (lower == upper) & (self.lower < self.upper), self._role
        # Pieces give way before what they are made and moved with, and that before the design.
        first = Role.PIECE if (is_held & (role >= Role.PIECE)).any() else Role.SETUP
        is_soft = is_held & (role >= first) & ((lower > 0) | (role >= Role.PIECE))
        for attempt, soft in enumerate((is_soft, is_soft, is_held & (role >= Role.SETUP), is_held)):
            if attempt == 1 and not self._lift_restriction():
                continue
            if (status := self._solved(lower, upper, soft)) is Status.UNKNOWN:
                raise UnsolvedError
            if status is Status.OPTIMAL and self._warm:
                values, misses = np.split(self._warm.values(), [len(self._program.lower)])
                up, down = np.bincount(self._misses, misses, 2 * len(lower)).reshape(2, -1)
                values[self._whole] += up - down
                return Relaxed(-np.inf, values[self._whole], np.zeros(len(lower)), values)
        return None

    def _lift_restriction(self) -> bool:
        was_restricted, self._is_restricted, program = self._is_restricted, False, self._program
        if was_restricted and self._warm:
            self._warm.set_bounds(np.arange(len(program.lower)), program.lower, program.upper)
        return was_restricted

    def _solved(self, lower: Floats, upper: Floats, is_soft: Bools) -> Status:
        program, whole = self._program, self._whole
        held = np.where(is_soft, lower, 0)
        room = np.where(np.tile(is_soft, 2), np.append(self.upper - held, held - self.lower), 0)
        new = np.setdiff1d(np.flatnonzero(room > 0), self._misses, assume_unique=True)
        own, self._misses = new % len(whole), np.append(self._misses, new)
        signs = np.where(new < len(whole), 1.0, -1.0)
        matrix = program.matrix[:, whole[own]].multiply(signs[None]).tocsc()
        costs = self._penalties[own] + signs * program.objective[whole[own]]
        if (seconds := self._seconds_left()) <= 0:
            return Status.UNKNOWN
        if self._warm:
            self._warm.add_columns(matrix, costs, np.zeros(len(new)), room[new])
            is_free = (lower < upper) & self._is_restricted
            self._warm.set_bounds(whole, lower, np.where(is_free, self._restricted[whole], upper))
            count = len(self._misses)
            self._warm.set_bounds(len(program.lower) + np.arange(count), np.zeros(count), room[self._misses])
            return self._warm.solve(seconds)
        least, most = np.pad(program.lower, (0, len(new))), np.append(program.upper, room[new])
        least[whole], most[whole] = lower, upper
        if self._is_restricted:
            width = len(program.lower)
            allotted = _allotted(
                replace(program, lower=least[:width], upper=most[:width]), self._labels, self._near
            )
            self._restricted = np.minimum(self._restricted, allotted)
            most[:width] = np.where((least < most)[:width], self._restricted, most[:width])
        wider = replace(
            program,
            objective=np.append(program.objective, costs),
            lower=least,
            upper=most,
            integer=np.zeros(len(least), bool),
            matrix=hstack([program.matrix, matrix], "csc"),
            implied_upper=most,
        )
        began, self._warm = time.monotonic(), self._solver.warm(wider)
        status = self._warm.solve(seconds)
        self.first_seconds = time.monotonic() - began
        return status


def _allotted(program: Program, labels: Labels, near: Floats) -> Floats:
    """Upper bounds that share out each full vehicle among its products, as the rough values do.

    Products that compete for hundreds of full vehicles make the simplex method ten times as slow.
    """
    entries, values, height = (
        program.matrix.tocoo(),
        near.clip(program.lower, program.upper),
        len(program.row_lower),
    )
    has_vehicle = (
        np.bincount(
            entries.row,
            ((labels.role == Role.VEHICLE) & (program.lower == program.upper))[entries.col],
            height,
        )
        > 0
    )
    is_load = has_vehicle[entries.row] & (labels.role == Role.FLOW)[entries.col] & (entries.data > 0)
    row, column, size = entries.row[is_load], entries.col[is_load], entries.data[is_load]
    load = np.bincount(row, size * values[column], height)
    room = program.row_upper - (program.matrix @ values - load)
    is_full = ((load > 0.97 * room) & (room > 0) & (np.bincount(row, minlength=height) > _FEW_PRODUCTS))[row]
    row, column, size = row[is_full], column[is_full], size[is_full]
    shares = values[column] * room[row] / load[row]
    # Pieces are rounded down, and then up again in order of their remainders while there is room.
    floors = np.where(program.integer[column], np.floor(shares), shares)
    ranked = np.lexsort((floors - shares, row))
    row, column, size, floors = row[ranked], column[ranked], size[ranked], floors[ranked]
    spare = room - np.bincount(row, size * floors, height)
    upper = program.upper.copy()
    np.minimum.at(upper, column, floors + (running_sums(size, row) <= spare[row]) * program.integer[column])
    return np.maximum(upper, program.lower)
