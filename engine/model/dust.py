"""Takes a solver's rounding errors out of a point, so that a plan says 3000 and not 2999.9999997."""

import numpy as np

from engine.model.model import Model
from engine.model.precision import SAME, significant, without_dust
from engine.model.propagation import opened_rows
from schemas.columns.fuzzy import Floats

_ROUNDING = 2e-13
_LEAST_AMOUNT = 1e-10


def cleaned(values: Floats, model: Model) -> Floats:
    """What looks like dust stays where a row or a metric would miss it: a budget may leave just 0.0001."""
    values = values[: model.width]
    # Most of a large point is zero, and needs no rounding.
    used, clean = np.flatnonzero(values), np.zeros(model.width)
    clean[used] = without_dust(values[used], model.unit[used])
    moved = used[np.abs(clean[used] - values[used]) > _ROUNDING * np.abs(values[used])]
    if not len(moved):
        return clean
    # At a price of 1e12, the tenth decimal counts.
    shift = np.abs(clean - values)
    is_slight = shift[moved] > SAME * np.abs(values[moved])
    for metric in model.metrics.values():
        worth = np.abs(metric.padded(model.width)[moved]) * shift[moved]
        dear = moved[is_slight & (worth > _ROUNDING * metric.magnitude(values) + 1e-9)]
        clean[dear] = significant(values[dear], 13)
    matrix, most = model.matrix.where(values[model.matrix.column] != 0), opened_rows(model, clean)

    def excess(point: Floats) -> Floats:
        total = matrix.times(point, model.height)
        return np.maximum(np.maximum(total - most, model.row_lower - total), 0)

    size = np.bincount(matrix.row, np.abs(matrix.value * values[matrix.column]), model.height)
    allowed = 2 * excess(values) + _ROUNDING * size + _LEAST_AMOUNT * min(model.unit.min(), 1)
    while len(missed := np.intersect1d(moved, matrix.column[(excess(clean) > allowed)[matrix.row]])):
        clean[missed], moved = significant(values[missed], 13), np.setdiff1d(moved, missed)
    return clean
