"""A point of a program that is changed a few columns at a time, while all others stay as they are."""

import threading

import numpy as np
from scipy.sparse import csc_array

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats, Ints

_TOLERANCE = 1e-7
_LEAST_GAIN = 1e-8


class Draft:
    """Several threads may use one at once."""

    def __init__(self, program: Program, values: Floats) -> None:
        self.program, self.values, self._totals = program, values, program.matrix @ values
        self.value = float(program.objective @ values)
        self._lock = threading.Lock()

    def part(self, columns: Ints) -> tuple[Program, Floats]:
        """The program of these columns alone, and their present values."""
        part = self.program.selected(columns)
        rows, place = np.unique(part.matrix.indices, return_inverse=True)
        matrix = csc_array((part.matrix.data, place, part.matrix.indptr), (len(rows), len(columns)))
        with self._lock:
            start, totals = self.values[columns], self._totals[rows]
        own = matrix @ start
        # What rounding has left over in a row must not make the present point infeasible.
        lower = np.minimum(part.row_lower[rows] - (totals - own), own)
        upper = np.maximum(part.row_upper[rows] - (totals - own), own)
        is_equation = part.row_lower[rows] == part.row_upper[rows]
        lower[is_equation] = upper[is_equation] = own[is_equation]
        columnwise = part.objective, part.lower, part.upper, part.integer
        return Program(*columnwise, matrix, lower, upper, part.implied_upper), start

    def gain_from(self, columns: Ints, step: Floats) -> float:
        """Takes the step if it gains and still fits: another may have used what this one counted on."""
        program, gain = self.program, -float(self.program.objective[columns] @ step)
        if gain <= _LEAST_GAIN * abs(self.value):
            return 0.0
        moved = program.matrix[:, columns[step != 0]]
        rows, change = moved.indices, moved @ step[step != 0]
        with self._lock:
            values, totals = self.values[columns] + step, self._totals + change
            if not (
                _is_within(totals[rows], program.row_lower[rows], program.row_upper[rows])
                and _is_within(values, program.lower[columns], program.upper[columns])
            ):
                return 0.0
            self.values, self._totals, self.value = self.values.copy(), totals, self.value - gain
            self.values[columns] = values
        return gain


def _is_within(values: Floats, lower: Floats, upper: Floats) -> bool:
    return bool(((lower - _TOLERANCE <= values) & (values <= upper + _TOLERANCE)).all())
