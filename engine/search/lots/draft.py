"""A point of a program that is changed a few columns at a time, while all others stay as they are."""

import numpy as np
from scipy.sparse import csc_array

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats, Ints

_TOLERANCE = 1e-6
_LEAST_GAIN = 1e-7


class Draft:
    def __init__(self, program: Program, values: Floats) -> None:
        self._program, self.values, self._totals = program, values, program.matrix @ values
        self.value = float(program.objective @ values)

    def part(self, columns: Ints) -> Program:
        part = self._program.selected(columns)
        rows, place = np.unique(part.matrix.indices, return_inverse=True)
        matrix = csc_array((part.matrix.data, place, part.matrix.indptr), (len(rows), len(columns)))
        own = matrix @ self.values[columns]
        rest = self._totals[rows] - own
        # What rounding has left over in a row must not make the present point infeasible.
        lower = np.minimum(part.row_lower[rows] - rest, own)
        upper = np.maximum(part.row_upper[rows] - rest, own)
        is_equation = part.row_lower[rows] == part.row_upper[rows]
        lower[is_equation] = upper[is_equation] = own[is_equation]
        return Program(
            part.objective, part.lower, part.upper, part.integer, matrix, lower, upper, part.implied_upper
        )

    def takes(self, columns: Ints, step: Floats) -> bool:
        """If it gains, and still fits: another change may have used what this one counted on."""
        program = self._program
        if -program.objective[columns] @ step <= _LEAST_GAIN * abs(self.value):
            return False
        moved = program.matrix[:, columns]
        rows, values, totals = moved.indices, self.values[columns] + step, self._totals + moved @ step
        fits = _is_within(totals[rows], program.row_lower[rows], program.row_upper[rows])
        if fits := fits and _is_within(values, program.lower[columns], program.upper[columns]):
            self.move(columns, step)
        return fits

    def move(self, columns: Ints, step: Floats) -> None:
        self.values[columns] += step
        self._totals += self._program.matrix[:, columns] @ step
        self.value += float(self._program.objective[columns] @ step)


def _is_within(values: Floats, lower: Floats, upper: Floats) -> bool:
    return bool(((lower - _TOLERANCE <= values) & (values <= upper + _TOLERANCE)).all())
