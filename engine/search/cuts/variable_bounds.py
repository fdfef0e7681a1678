"""Variable upper bounds: `flow <= its greatest value × switch`, for each flow that a switch shuts off.

A capacity lets a site that is a tenth open serve a customer in full, and these do not. All of them together
make a program slower; the few that a relaxation breaks make its bound far tighter.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats, Ints

# From a site to its size, its capacity, its departures and its arrivals.
_STEPS = 3
# Beyond this, the two coefficients differ by more than a solver can bear.
_WIDEST = 1e6


@dataclass(frozen=True)
class VariableBounds:
    switch: Ints
    column: Ints
    most: Floats

    @classmethod
    def of(cls, program: Program) -> Self:
        switch, column = _shut_off(program)
        most = np.minimum(program.upper, program.implied_upper)[column]
        sound = (switch != column) & (most < _WIDEST) & (most > 1 / _WIDEST)
        return cls(switch[sound], column[sound], most[sound])

    @cached_property
    def switches(self) -> Ints:
        return np.unique(self.switch)

    def broken_by(self, values: Floats, fraction: float) -> Ints:
        excess = values[self.column] - self.most * values[self.switch]
        return np.flatnonzero(excess > fraction * self.most)

    def lifted(self, program: Program) -> Program:
        """Each row `sum <= most` of columns that one binary switch shuts off, as `sum <= most × switch`."""
        matrix, width = program.matrix.tocsr(), len(program.lower)
        sizes, most = np.diff(matrix.indptr), program.row_upper
        rows = np.flatnonzero(np.isinf(program.row_lower) & (most > 0) & (most < _WIDEST) & (sizes > 1))
        own = program.upper[self.switch] == 1
        if not (len(rows) and own.any()):
            return program
        shuts = csr_array(
            (np.ones(own.sum(), np.int32), (self.column[own], self.switch[own])), (width, width)
        )
        counts = ((matrix[rows] > 0).astype(np.int32) @ shuts).tocoo()
        is_all = counts.data == sizes[rows[counts.row]]
        rows, first = np.unique(rows[counts.row[is_all]], return_index=True)
        added = csc_array((-most[rows], (rows, counts.col[is_all][first])), matrix.shape)
        most = most.copy()
        most[rows] = 0
        return replace(program, matrix=program.matrix + added, row_upper=most)

    def rows(self, chosen: Ints, place: Ints, width: int) -> csr_array:
        """`place` gives each column's number among those that the rows are for."""
        columns = place[np.stack([self.column[chosen], self.switch[chosen]], axis=1)]
        values = np.stack([np.ones(len(chosen)), -self.most[chosen]], axis=1)
        return csr_array(
            (values.ravel(), columns.ravel(), 2 * np.arange(len(chosen) + 1)), (len(chosen), width)
        )


def _shut_off(program: Program) -> tuple[Ints, Ints]:
    """In a row that is at most zero, the positive terms are zero once the negative ones are."""
    matrix = program.matrix.tocsr()
    rows = vstack([matrix[program.row_upper == 0], -matrix[program.row_lower == 0]], "csr")
    rows = rows[abs(rows) @ (program.lower < 0) == 0]
    opening, shut = (rows < 0).astype(np.int32).T.tocsr(), (rows > 0).astype(np.int32)
    needed, width = opening.sum(axis=0), len(program.lower)
    switches = np.flatnonzero(program.integer & (program.lower == 0))
    zero = csr_array((np.ones(len(switches), np.int32), (switches, switches)), (width, width))
    for _ in range(_STEPS):
        closed = zero @ opening
        closed.data = (closed.data == needed[closed.indices]).astype(np.int32)
        closed.eliminate_zeros()
        if np.diff(shut.indptr)[closed.indices].sum() > 20 * width:
            break
        zero = ((zero + closed @ shut) > 0).astype(np.int32)
    found = zero.tocoo()
    return found.row.astype(np.int64), found.col.astype(np.int64)
