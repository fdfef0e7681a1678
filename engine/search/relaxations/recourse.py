"""One scenario's flows under a given design, and the cut that they put on all designs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array, hstack

from engine.search.cuts.variable_bounds import VariableBounds
from engine.search.safe_bound import safe_bound, usable_duals
from engine.solvers.interface import Program, Solver, Status, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

# In dearest columns. A row may be broken at this price, so that every design has an answer.
_PENALTY = 300


class Cut(NamedTuple):
    """cost >= constant + slopes · design"""

    constant: float
    slopes: Floats


class Recourse:
    """Its variable upper bounds are plain bounds on its columns, which cost a solver nothing."""

    def __init__(
        self,
        whole: Program,
        rows: Ints,
        own: csr_array,
        columns: Ints,
        design: Ints,
        costs: Floats,
        bounds: VariableBounds,
        solver: Solver,
    ) -> None:
        """`own` is the whole matrix at `rows`. `bounds` are numbered by `design` and `columns`."""
        self.columns, self._bounds = columns, bounds
        self._by_design, matrix = own[:, design], own[:, columns].tocsc()
        self._row_lower, self._row_upper = whole.row_lower[rows], whole.row_upper[rows]
        lower = whole.lower[columns]
        at_rest, moves = matrix @ lower, self._by_design
        is_short = (at_rest < self._row_lower) | (
            np.isfinite(self._row_lower) & ((moves < 0).sum(axis=1) > 0)
        )
        is_over = (at_rest > self._row_upper) | (np.isfinite(self._row_upper) & ((moves > 0).sum(axis=1) > 0))
        eased = np.concatenate([np.flatnonzero(is_short), np.flatnonzero(is_over)])
        signs = np.repeat([1.0, -1.0], [is_short.sum(), is_over.sum()])
        easing = csc_array((signs, (eased, np.arange(len(eased)))), (len(rows), len(eased)))

        def widened(values: Floats, by: float) -> Floats:
            return np.append(values, np.full(len(eased), by))

        # No plan breaks a row, so for the cut those columns are zero.
        self._program = Program(
            widened(costs, _PENALTY * np.abs(costs).max()),
            widened(lower, 0),
            widened(whole.upper[columns], np.inf),
            np.zeros(len(columns) + len(eased), bool),
            hstack([matrix, easing], "csc"),
            self._row_lower,
            self._row_upper,
            widened(whole.implied_upper[columns], 0),
        )
        used = costs != 0
        cheapest = np.where(costs > 0, lower, whole.implied_upper[columns])
        self.least = float(costs[used] @ cheapest[used])
        """Under any design."""
        self._transposed = self._program.matrix.T
        self._bounded, self._first_bound = np.unique(bounds.column, return_index=True)
        self._warm = solver.warm(self._program)

    def cut_at(self, design: Floats, seconds_left: Callable[[], float]) -> Cut:
        program, bounds, warm, bounded = self._program, self._bounds, self._warm, self._bounded
        room, upper, shift = (
            bounds.most * design[bounds.switch],
            program.upper.copy(),
            self._by_design @ design,
        )
        if len(bounded):
            upper[bounded] = np.minimum(upper[bounded], np.minimum.reduceat(room, self._first_bound))
        warm.set_bounds(bounded, program.lower[bounded], upper[bounded])
        warm.set_row_bounds(np.arange(len(shift)), self._row_lower - shift, self._row_upper - shift)
        if seconds_left() <= 0 or warm.solve(seconds_left()) is not Status.OPTIMAL:
            raise UnsolvedError

        duals = usable_duals(program, warm.duals())
        reduced = program.objective - self._transposed @ duals
        held = np.flatnonzero((reduced[bounds.column] < 0) & (room <= upper[bounds.column]))
        held = held[np.diff(bounds.column[held], prepend=-1) > 0]
        slopes = np.bincount(
            bounds.switch[held], reduced[bounds.column[held]] * bounds.most[held], len(design)
        )
        reduced[bounds.column[held]] = 0
        constant = safe_bound(program, duals, reduced, program.lower, program.upper)
        if not np.isfinite(constant):
            raise UnsolvedError
        return Cut(constant, slopes - duals @ self._by_design)

    def values(self) -> Floats:
        """Of its last design."""
        return self._warm.values()[: len(self.columns)]
