"""Finds the big-M rows in a user's own model, and makes gates of them."""

from dataclasses import replace

import numpy as np

from engine.model.builder import linked
from engine.model.model import Entries, Gates, Model

# A whole-number column whose coefficient is this many times its row's smallest is taken for a switch.
_SWITCH_RATIO = 1e5


def with_gates(model: Model) -> Model:
    """For `x <= M·y`, `x >= -M·y`, and the same with `1 − y`."""
    matrix = model.matrix
    finest = np.full(model.height, np.inf)
    np.minimum.at(finest, matrix.row, np.abs(matrix.value) * model.unit[matrix.column])
    one_sided = np.isinf(model.row_lower) != np.isinf(model.row_upper)
    sign = np.where(np.isinf(model.row_upper), -1.0, 1.0)
    opens = sign[matrix.row] * matrix.value < 0
    is_switch = (
        one_sided[matrix.row]
        & (model.integer & (model.lower == 0))[matrix.column]
        & (opens | (model.upper == 1)[matrix.column])
        & (np.abs(matrix.value) >= _SWITCH_RATIO * finest[matrix.row])
    )
    if not is_switch.any():
        return model

    is_gated = np.bincount(matrix.row[is_switch], minlength=model.height) > 0
    sign = np.where(is_gated, sign, 1)
    matrix = matrix._replace(value=matrix.value * sign[matrix.row])
    switches, load = matrix.where(is_switch), matrix.where(~is_switch)
    # M·y <= b is -M·(1 − y) <= b − M, so a column that shuts a gate gets a complement that opens it.
    shuts = switches.value > 0
    originals, which = np.unique(switches.column[shuts], return_inverse=True)
    count, switch = len(originals), switches.column.copy()
    switch[shuts] = model.width + which
    complements, pairs = model.width + np.arange(count), model.height + np.arange(count)
    row_upper = np.where(sign < 0, -model.row_lower, model.row_upper)
    row_upper = row_upper - np.bincount(switches.row[shuts], switches.value[shuts], model.height)

    wider = model.with_columns([0.0] * count, [1.0] * count)
    best = np.where(load.value > 0, model.implied_upper[load.column], model.implied_lower[load.column])
    reach = np.bincount(load.row, load.value * best, model.height + count).astype(float)
    capacity = np.abs(switches.value)
    gated = replace(
        wider,
        integer=np.append(model.integer, [True] * count).astype(bool),
        matrix=Entries.joined(
            [load, *(Entries(pairs, side, np.ones(count)) for side in (originals, complements))]
        ),
        row_lower=np.append(np.where(is_gated, -np.inf, model.row_lower), np.ones(count)),
        row_upper=np.append(row_upper, np.ones(count)),
        row_kinds=np.pad(model.row_kinds, (0, count)),
        gates=Gates(switches.row, switch, capacity, capacity, capacity),
        bounds=[replace(bounds, signs=sign[bounds.rows]) for bounds in model.bounds],
    )
    return linked(gated, reach, finest[switches.row])
