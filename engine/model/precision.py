"""Keeps floating-point noise away from solvers, and out of plans."""

from typing import Any, NamedTuple

import numpy as np

from schemas.columns.fuzzy import Floats

SAME = 2e-10
"""Two values of a metric are the same if they differ by less than this fraction."""


def comfortable_unit(smallest: Any, largest: Any, natural: Any = 1.0, ceiling: float = 2**20) -> Any:
    """The power of two nearest `natural` that brings magnitudes to where solvers' tolerances work."""
    largest = np.where(largest > 0, largest, 1.0)
    smallest = np.clip(smallest, largest * 1e-14, largest)
    least, most = np.ceil(np.log2(largest / ceiling)), np.floor(np.log2(smallest)) + 4
    nearest = np.minimum(np.maximum(least, np.log2(natural)), most)
    # Where both ends cannot be served, the small one is favoured until the large one outgrows a double.
    needed = np.ceil(np.log2(largest)) - 26
    return 2.0 ** np.maximum(nearest, np.where(needed > most, (needed + most + 1) // 2, nearest))


def significant(values: Any, digits: int) -> Any:
    """Rounded to so many digits, but never to less than whole numbers."""
    size = np.where(values == 0, 1, np.abs(values))
    factor = 10.0 ** np.clip(digits - 1 - np.floor(np.log10(size)), 0, 22)
    return np.round(values * factor) / factor + 0.0


def without_dust(values: Floats, unit: Floats | float = 1.0) -> Floats:
    """1e-11 becomes 0 and 2999.9999997 becomes 3000, while 1234.56789012 keeps its digits."""
    short = significant(values, 7)
    near = np.abs(short - values) <= np.minimum(2e-10 * np.abs(values), 1e-6 * unit) + 1e-11 * unit
    cleaned: Floats = np.where(near, short, significant(values, 13))
    cleaned[np.abs(values) < np.maximum(1e-10 * unit, 4e-16 * np.abs(values).max(initial=0))] = 0
    return cleaned


def rounded_sum(total: float, magnitude: float = 0.0, offset: float = 0.0) -> float:
    """A sum, less the digits that are noise at the size of its terms. Its `offset` is exact."""
    size = max(abs(total), magnitude)
    if size == 0:
        return 0.0
    moving = max(abs(total - offset), magnitude - abs(offset), size / 100)
    return round(float(total), max(0, 12 - int(np.floor(np.log10(moving))))) + 0.0


def are_same(one: Any, other: Any) -> Any:
    return np.abs(one - other) <= SAME * np.maximum(np.abs(one), np.abs(other))


class Resolution(NamedTuple):
    """When two values of each of a run's goals are the same."""

    fraction: float
    widest: Floats
    """For each goal, a difference that always counts."""

    def are_same(self, one: Any, other: Any, goals: slice = slice(None)) -> Any:
        size = np.maximum(np.abs(one), np.abs(other))
        return np.abs(one - other) <= np.maximum(
            np.minimum(self.fraction * size, self.widest[goals]), 3e-16 * size
        )
