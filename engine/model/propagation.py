"""Bounds on columns that follow from the rows, one row at a time."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from engine.model.model import Entries, Model
from schemas.columns.fuzzy import Floats, Ints

_MOST_PASSES = 24
_BLOCK_ENTRIES = 2**14


def opened_rows(model: Model, switched: Floats) -> Floats:
    """The rows' upper bounds when each gate's switch has the value in `switched`."""
    gates = model.gates
    on = switched[gates.switch] > 0
    room = np.zeros(len(on))
    usable = on & (gates.capacity > 0)
    room[usable] = gates.capacity[usable] * switched[gates.switch[usable]]
    return model.row_upper + np.bincount(gates.row, room, model.height)


def implied_bounds(model: Model, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """Bounds that hold for every feasible point within the given ones. The matrix is in order of rows."""
    lower, upper = lower.copy(), upper.copy()
    # `two_phase` may raise a level, and the bounds must hold then too.
    upper[list(model.levels.values())] = 1
    sides = ((1, opened_rows(model, upper)), (-1, -model.row_lower))
    is_signed = bool((lower < 0).any())
    blocks, has_moved = _blocks(model.matrix), np.ones(model.width, bool)

    for _ in range(_MOST_PASSES):
        before = lower.copy(), upper.copy()
        for block in blocks:
            if not has_moved[block.column].any():
                continue
            for columns, values, bounds in _bounds_from_the_rest(block, sides, *before):
                np.minimum.at(upper, columns, np.where(values > 0, bounds, np.inf))
                # Raised lower bounds would only matter to columns that have none.
                if is_signed:
                    np.maximum.at(lower, columns, np.where(values < 0, np.minimum(bounds, 0), -np.inf))
        upper[model.integer] = np.floor(upper[model.integer] + 1e-6)
        np.maximum(upper, lower, out=upper)
        has_moved = (lower != before[0]) | (upper != before[1])
        moved = np.flatnonzero(has_moved)
        if not (_gained(before[1][moved], upper[moved]) or _gained(-before[0][moved], -lower[moved])):
            break
    return lower, upper


def _blocks(matrix: Entries) -> list[Entries]:
    """Whole rows, few enough at a time for the processor's cache."""
    starts = np.unique(np.searchsorted(matrix.row, matrix.row[::_BLOCK_ENTRIES])).tolist()
    return [
        Entries(matrix.row[start:end], matrix.column[start:end], matrix.value[start:end])
        for start, end in pairwise([*starts, len(matrix.row)])
    ]


def _bounds_from_the_rest(
    block: Entries, sides: Iterable[tuple[int, Floats]], lower: Floats, upper: Floats
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """For each side, `sign × row <= most`: each entry's column and value, and where the row stops it.

    That is an upper bound under a positive value and a lower one under a negative, or infinite for none.
    """
    rows, row = slice(block.row[0], block.row[-1] + 1), block.row - block.row[0]
    low, high = lower[block.column], upper[block.column]
    for sign, most in sides:
        if np.isinf(most[rows]).all():
            continue
        value = sign * block.value
        term = value * np.where(value > 0, low, high)
        is_endless = np.isinf(term)
        term[is_endless] = 0
        # Summed apart, so that small terms are not lost between large ones that cancel.
        rising, falling = np.bincount(2 * row + (value < 0), term, 2 * len(most[rows])).reshape(-1, 2).T
        spare = most[rows] - (rising + falling) + 4e-16 * np.bincount(row, np.abs(term))
        room = spare[row] + term
        if is_endless.any():
            room[np.bincount(row, is_endless)[row] != is_endless] = np.inf
        yield block.column, value, room / value


def _gained(before: Floats, after: Floats) -> bool:
    finite = np.isfinite(after)
    return bool((before[finite] - after[finite] > 1e-3 * np.abs(after[finite])).any())
