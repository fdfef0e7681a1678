"""The set-ups of a program, and their rows `least × set-up <= lot <= most × set-up`."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array

from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats

_MOST_OF_THE_HOURS = 0.9


class Setups:
    def __init__(self, relaxation: LotRelaxation) -> None:
        self._program = program = relaxation.scaled.program
        self._entries, width = program.matrix.tocoo(), len(program.lower)
        row, column, value = self._entries.row, self._entries.col, self._entries.data
        is_setup = relaxation.is_setup[column]
        is_factor = is_setup & (value < 0) & (np.bincount(row)[row] == 2)
        self._places = np.flatnonzero(is_factor & np.isinf(program.row_lower[row]))
        self.columns = column[self._places]
        # In each such row, the other entry is the lot's.
        lot, rate = (np.bincount(row, np.where(is_setup, 0, own))[row] for own in (column, value))
        self.lot_columns = lot[self._places].astype(np.int64)
        self._rates = rate[self._places]
        self.most: Floats = -value[self._places] / self._rates
        least, is_least = np.zeros(width), is_factor & np.isinf(program.row_upper[row])
        least[column[is_least]] = -value[is_least] / rate[is_least]
        self.least = least[self.columns]

    def lots(self, values: Floats) -> Floats:
        lots: Floats = values[self.lot_columns].clip(0)
        return lots

    def spread_over(self, sizes: Floats) -> Program:
        """Where each lot bears a share of its set-up, and all of it at this size."""
        entries, value, upper = self._entries, self._entries.data.copy(), self._program.upper.copy()
        value[self._places], upper[self.columns] = -sizes * self._rates, np.inf
        matrix = csc_array((value, (entries.row, entries.col)), entries.shape)
        return replace(self._program, matrix=matrix, upper=upper)

    def fitting(self, values: Floats) -> Floats:
        """Without the weakest, where set-ups and least lots alone would fill a machine."""
        program, used = self._program, np.flatnonzero(values[self.columns] > 0)
        matrix, columns = program.matrix, self.columns[used]
        taken = (matrix[:, columns] + matrix[:, self.lot_columns[used]].multiply(self.least[used])).tocoo()
        row, value = self._entries.row, self._entries.data
        at_least = np.where(
            value > 0, program.lower[self._entries.col], program.implied_upper[self._entries.col]
        )
        room = program.row_upper - np.bincount(row, value * at_least, len(program.row_upper))
        counts = (taken.data > 0) & (np.isinf(program.row_lower) & np.isfinite(room))[taken.row]
        order = np.flatnonzero(counts)[np.lexsort((-values[columns[taken.col[counts]]], taken.row[counts]))]
        row, total = taken.row[order], np.cumsum(taken.data[order])
        before = (total - taken.data[order])[first := np.searchsorted(row, row)]
        is_over = (total - before > _MOST_OF_THE_HOURS * room[row]) & (first < np.arange(len(row)))
        fitting = values.copy()
        fitting[columns[taken.col[order[is_over]]]] = 0
        return fitting
