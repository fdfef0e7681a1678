"""What follows from whole numbers: a sum of them moves in steps, so its limits can be rounded."""

import numpy as np

from engine.model.model import Entries, Expression, Model
from schemas.columns.fuzzy import Bools, Floats

# Coefficients in cents, or in halves and quarters, have a step too.
_DENOMINATORS = (1, 100, 1024)


def row_steps(matrix: Entries, integer: Bools, height: int) -> Floats:
    """The step that each row's sum moves in, or zero where it has none."""
    steps = np.zeros(height)
    is_mixed = np.bincount(matrix.row[~integer[matrix.column]], minlength=height) > 0
    for denominator in _DENOMINATORS:
        matrix = matrix.where((~is_mixed & (steps == 0))[matrix.row])
        if not len(matrix.row):
            break
        scaled = np.abs(matrix.value) * denominator
        whole = np.round(scaled)
        is_ragged = (np.abs(scaled - whole) > 2e-16 * whole * (denominator > 1)) | (whole > 2**53)
        divisors = np.zeros(height, np.int64)
        np.gcd.at(divisors, matrix.row, np.where(is_ragged, 0, whole).astype(np.int64))
        divisors[matrix.row[is_ragged]] = 0
        steps += divisors / denominator
    return steps


def rounded_limits(
    matrix: Entries, integer: Bools, lower: Floats, upper: Floats, noise: Floats
) -> tuple[Floats, Floats]:
    """A limit just short of a value that the row can take is where solvers go wrong."""
    steps = row_steps(matrix, integer, len(lower))
    rows = np.flatnonzero(steps)
    lower, upper, step = lower.copy(), upper.copy(), steps[rows]
    for limits, sign in ((lower, -1), (upper, 1)):
        most = sign * limits[rows]
        rounding = noise[rows] + 4e-16 * np.abs(most) + 1e-9 * np.minimum(step, 1)
        limits[rows] = sign * np.floor((most + rounding) / step) * step
    return lower, upper


def step_of(expression: Expression, model: Model) -> float:
    """The step that its value moves in from one point to another, or zero."""
    coefficients = model.multiples.folded(expression.padded(model.width))
    moving = np.flatnonzero((coefficients != 0) & (model.lower < model.upper))
    if not model.integer[moving].all():
        return 0.0
    return float(row_steps(Entries(moving * 0, moving, coefficients[moving]), model.integer, 1)[0])
