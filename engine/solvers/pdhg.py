"""A first-order method for large linear programs: restarted Halpern PDHG (Lu and Yang, 2024).

An iteration costs two products with the matrix, and a few thousand give three or four digits. It is ours and
not HiGHS's PDLP for two reasons. It goes on from where it was after bounds or rows have changed. And at each
restart it fits every step size to how far that value has just moved, which on supply networks saves most of
the iterations. Its values are approximate: they guide a search, and prove nothing by themselves.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from engine.solvers.interface import Program, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

_BATCH = 20
# Of a value. Smaller steps would be lost in single precision.
_FINEST_MOVE = 1e-4
_WARM_ITERATIONS = 160
_LEAST_WEIGHT = 0.01
_TINY, _VAST = 1e-30, 1e17


class Iterate(NamedTuple):
    """Where the method stands, and how far it expects each value and each dual to move."""

    values: Floats
    duals: Floats
    moves: Floats
    dual_moves: Floats

    @classmethod
    def first(cls, program: Program) -> "Iterate":
        widths = np.minimum(program.upper, program.implied_upper) - program.lower
        finite = widths[(widths > 0) & ~program.integer & np.isfinite(widths)]
        moves = np.minimum(widths, max(np.median(finite) if len(finite) else 1, 1))
        costs, entries = np.abs(program.objective * moves), np.bincount(program.matrix.indices)
        reach = (abs(program.matrix) @ moves) / np.pad(
            entries, (0, len(program.row_lower) - len(entries))
        ).clip(1)
        dual_moves = (np.median(costs[costs > 0]) if costs.any() else 1) / np.where(reach > 0, reach, 1)
        return cls(np.clip(0, program.lower, program.upper), np.zeros(len(reach)), moves + 1e-9, dual_moves)


class Pdhg:
    def __init__(
        self, program: Program, start: Iterate, groups: tuple[Ints, Ints], targets: Floats, penalties: Floats
    ) -> None:
        """Columns, or rows, of one group are of about the same size, such as the stocks of one product.

        A column pays its penalty for each unit by which it misses its target.
        """
        lower, upper = program.lower, np.minimum(program.upper, program.implied_upper)
        self._start = start._replace(values=np.clip(start.values, lower, upper))
        self._columns = columns = np.flatnonzero(lower < upper)
        matrix, fixed = program.matrix[:, columns].tocsr(), np.where(lower < upper, 0, lower)
        shift, self._constant = program.matrix @ fixed, float(program.objective @ fixed)
        least, most = program.row_lower - shift, program.row_upper - shift
        self._lower, self._upper = _single(lower[columns]), _single(upper[columns])
        self._rows = rows = _rows_that_can_bind(matrix, lower[columns], upper[columns], least, most)
        matrix = matrix[rows]
        places = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
        self._matrix = csr_array((_single(matrix.data), *places), matrix.shape)
        self._transposed, self._sizes = self._matrix.T.tocsr(), abs(self._matrix)
        self._pattern = self._sizes.sign()
        self._costs, self._least, self._most = map(
            _single, (program.objective[columns], least[rows], most[rows])
        )
        self._targets, self._penalties = _single(targets[columns]), _single(penalties[columns])
        self._groups = groups[0][columns], groups[1][rows]
        values, duals, moves, dual_moves = self._start
        self._now = Iterate(_single(values[columns]), _single(duals[rows]), moves[columns], dual_moves[rows])
        self.iterations = 0
        # Steps that are fitted anew every few iterations find their size quickly, but can then diverge.
        self._head_start = _WARM_ITERATIONS * bool(duals.any())
        self.error = np.inf if len(columns) else 0.0
        """An estimate of how far the objective is off, as a share of it."""

    @property
    def iterate(self) -> Iterate:
        """Of all the program's columns and rows."""
        whole = Iterate(*(each.copy() for each in self._start))
        whole.duals[:] = 0
        for each, own, places in zip(whole, self._now, (self._columns, self._rows) * 2, strict=True):
            each[places] = own
        return whole

    def solve(self, precision: float, most_iterations: float, is_over: Callable[[], bool]) -> None:
        end = self.iterations + most_iterations
        while self.error > precision and self.iterations < end and not is_over():
            before = self._now = self._awakened(_LEAST_WEIGHT * (1 if self.iterations else 10))
            with np.errstate(all="ignore"):
                values, duals = self._until_restart(end, is_over)
                if not (np.isfinite(values).all() and np.isfinite(duals).all()):
                    raise UnsolvedError
                moves = _fitted(before.moves, before.values, values, self._groups[0])
                dual_moves = _fitted(before.dual_moves, before.duals, duals, self._groups[1])
                self._now = Iterate(values, duals, moves, dual_moves)
                self.error = self._error()

    def _awakened(self, share: float) -> Iterate:
        """A column that has long stood still, such as a shortage, must not be too slow once it is needed.

        So each column and each row keeps at least this share of the weight that its neighbours have.
        """
        values, duals, moves, dual_moves = self._now
        of_rows, of_columns = self._sizes @ moves, self._sizes.T @ dual_moves
        around_columns = self._pattern.T @ (of_rows * dual_moves / np.diff(self._matrix.indptr))
        around_rows = self._pattern @ (of_columns * moves / np.diff(self._transposed.indptr).clip(1))
        moves = np.maximum(
            moves, np.minimum(share * around_columns / (of_columns + 1e-30), self._upper - self._lower)
        )
        return Iterate(values, duals, moves, np.maximum(dual_moves, share * around_rows / (of_rows + 1e-30)))

    def _until_restart(self, end: float, is_over: Callable[[], bool]) -> tuple[Floats, Floats]:
        anchor, dual_anchor, moves, dual_moves = self._now
        # By Schur's test, these steps converge whatever the expected moves.
        steps = _single((0.99 * moves / (self._sizes.T @ dual_moves + 1e-30)).clip(_TINY, _VAST))
        dual_steps = _single((0.99 * dual_moves / (self._sizes @ moves + 1e-30)).clip(_TINY, _VAST))
        soft = np.flatnonzero(self._penalties)
        targets, pulls = self._targets[soft], (self._penalties * steps)[soft]
        values, duals, done, first, last = anchor, dual_anchor, 0, np.inf, np.inf
        while True:
            stepped = self._transposed @ duals
            stepped -= self._costs
            stepped *= steps
            stepped += values
            if len(soft):
                own = stepped[soft]
                stepped[soft] = np.minimum(np.maximum(targets, own - pulls), own + pulls)
            np.minimum(np.maximum(stepped, self._lower, out=stepped), self._upper, out=stepped)
            reflected = stepped + stepped
            reflected -= values
            totals = self._matrix @ reflected
            totals -= duals / dual_steps
            priced = np.minimum(np.maximum(totals, self._least), self._most)
            priced -= totals
            priced *= dual_steps
            done, self.iterations = done + 1, self.iterations + 1
            if done == 1 or not done % _BATCH:
                residual = ((stepped - values) ** 2 / steps).sum() + (
                    (priced - duals) ** 2 / dual_steps
                ).sum()
                is_due = residual < 0.04 * first or last < residual < 0.64 * first
                is_due |= 4 * done >= self.iterations + self._head_start
                if done > 1 and (is_due or self.iterations >= end or is_over()):
                    return stepped, priced
                first, last = (residual, np.inf) if done == 1 else (first, residual)
            dual_reflected = priced + priced
            dual_reflected -= duals
            values, duals = reflected, dual_reflected
            for moved, start in ((values, anchor), (duals, dual_anchor)):
                moved -= start
                moved *= np.float32(done / (done + 1))
                moved += start

    def _error(self) -> float:
        """What the broken rows are worth, and what the columns could still gain."""
        values, duals, moves, dual_moves = self._now
        totals, reduced = self._matrix @ values, self._costs - self._transposed @ duals
        missed = np.abs(totals - np.clip(totals, self._least, self._most))
        room = np.where(reduced > 0, values - self._lower, self._upper - values)
        gains = (np.abs(reduced) - self._penalties).clip(0) @ np.minimum(room, np.abs(values) + moves)
        size = float(np.abs(self._costs) @ (np.abs(values) + 1e-3 * np.abs(values).mean())) + abs(
            self._constant
        )
        return float(missed @ (np.abs(duals) + dual_moves) + gains) / (size + 1e-9)


