"""Bounds on columns that follow from the rows, one row at a time."""

import numpy as np

from engine.model.model import Entries, Model
from schemas.columns.fuzzy import Floats

_MOST_PASSES = 24


def opened_rows(model: Model, switched: Floats) -> Floats:
    """The rows' upper bounds when each gate's switch has the value in `switched`."""
    gates = model.gates
    on = switched[gates.switch] > 0
    room = np.zeros(len(on))
    usable = on & (gates.capacity > 0)
    room[usable] = gates.capacity[usable] * switched[gates.switch[usable]]
    return model.row_upper + np.bincount(gates.row, room, model.height)


def implied_bounds(model: Model, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """Bounds that hold for every feasible point within the given ones."""
    lower, upper = lower.copy(), upper.copy()
    # `two_phase` may raise a level, and the bounds must hold then too.
    upper[list(model.levels.values())] = 1
    matrix = model.matrix
    most = np.concatenate([opened_rows(model, upper), -model.row_lower])
    both = Entries.joined([matrix, Entries(matrix.row + model.height, matrix.column, -matrix.value)])
    both = both.where(np.isfinite(most[both.row]))
    rising, falling = both.where(both.value > 0), both.where(both.value < 0)
    is_signed = bool((lower < 0).any())

    for _ in range(_MOST_PASSES):
        terms = rising.value * lower[rising.column], falling.value * upper[falling.column]
        endless, total, size = np.zeros((3, len(most)))
        for entries, term in zip((rising, falling), terms, strict=True):
            finite = np.where(np.isinf(term), 0, term)
            endless += np.bincount(entries.row, np.isinf(term), len(most))
            total += np.bincount(entries.row, finite, len(most))
            size += np.bincount(entries.row, np.abs(finite), len(most))
        spare = most - total + 4e-16 * size

        before = lower.copy(), upper.copy()
        np.minimum.at(upper, *_bound_from_the_rest(rising, terms[0], spare, endless))
        # Raised lower bounds would only matter to columns that have none.
        if is_signed:
            columns, bounds = _bound_from_the_rest(falling, terms[1], spare, endless)
            np.maximum.at(lower, columns, np.minimum(bounds, 0))
        upper = np.maximum(np.where(model.integer, np.floor(upper + 1e-6), upper), lower)
        if not (_gained(before[1], upper) or _gained(-before[0], -lower)):
            break
    return lower, upper


def _bound_from_the_rest(
    entries: Entries, term: Floats, spare: Floats, endless: Floats
) -> tuple[np.ndarray, Floats]:
    is_endless = np.isinf(term)
    usable = endless[entries.row] == is_endless
    entries = entries.where(usable)
    return entries.column, (spare[entries.row] + np.where(is_endless, 0, term)[usable]) / entries.value


def _gained(before: Floats, after: Floats) -> bool:
    finite = np.isfinite(after)
    return bool((before[finite] - after[finite] > 1e-3 * np.abs(after[finite])).any())
