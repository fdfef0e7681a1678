"""The relaxation on a warm simplex solver, by column-and-row generation: it holds only what it has needed."""

import copy
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array, vstack

from engine.model.scaling import ScaledModel
from engine.model.strain import Strain
from engine.search.relaxations.cardinality import with_cardinalities
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.safe_bound import safe_bound, usable_duals
from engine.search.structure import Structure
from engine.solvers.interface import Program, Solver, Status, UnsolvedError, WarmProgram
from engine.solvers.pair import other_than
from schemas.columns.fuzzy import Floats, Ints

_SMALLEST_TO_SIFT = 5000
_COLUMNS_PER_ROW = 4
_FEWEST_COLUMNS = 100
_BROKEN = 0.05


class SimplexRelaxation(Relaxation):
    def __init__(
        self,
        scaled: ScaledModel,
        structure: Structure,
        solver: Solver,
        seconds_left: Callable[[], float],
        strain: Strain,
        promising: Ints | None = None,
        has_cardinalities: bool = True,
    ) -> None:
        """Bounds are worked out from the duals. Under wide ratios, infeasibility takes both solvers."""
        self.scaled, self.seconds_left, self._base = scaled, seconds_left, structure.program
        self._bounds = bounds = structure.variable_bounds
        self.program = program = (
            with_cardinalities(self._base, structure.labels, bounds.switches)
            if has_cardinalities
            else self._base
        )
        self.whole = np.flatnonzero(program.integer)
        self.cardinalities = np.flatnonzero(self.whole >= len(scaled.program.lower))
        self.lower, self.upper = program.lower[self.whole], program.upper[self.whole]
        self.weights = np.abs(program.objective[self.whole]) * scaled.goal_unit
        self.weights[self.cardinalities] = 3 * self.weights.max(initial=0)
        self._solver, self._strain = solver, strain
        self._transposed, self._objective = program.matrix.T, program.objective
        self._load(promising)

    def _load(self, promising: Ints | None) -> None:
        program = self.program
        self._lower, self._upper = program.lower.copy(), program.upper.copy()
        self._full: WarmProgram | None = None
        """All columns and no cuts: it shows which columns an infeasible selection lacks."""
        self._held_cuts = np.zeros(0, np.int64)
        self._layout = object()
        """The same for as long as no row or column loses its place."""
        width = len(program.lower)
        self.columns = np.arange(width)
        height = len(program.row_lower)
        # With no more columns than rows, to find the promising ones is to solve the whole.
        if width >= min(_SMALLEST_TO_SIFT, 10 * height) and (promising is not None or width > 1.2 * height):
            wanted = program.lower != 0
            wanted[self._bounds.switches] = wanted[self.whole[self.cardinalities]] = True
            wanted[self._promising() if promising is None else promising] = True
            self.columns = np.flatnonzero(wanted)
        self._place = np.full(width, -1)
        self._place[self.columns] = np.arange(len(self.columns))
        self._linear = self._solver.warm(program.selected(self.columns))

    def point(self, values: Floats) -> Floats:
        return self.scaled.point(values)

    def ranks(self) -> Ints:
        """For rounding. Switches with a charge go first, and the rest often follow by themselves."""
        ranks: Ints = -2 * np.isin(self.whole, self._bounds.switches) - (
            self.program.objective[self.whole] != 0
        )
        ranks[self.cardinalities] = 1
        return ranks

    def bookmark(self) -> object:
        return self._layout, self._linear.bookmark()

    def return_to(self, bookmark: object) -> None:
        if isinstance(bookmark, tuple) and bookmark[0] is self._layout:
            bookmark[1]()

    def copy(self) -> Callable[[], Relaxation]:
        other, columns, held = copy.copy(self), self.columns, self._held_cuts

        def make() -> Relaxation:
            other._load(columns)
            other._add_cuts(held)
            other.seconds_left = lambda: self.seconds_left()
            return other

        return make

    def tightened(self) -> Program:
        """The whole program, with the cuts that are held and without the cardinality variables."""
        program, count = self._base, len(self._held_cuts)
        width = len(program.lower)
        return replace(
            program,
            matrix=csc_array(
                vstack([program.matrix, self._bounds.rows(self._held_cuts, np.arange(width), width)])
            ),
            row_lower=np.append(program.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(program.row_upper, np.zeros(count)),
        )

    def aim_at(self, objective: Floats) -> None:
        self._objective = np.pad(objective, (0, len(self.cardinalities)))
        self._linear.set_objective(self._objective[self.columns])

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        self._set_bounds(lower, upper)
        while self._is_feasible():
            values = np.zeros(len(self._place))
            values[self.columns] = self._linear.values()
            values = np.clip(values, self._lower, self._upper)
            (bound, costs, lacking), unit = self._priced(), self.scaled.goal_unit
            broken = self._held_cuts[:0]
            if rounds and bound * unit < cutoff:
                broken = np.setdiff1d(
                    self._bounds.broken_by(values, _BROKEN), self._held_cuts, assume_unique=True
                )
            if bound * unit >= cutoff or not (len(lacking) or len(broken)):
                return Relaxed(bound * unit, values[self.whole], costs[self.whole] * unit, values)
            self._add_columns(lacking)
            self._add_cuts(broken)
            rounds -= bool(len(broken))
        return Relaxed.unknown(lower) if self._strain.is_beyond_solvers else None

    def drop_cuts(self, slack_at: Floats | None = None) -> None:
        """All of them, or those that do not bind at some values."""
        held, bounds = self._held_cuts, self._bounds
        dropped = np.ones(len(held), bool)
        if slack_at is not None:
            dropped = slack_at[bounds.switch[held]] - slack_at[bounds.column[held]] / bounds.most[held] > 1e-6
        if dropped.any():
            self._linear.delete_rows(len(self.program.row_lower) + np.flatnonzero(dropped))
            self._held_cuts, self._layout = held[~dropped], object()

    def _set_bounds(self, lower: Floats, upper: Floats) -> None:
        changed = self.whole[(lower != self._lower[self.whole]) | (upper != self._upper[self.whole])]
        self._lower[self.whole], self._upper[self.whole] = lower, upper
        held = changed[self._place[changed] >= 0]
        self._linear.set_bounds(self._place[held], self._lower[held], self._upper[held])
        self._add_columns(changed[self._lower[changed] != 0])

    def _solved(self, linear: WarmProgram) -> bool:
        seconds = self.seconds_left()
        if seconds <= 0 or (status := linear.solve(seconds)) is Status.UNKNOWN:
            raise UnsolvedError
        return status is Status.OPTIMAL

    def _is_feasible(self) -> bool:
        while not self._solved(self._linear):
            is_whole = len(self.columns) == len(self._place)
            if is_whole or (full := self._solved_in_full()) is None:
                if self._strain.is_wide and not self._strain.is_beyond_solvers:
                    self.confirm_infeasible()
                return False
            needed = np.flatnonzero((full.values() != 0) & (self._place < 0))
            if not len(needed):
                # The cuts stand in the way, so the selection doubles.
                absent = np.flatnonzero(self._place < 0)
                needed = absent[np.argsort(full.reduced_costs()[absent], kind="stable")[: len(self.columns)]]
            self._add_columns(needed)
        return True

    def confirm_infeasible(self) -> None:
        """Raises UnsolvedError unless the other solver finds the last solve infeasible too."""
        program, width = replace(self.program, lower=self._lower, upper=self._upper), len(self._place)
        check = other_than(self._solver).warm(program)
        check.add_rows(self._bounds.rows(self._held_cuts, np.arange(width), width))
        if self._solved(check):
            raise UnsolvedError

    def _solved_in_full(self) -> WarmProgram | None:
        full = self._full = self._full or self._solver.warm(self.program)
        full.set_bounds(self.whole, self._lower[self.whole], self._upper[self.whole])
        return full if self._solved(full) else None

    def _promising(self) -> Ints:
        if (full := self._solved_in_full()) is None:
            return np.zeros(0, np.int64)
        cheapest = self._least_in_each_row(np.arange(len(self._lower)), full.reduced_costs())
        return np.union1d(cheapest, np.flatnonzero(full.values()))

    def _least_in_each_row(self, among: Ints, costs: Floats) -> Ints:
        ranked = among[np.argsort(costs[among], kind="stable")]
        rows = self.program.matrix[:, ranked].tocsr()
        rank = np.arange(rows.nnz) - np.repeat(rows.indptr[:-1], np.diff(rows.indptr))
        least: Ints = np.union1d(ranked[rows.indices[rank < _COLUMNS_PER_ROW]], ranked[:_FEWEST_COLUMNS])
        return least

    def _priced(self) -> tuple[float, Floats, Ints]:
        """The bound, all reduced costs, and the best of the absent columns that would lower the objective."""
        linear, program, bounds = self._linear, self.program, self._bounds
        duals, cut_duals = np.split(linear.duals(), [len(program.row_lower)])
        duals, held, upper = usable_duals(program, duals), self._held_cuts, self._upper.copy()
        upper[bounds.column[upper[bounds.switch] == 0]] = 0
        costs, paid = self._objective - self._transposed @ duals, np.minimum(cut_duals, 0)
        costs -= np.bincount(bounds.column[held], paid, len(costs))
        costs += np.bincount(bounds.switch[held], paid * bounds.most[held], len(costs))
        lacking = np.flatnonzero((costs < -1e-7) & (self._place < 0) & (upper > 0))
        bound = safe_bound(program, duals, costs, self._lower, upper)
        # The solver's own figure has fewer rounding errors, and counts where ours bears it out.
        if (
            not self._strain.is_wide
            and not len(lacking)
            and abs(linear.objective() - bound) <= 1e-9 * abs(bound)
        ):
            bound = linear.objective()
        best = self._least_in_each_row(lacking, costs) if len(lacking) > _FEWEST_COLUMNS else lacking
        return bound, costs, best

    def _add_columns(self, columns: Ints) -> None:
        new = columns[self._place[columns] < 0]
        if len(new):
            self._place[new] = len(self.columns) + np.arange(len(new))
            self.columns = np.append(self.columns, new)
            self._linear.add_columns(
                self.program.matrix[:, new], self._objective[new], self._lower[new], self._upper[new]
            )

    def _add_cuts(self, chosen: Ints) -> None:
        if len(chosen):
            self._linear.add_rows(self._bounds.rows(chosen, self._place, len(self.columns)))
            self._held_cuts = np.append(self._held_cuts, chosen)
