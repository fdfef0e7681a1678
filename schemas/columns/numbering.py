"""Numbers the distinct values of a large array of keys."""

import numpy as np

from schemas.columns.fuzzy import Ints


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """As `np.unique` with `return_inverse`, but without a sort where the keys lie close together."""
    if len(keys) < 1000 or (span := int(keys.max()) - (least := int(keys.min())) + 1) > 8 * len(keys):
        return np.unique(keys, return_inverse=True)
    offsets, is_there = keys - least, np.zeros(span, bool)
    is_there[offsets] = True
    values, number = np.flatnonzero(is_there), np.empty(span, np.int64)
    number[values] = np.arange(len(values))
    return values + least, number[offsets]
