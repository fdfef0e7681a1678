"""Benders' decomposition: a small program of the design, with cuts in place of each scenario's flows.

Each scenario is one number there, its part of the goal. A row across scenarios that needs another number of
them, as a cap on CO2 does beside cost, is left out. That can only lower the bound.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from engine.model.model import Model
from engine.model.scaling import ScaledModel
from engine.search.cuts.variable_bounds import VariableBounds
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.relaxations.recourse import Recourse
from engine.search.safe_bound import safe_bound, usable_duals
from engine.solvers.interface import Program, Solver, Status, UnsolvedError
from engine.solvers.pair import other_than
from schemas.columns.fuzzy import Floats, Ints

_WHOLE = 1e-6
# Of a scenario's number, which is about 100.
_LEAST_VIOLATION = 1e-7
_MOST_ROUNDS = 200
_CUTS_PER_SCENARIO = 25
# Cuts are made this far towards a design that has everything, since those at a shut site say little of it.
_INWARDS = 0.01


class BendersRelaxation(Relaxation):
    """Its columns are the program's shared ones, a number for each scenario, and one that is always 1."""

    def __init__(
        self,
        model: Model,
        scaled: ScaledModel,
        bounds: VariableBounds,
        solver: Solver,
        seconds_left: Callable[[], float],
    ) -> None:
        self._model, self._scaled, self._solver, self.seconds_left = model, scaled, solver, seconds_left
        program, scenario = scaled.program, scaled.labels.scenario
        self._shared = shared = np.flatnonzero(scenario < 0)
        self._design = np.flatnonzero(program.integer[shared])
        self.lower, self.upper = program.lower[shared[self._design]], program.upper[shared[self._design]]
        self.weights = np.abs(program.objective[shared[self._design]]) * scaled.goal_unit
        self._ample = np.where(np.isfinite(self.upper), self.upper, self.lower + 1)

        matrix = program.matrix.tocsr()
        owner = _owners(program, scenario, scaled.row_of[model.height :])
        across = np.flatnonzero(owner < 0)
        rows = matrix[across]
        # Row 0 is the goal, and those after it are the rows that measure it.
        measures = abs(rows[:, shared]) @ ((program.objective != 0) & ~program.integer)[shared] > 0
        whole = vstack([csr_array(program.objective[None]), rows], "csc")
        self._parts: list[Recourse] = []
        factors, fits = [], np.ones(1 + len(across), bool)
        for number in np.unique(scenario[scenario >= 0]):
            columns, own = np.flatnonzero(scenario == number), np.flatnonzero(owner == number)
            costs, factor, is_multiple = _direction(whole[:, columns].tocsr(), np.append(True, measures))
            own_bounds = _bounds_within(bounds, program, columns, design := shared[self._design])
            self._parts.append(
                Recourse(program, own, matrix[own], columns, design, costs, own_bounds, solver)
            )
            factors.append(factor)
            fits &= is_multiple

        self._units = np.ones(len(self._parts))
        first = self._cuts_at(self._ample)
        self._units = np.maximum(np.abs(first[:, -1] + first[:, self._design] @ self._ample), 1) / 100
        by_scenario = np.array(factors).T * self._units
        # A scenario's number may be overstated, which must never help.
        helps = (by_scenario[1:] * np.where(np.isfinite(program.row_lower[across]), -1, 1)[:, None] < 0).any(
            axis=1
        )
        kept = fits[1:] & ~helps
        if not fits[0] or (by_scenario[0] < 0).any():
            raise UnsolvedError
        self.is_whole = bool(kept.all())
        """No row is left out."""
        self._rows = np.hstack([rows[:, shared].toarray(), by_scenario[1:], np.zeros((len(across), 1))])[kept]
        self._row_limits = program.row_lower[across[kept]], program.row_upper[across[kept]]
        self._objective = np.concatenate([program.objective[shared], by_scenario[0], [0]])
        self._lower = np.concatenate(
            [program.lower[shared], [p.least for p in self._parts] / self._units, [1]]
        )
        self._upper = np.concatenate([program.upper[shared], np.full(len(self._parts), np.inf), [1]])
        self._fixed_rows, self._last_used, self._solves = len(self._rows), np.zeros(len(self._parts)), 0
        self._rows = np.vstack([self._rows, self._cuts_at(self._ample)])
        self._warm = solver.warm(self._master())

    def _master(self) -> Program:
        cuts = len(self._rows) - self._fixed_rows
        row_lower, row_upper = (
            np.append(own, np.full(cuts, of_cuts))
            for own, of_cuts in zip(self._row_limits, (-np.inf, 0), strict=True)
        )
        lower, upper, matrix = self._lower, self._upper, csc_array(self._rows)
        return Program(self._objective, lower, upper, lower > upper, matrix, row_lower, row_upper, upper)

    def _cuts_at(self, design: Floats) -> Floats:
        """A row for each scenario, which is at most zero."""
        rows = np.zeros((len(self._parts), len(self._shared) + len(self._parts) + 1))
        for at, (part, unit) in enumerate(zip(self._parts, self._units, strict=True)):
            constant, slopes = part.cut_at(design, self.seconds_left)
            # Dust among coefficients ruins a solver's scaling. It goes into the constant, at its least.
            least = np.where(slopes > 0, self.lower, self.upper)
            is_dust = (np.abs(slopes) < 1e-7 * unit) & np.isfinite(least)
            constant += float(slopes[is_dust] @ least[is_dust])
            slopes[is_dust | (np.abs(slopes) < 1e-12 * unit)] = 0
            rows[at, self._design], rows[at, -1] = slopes / unit, constant / unit
            rows[at, len(self._shared) + at] = -1
        return rows

    def _add(self, cuts: Floats, values: Floats) -> bool:
        """Those that `values` break. False if there is none."""
        cuts = cuts[cuts @ values > _LEAST_VIOLATION * np.maximum(np.abs(cuts) @ np.abs(values) / 100, 1)]
        if not len(cuts):
            return False
        most = _CUTS_PER_SCENARIO * len(self._parts)
        if len(self._last_used) > 2 * most:
            stale = np.sort(np.argsort(self._last_used, kind="stable")[:-most])
            stale = stale[self._last_used[stale] < self._solves]
            self._warm.delete_rows(self._fixed_rows + stale)
            self._rows = np.delete(self._rows, self._fixed_rows + stale, axis=0)
            self._last_used = np.delete(self._last_used, stale)
        self._warm.add_rows(csr_array(cuts))
        self._rows = np.vstack([self._rows, cuts])
        self._last_used = np.append(self._last_used, np.full(len(cuts), self._solves))
        return True

    def _solved(self) -> tuple[Relaxed, Floats] | None:
        """By the cuts that there are. It takes both solvers to call that infeasible."""
        status = self._warm.solve(self.seconds_left()) if self.seconds_left() > 0 else Status.UNKNOWN
        if status is not Status.OPTIMAL and self.seconds_left() > 0:
            self._solver = other_than(self._solver)
            self._warm = self._solver.warm(self._master())
            status = self._warm.solve(self.seconds_left())
        if status is Status.INFEASIBLE and np.isfinite(self.upper).all():
            return None
        if status is not Status.OPTIMAL:
            raise UnsolvedError
        master, values, unit = self._master(), self._warm.values(), self._scaled.goal_unit
        duals = usable_duals(master, self._warm.duals())
        # Dust on a row that measures another goal would put an endless price on its free columns.
        duals[np.abs(duals) < 1e-12 * np.abs(duals).max()] = 0
        reduced = master.objective - duals @ self._rows
        self._solves += 1
        self._last_used[duals[self._fixed_rows :] != 0] = self._solves
        bound = unit * safe_bound(master, duals, reduced, master.lower, master.upper)
        design = values[self._design].clip(master.lower[self._design], master.upper[self._design])
        return Relaxed(bound, design, unit * reduced[self._design], values), values

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        """A design that looks whole gets as many rounds as it takes."""
        self._lower[self._design], self._upper[self._design] = lower, upper
        self._warm.set_bounds(self._design, lower, upper)
        for done in range(_MOST_ROUNDS):
            if not (found := self._solved()):
                return None
            relaxed, values = found
            if relaxed.bound >= cutoff:
                return relaxed._replace(values=None)
            design = relaxed.choices
            is_whole = np.abs(design - design.round()).max() <= _WHOLE
            if not is_whole and done >= max(rounds, 1):
                return relaxed
            if self._add(self._cuts_at(design + _INWARDS * (self._ample - design)), values):
                continue
            if not is_whole:
                return relaxed
            if not self._add(self._cuts_at(design.round()), values):
                return relaxed._replace(values=self._whole_point(values))
        raise UnsolvedError

    def tighten(self) -> Relaxed | None:
        """Cuts from the inside outwards (Ben-Ameur and Neto), which takes far fewer than at each optimum."""
        inside, best, stalls = self._ample, -np.inf, 0
        while stalls < 3 and (found := self._solved()):
            relaxed, values = found
            stalls = 0 if relaxed.bound > best + 1e-4 * abs(relaxed.bound) else stalls + 1
            inside, best = (inside + relaxed.choices) / 2, max(best, relaxed.bound)
            self._add(self._cuts_at(0.3 * relaxed.choices + 0.7 * inside), values)
        return self.solve(self.lower, self.upper, rounds=5)

    def _whole_point(self, values: Floats) -> Floats:
        point = np.zeros(len(self._scaled.program.lower))
        point[self._shared] = values[: len(self._shared)]
        for part in self._parts:
            point[part.columns] = part.values()
        return point

    def point(self, values: Floats) -> Floats:
        """Of a whole design, which stays as it is: a row that was left out may need what looks unused."""
        model, point = self._model, self._scaled.point(values)
        point = np.where(model.integer, point.round(), point).clip(model.lower, model.upper)
        tidied = model.tidy(point)
        return tidied if (tidied == point)[model.integer].all() else point