def shaken(iterate: Iterate, groups: tuple[Ints, Ints], share: float) -> Iterate:
    """For a start after a change: values and duals are expected to move by this share of their size."""
    return iterate._replace(
        moves=np.maximum(iterate.moves, share * _rms(iterate.values, groups[0])),
        dual_moves=np.maximum(iterate.dual_moves, share * _rms(iterate.duals, groups[1])),
    )


def _rows_that_can_bind(matrix: csr_array, lower: Floats, upper: Floats, least: Floats, most: Floats) -> Ints:
    middle, half = (upper.clip(max=_VAST) + lower.clip(-_VAST)) / 2, (upper - lower).clip(max=_VAST) / 2
    centre, spread = matrix @ middle, abs(matrix) @ half * (1 - 1e-12)
    can_bind = (centre + spread > most) | (centre - spread < least) | (spread > 1e9)
    return np.flatnonzero((spread > 0) & can_bind & (np.isfinite(least) | np.isfinite(most)))


def _fitted(expected: Floats, before: Floats, after: Floats, groups: Ints) -> Floats:
    """Takes the expected moves part of the way to the last ones. One that stood still follows its group."""
    if not len(expected):
        return expected
    moved = np.abs(after - before) + _FINEST_MOVE * np.abs(after)
    ratios = (moved + _rms(moved, groups) / 2) / expected
    usual = np.exp(np.log(ratios[ratios > 0]).mean()) if ratios.any() else 1.0
    return np.asarray((expected * ratios.clip(usual / 4, usual * 100) ** 0.6).clip(1e-12, _VAST))


def _rms(values: Floats, groups: Ints) -> Floats:
    squares = np.bincount(groups, values.astype(float) ** 2)
    return np.asarray(np.sqrt(squares / np.bincount(groups).clip(1))[groups])


def _single(numbers: Floats) -> Floats:
    """The time goes into reading memory, so half the digits are nearly twice as fast."""
    return numbers.astype(np.float32)
