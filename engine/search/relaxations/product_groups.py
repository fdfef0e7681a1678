"""Parts a production plan's end products into groups that share much, such as a machine."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.solvers.interface import Solver, Status
from schemas.columns.fuzzy import Floats, Ints

_FEWEST_COLUMNS = 1500
_MOST_COLUMNS = 15_000


class ProductGroup:
    """Its own rows and columns. All other rows count by their prices in the relaxation."""

    def __init__(
        self,
        relaxation: LotRelaxation,
        columns: Ints,
        rows: Ints,
        matrix: csr_array,
        costs: Floats,
        solver: Solver,
    ) -> None:
        program, self._relaxation, self._rows = relaxation.program, relaxation, rows
        # The scaled program's last column carries the inequalities' constants.
        self._columns = np.append(columns, len(relaxation.scaled.columns))
        whole = matrix[rows]
        own = whole[:, self._columns]
        rest = whole @ relaxation.values - own @ relaxation.values[self._columns]
        limits = {name: getattr(program, name)[rows] - rest for name in ("row_lower", "row_upper")}
        part = replace(
            program.selected(self._columns), objective=costs[self._columns], matrix=own.tocsc(), **limits
        )
        self._warm = solver.warm(part)

    def take_cuts(self, cuts: csr_array, first: int) -> bool:
        """Whether there were any. One that has another group's columns is of no use."""
        own = cuts[:, self._columns]
        counts = np.diff(own.indptr)
        chosen = np.flatnonzero((counts > 1) & (counts == np.diff(cuts.indptr)))
        if len(chosen):
            self._warm.add_rows(own[chosen])
            self._rows = np.append(self._rows, first + chosen)
        return bool(len(chosen))

    def solve(self, seconds_left: Callable[[], float]) -> None:
        if (seconds := seconds_left()) > 0 and self._warm.solve(seconds) is Status.OPTIMAL:
            self._relaxation.values[self._columns] = self._warm.values()
            self._relaxation.duals[self._rows] = self._warm.duals()


def product_groups(relaxation: LotRelaxation, solver: Solver) -> list[ProductGroup]:
    of_column, of_row = _parted(relaxation)
    program, rows = relaxation.program, csr_array(relaxation.program.matrix)
    costs = program.objective - program.matrix.T @ np.where(of_row < 0, relaxation.duals, 0)
    return [
        ProductGroup(
            relaxation, np.flatnonzero(of_column == n), np.flatnonzero(of_row == n), rows, costs, solver
        )
        for n in np.unique(of_row[of_row >= 0])
    ]


def _parted(relaxation: LotRelaxation) -> tuple[Ints, Ints]:
    """For each column and each row, its group, or -1."""
    program, product = relaxation.program, relaxation.product
    entries, height, count = program.matrix.tocoo(), len(program.row_lower), len(relaxation.lots.required)
    is_free, is_end = program.lower < program.upper, np.isin(product, relaxation.end_products)
    row, column = entries.row[is_free[entries.col]], entries.col[is_free[entries.col]]
    is_loose, has_ingredient = product[column] < 0, np.zeros(height, bool)
    has_ingredient[row[~is_loose & ~is_end[column]]] = True
    own = ~is_loose & ~has_ingredient[row]
    sharing = csr_array((np.ones(own.sum()), (row[own], product[column[own]])), (height, count))
    of_product = _clusters(sharing, np.bincount(product[is_free & is_end], minlength=count))
    of_column = np.where(is_free & is_end, of_product[product], -1)
    of_row = _unanimous(row[~is_loose], of_column[column[~is_loose]], height)

    # A column of no product, such as overtime, goes with its rows, and takes along those that only bound it.
    votes = is_loose & np.isin(row, row[~is_loose], kind="table")
    of_column = np.maximum(of_column, _unanimous(column[votes], of_row[row[votes]], len(product)))
    return of_column, _unanimous(row, of_column[column], height)


def _unanimous(item: Ints, vote: Ints, count: int) -> Ints:
    chosen = np.full(count, -1)
    chosen[item] = vote
    chosen[item[chosen[item] != vote]] = -1
    return chosen


def _clusters(sharing: csr_array, sizes: Ints) -> Ints:
    """Joined by the rows that the fewest share first, for as long as they stay small."""
    group, starts = np.arange(len(sizes)), sharing.indptr
    lists = {
        tuple(sharing.indices[starts[row] : starts[row + 1]]) for row in np.flatnonzero(np.diff(starts) > 1)
    }
    for products in sorted(lists, key=lambda own: (len(own), own)):
        is_member = np.isin(group, group[list(products)])
        if sizes[is_member].sum() <= _MOST_COLUMNS:
            group[is_member] = group[products[0]]
    # Those that stand alone are solved several at a time.
    alone = np.flatnonzero(np.bincount(group)[group] == 1)
    batch = np.cumsum(sizes[alone]) // _FEWEST_COLUMNS
    group[alone] = alone[np.searchsorted(batch, batch)]
    return group