def _owners(program: Program, scenario: Ints, caps: Ints) -> Ints:
    """For each row, the one scenario that it is of, or -1."""
    entries = program.matrix.tocoo()
    of = np.where(program.integer, -1, np.where(scenario < 0, -2, scenario))[entries.col]
    most, least = np.full(len(program.row_lower), -1), np.full(len(program.row_lower), scenario.max())
    np.maximum.at(most, entries.row, of)
    np.minimum.at(least, entries.row[of != -1], of[of != -1])
    most[caps[caps >= 0]] = -1
    return np.where(most == least, most, -1)


def _direction(rows: csr_array, may_lead: np.ndarray) -> tuple[Floats, Floats, np.ndarray]:
    """A scenario's part of the goal; each row as a multiple of that; and whether it is one."""
    used = np.flatnonzero(np.diff(rows.indptr))
    if not may_lead[used].any():
        raise UnsolvedError
    dense = rows[used].toarray()
    costs = dense[may_lead[used].argmax()]
    factors, fits = np.zeros(rows.shape[0]), np.ones(rows.shape[0], bool)
    factors[used] = dense @ costs / (costs @ costs)
    fits[used] = np.isclose(dense, factors[used, None] * costs, rtol=1e-12, atol=0).all(axis=1)
    return costs, factors, fits


def _bounds_within(bounds: VariableBounds, program: Program, columns: Ints, design: Ints) -> VariableBounds:
    """In order of their columns."""
    is_own = np.zeros(len(program.lower), bool)
    is_own[columns] = program.lower[columns] == 0
    own = np.flatnonzero(is_own[bounds.column])
    own = own[np.argsort(bounds.column[own], kind="stable")]
    switch, column = np.searchsorted(design, bounds.switch[own]), np.searchsorted(columns, bounds.column[own])
    return VariableBounds(switch, column, bounds.most[own])
