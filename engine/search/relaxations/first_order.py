"""The relaxation with all its cuts, solved roughly by a first-order method.

Cuts slow the simplex method down a hundredfold on a large plan, and this method hardly at all. Its bound is
worked out from its duals, so it holds however rough they are.
"""

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import Self

import numpy as np
from scipy.sparse import csr_array, vstack

from engine.model.labels import Labels, Role
from engine.model.model import Model
from engine.model.scaling import ScaledModel
from engine.search.cuts.lot_sizing import LotSizing
from engine.search.relaxations.interface import DeadEndError, Relaxation, Relaxed, penalties_of
from engine.search.safe_bound import bound_from_rough_duals, proves_infeasible
from engine.search.structure import Structure, numbered
from engine.solvers.interface import Program, UnsolvedError
from engine.solvers.pdhg import Iterate, Pdhg, shaken
from schemas.columns.fuzzy import Bools, Floats, Ints

_VIOLATION = 0.02
_ROUGHEST_IN_A_DIVE = 0.04
_DIVERGED = 100
# Cuts that are separated from rougher values than these are mostly of no use.
_ROUGHEST_FOR_LOT_CUTS = 3e-3


class FirstOrderRelaxation(Relaxation):
    """Its columns are the program's, and then those that the lot-sizing cuts need."""

    tolerance = 0.015
    is_exact = False
    _is_firm = False

    def __init__(self, model: Model, scaled: ScaledModel, structure: Structure) -> None:
        self.scaled, self._structure = scaled, structure
        self.lot_sizing = lots = LotSizing(model, scaled, structure.program) if model.lots else None
        self.program: Program = lots.program if lots else structure.program
        self.labels = Labels.joined([structure.labels, lots.labels]) if lots else structure.labels
        self.whole = np.flatnonzero(self.program.integer)
        self._role = self.labels.role[self.whole]
        self.lower, self.upper = self.program.lower[self.whole], self.program.upper[self.whole]
        self.weights = np.abs(self.program.objective[self.whole]) * scaled.goal_unit
        self.seconds_left: Callable[[], float] = lambda: np.inf
        self.precision, self.most_iterations, self.error = 1e-3, 1000.0, np.inf
        """What a solve aims at, what it may take, and what the last one reached."""

        self.first_cut, matrix = len(self.program.row_lower), self.program.matrix.tocsr()
        kinds = np.pad(
            structure.row_kinds, (0, self.first_cut - len(structure.row_kinds)), constant_values=-99
        )
        self._groups = (
            numbered(self.labels.kind, self.labels.product),
            numbered(kinds, self._products(matrix)),
        )
        self._has_bound = np.zeros(len(structure.variable_bounds.switch), bool)
        self._held = self.lower, self.upper
        self._penalties = np.zeros(len(self.whole))
        self.iterate = Iterate.first(self.program)
        if lots:
            self._add_cuts(lots.first_cuts())
            self.iterate = Iterate.first(self.program)

    def branch(self, precision: float, most_iterations: float, seconds_left: Callable[[], float]) -> Self:
        """Another that goes on from here, and leaves this one as it is."""
        other = copy.copy(self)
        other.precision, other.most_iterations, other.seconds_left = precision, most_iterations, seconds_left
        other.upper = self.upper.copy()
        return other

    def for_diving(self) -> Self:
        """From now on it is elastic and has guessed bounds on lots, and so gives no bound."""
        self.is_elastic = True
        self._lot_bounds = self._structure.lot_bounds(self.iterate.values)
        return self

    def past_setups(self) -> None:
        """From now on no set-up that is held at zero may rise, so the cuts that do not bind can go."""
        is_idle = (self.iterate.duals == 0) & (np.arange(len(self.iterate.duals)) >= self.first_cut)
        self.program = replace(self.program, row_upper=np.where(is_idle, np.inf, self.program.row_upper))
        self._is_firm = True

    def point(self, values: Floats) -> Floats:
        return self.scaled.point(values)

    def bookmark(self) -> object:
        return self.iterate

    def return_to(self, bookmark: object) -> None:
        if isinstance(bookmark, Iterate):
            known = len(bookmark.duals)
            self.iterate = bookmark._replace(
                duals=np.pad(bookmark.duals, (0, len(self.iterate.duals) - known)),
                dual_moves=np.append(bookmark.dual_moves, self.iterate.dual_moves[known:]),
            )

    @property
    def promising(self) -> Bools:
        """The columns that are in use, or whose reduced cost is small beside the prices that make it up."""
        program, (values, duals, _, dual_moves) = self.program, self.iterate
        margin = abs(program.matrix).T @ (0.005 * np.abs(duals) + dual_moves)
        return np.asarray((values > program.lower) | (program.objective - program.matrix.T @ duals <= margin))

    def with_binding_cuts(self) -> Program:
        """For a solver that works by the simplex method, and pays for each row."""
        program, duals = self.program, self.iterate.duals
        kept = np.flatnonzero((duals != 0) | (np.arange(len(duals)) < self.first_cut))
        return replace(
            program, **{name: getattr(program, name)[kept] for name in ("matrix", "row_lower", "row_upper")}
        )

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        """Each round begins with the cuts that the last values break."""
        if not (np.array_equal(lower, self._held[0]) and np.array_equal(upper, self._held[1])):
            self._move_into(lower, upper)
        for _ in range(max(rounds, 1)):
            if rounds:
                self._separate()
            program = self._iterated(lower, upper)
        if self.is_elastic:
            choices = self._worthwhile(lower, upper)
            return Relaxed(-np.inf, choices, np.zeros(len(lower)), self.iterate.values)
        values, duals, _, _ = self.iterate
        if self.error > self.precision and proves_infeasible(program, duals, values):
            return None
        bound = self.scaled.goal_unit * bound_from_rough_duals(program, duals, values)
        return Relaxed(bound, values[self.whole], np.zeros(len(lower)), values)

    def _iterated(self, lower: Floats, upper: Floats) -> Program:
        if self.seconds_left() <= 0:
            raise UnsolvedError
        program, targets, penalties = self._within(lower, upper)
        method = Pdhg(program, self.iterate, self._groups, targets, penalties)
        method.solve(self.precision, self.most_iterations, lambda: self.seconds_left() <= 0)
        if self.is_elastic:
            # A rounding that does not fit shows only once the duals have grown.
            method.solve(_ROUGHEST_IN_A_DIVE, 3 * self.most_iterations, lambda: self.seconds_left() <= 0)
            if method.error > _DIVERGED:
                raise DeadEndError
        self.iterate, self.error = method.iterate, method.error
        return program

    def _worthwhile(self, lower: Floats, upper: Floats) -> Floats:
        """The integers' values, with a rise past a target only where it gains what a whole unit costs.

        As in slope scaling, a smaller rise has that cost spread over it, and the program is solved again.
        """
        for tries_left in reversed(range(1 + (self.precision < 0.01))):
            choices, prices = self.iterate.values[self.whole], self._prices()
            rise = np.where((lower == upper) & (choices > upper + self.tolerance), choices - upper, np.inf)
            is_slight = (rise * self._penalties.clip(1e-30) < prices) & (rise < 0.9)
            if not (tries_left and is_slight.any()):
                break
            self._penalties = np.where(is_slight, 1.5 * prices / rise, self._penalties)
            self._iterated(lower, upper)
        return np.where(is_slight, upper, choices)

    def _move_into(self, lower: Floats, upper: Floats) -> None:
        is_new, whole = (lower != self._held[0]) | (upper != self._held[1]), self.whole
        if self.is_elastic:
            usual = penalties_of(self.program, self._role, self.iterate.values)
            # One that has missed its target before is held to the next one more firmly.
            # Where two choices of design conflict, the later one gives way.
            earlier = np.where((self._role == Role.DESIGN) & (self._penalties > 0), 5 * usual, 0)
            self._penalties = np.maximum(self._penalties * (1 + is_new), np.where(is_new, usual, earlier))
        values, duals, moves, dual_moves = shaken(self.iterate, self._groups, 0.02)
        values, jumps = values.copy(), (values[whole].clip(lower, upper) - values[whole]) * is_new
        values[whole] += jumps
        moves[whole] = np.maximum(moves[whole], np.abs(jumps))
        self.iterate, self._held = Iterate(values, duals, moves, dual_moves), (lower.copy(), upper.copy())

    def _within(self, lower: Floats, upper: Floats) -> tuple[Program, Floats, Floats]:
        """The program under these bounds, and the targets and penalties that stand for elastic ones."""
        program, whole, role = self.program, self.whole, self._role
        targets, penalties = np.zeros((2, len(program.lower)))
        is_held = (lower == upper) & (program.lower < program.upper)[whole]
        if self.is_elastic:
            is_set_up = np.zeros(len(targets), bool)
            is_set_up[whole] = lower > 0
            program = self._lot_bounds.usual(program, is_set_up)
        if self.is_elastic and is_held.any():
            # A design that has been built on is firm, so that all behind its closed sites drops out.
            is_soft = is_held & ((role > Role.ASSIGNMENT) | (self._role == self._role[is_held].max()))
            if self._is_firm:
                is_soft &= (role > Role.SETUP) | (lower > 0)
                is_soft &= (role == Role.VEHICLE) | ~is_held[role == Role.BATCH].any()
            targets[whole], penalties[whole] = lower, self._penalties * is_soft
            lower, upper = np.where(is_soft, self.lower, lower), np.where(is_soft, self.upper, upper)
        least, most, bounds = program.lower.copy(), program.upper.copy(), self._structure.variable_bounds
        least[whole], most[whole] = lower, upper
        most[bounds.column[most[bounds.switch] == 0]] = 0
        return replace(program, lower=np.minimum(least, most), upper=most), targets, penalties

    def _prices(self) -> Floats:
        """Of a unit of each integer: its cost, and what it takes of scarce hours."""
        taken = self.program.matrix[:, self.whole].multiply(-self.iterate.duals[:, None])
        return np.asarray(self.program.objective[self.whole] + taken.maximum(0).sum(axis=0))

    def _separate(self) -> None:
        bounds, values, width = self._structure.variable_bounds, self.iterate.values, len(self.program.lower)
        broken = bounds.broken_by(values, _VIOLATION)
        broken = broken[~self._has_bound[broken]]
        self._has_bound = self._has_bound.copy()
        self._has_bound[broken] = True
        self._add_cuts(bounds.rows(broken, np.arange(width), width))
        if self.lot_sizing and not self.is_elastic and self.error < _ROUGHEST_FOR_LOT_CUTS:
            self._add_cuts(self.lot_sizing.broken_by(values, _VIOLATION))

    def _add_cuts(self, rows: csr_array) -> None:
        if not (count := rows.shape[0]):
            return
        program, (_, duals, moves, dual_moves), sizes = self.program, self.iterate, abs(rows)
        self.program = replace(
            program,
            matrix=vstack([program.matrix.tocsr(), rows], "csr").tocsc(),
            row_lower=np.append(program.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(program.row_upper, np.zeros(count)),
        )
        # A new dual is expected to move its columns' reduced costs about as far as the others do.
        moves = moves * (program.lower < program.upper)
        pull = sizes.sign() @ (moves * (abs(program.matrix).T @ dual_moves)) / np.diff(rows.indptr).clip(1)
        own_moves = (pull / (sizes @ moves + 1e-30)).clip(1e-12)
        self.iterate = self.iterate._replace(
            duals=np.pad(duals, (0, count)), dual_moves=np.append(dual_moves, own_moves)
        )
        of_columns, of_rows = self._groups
        self._groups = of_columns, np.append(of_rows, of_rows.max(initial=0) + 2 + self._products(rows))

    def _products(self, rows: csr_array) -> Ints:
        product = np.full(rows.shape[0], -1)
        np.maximum.at(
            product,
            np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr)),
            self.labels.product[rows.indices],
        )
        return product
