"""Whether a point keeps a model's rows, by our own arithmetic and not by a solver's tolerance."""

from collections.abc import Sequence

import numpy as np

from engine.model.model import Cap, Model
from engine.model.propagation import opened_rows
from schemas.columns.fuzzy import Floats

_ROUNDING = 1e-15
_TOLERANCE = 1e-9
# However large a row, this much of one of the user's units counts.
_WIDEST_TOLERANCE = 1e-4


def is_feasible(model: Model, caps: Sequence[Cap], point: Floats) -> bool:
    """The point is within its columns' bounds, and whole where it must be."""
    matrix = model.matrix.where(point[model.matrix.column] != 0)
    terms, is_whole = matrix.value * point[matrix.column], model.integer[matrix.column]
    total, size, continuous = (
        np.bincount(matrix.row, values, model.height).astype(float)
        for values in (terms, np.abs(terms), np.where(is_whole, 0, np.abs(terms)))
    )
    excess = np.maximum(total - opened_rows(model, point), model.row_lower - total)
    dust = 0.01 * model.unit.min()
    if (excess > _allowed(size, continuous + dust)).any():
        return False
    flows = np.where(model.integer, 0, point)
    return all(
        of(point) - most <= _allowed(of.magnitude(point) + abs(of.constant), of.magnitude(flows))
        for of, most in caps
    )


def _allowed(size: Floats | float, continuous: Floats | float) -> Floats:
    """Whole-number terms are exact, so that a large one among them excuses nothing."""
    return np.asarray(
        _ROUNDING * size + np.minimum(_TOLERANCE * continuous, _WIDEST_TOLERANCE + 1e-14 * continuous)
    )
