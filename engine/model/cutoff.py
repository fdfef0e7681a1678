"""What follows for a model's gates once a goal need not pass some value."""

from dataclasses import replace

import numpy as np

from engine.model.builder import WIDEST_LINK
from engine.model.model import Expression, Model
from engine.model.propagation import implied_bounds


def within_cutoff(model: Model, goal: Expression, most: float) -> Model:
    """It keeps every point at which the goal is at most that, and has a bound for more of its gates."""
    costs, matrix, gates = goal.padded(model.width), model.matrix, model.gates
    room = (most - model.least(goal)) * (1 + 1e-6)
    if not np.isfinite(room):
        return model
    affordable = model.implied_lower + np.divide(
        room, costs, out=np.full(model.width, np.inf), where=costs > 0
    )
    lower, upper = implied_bounds(model, model.implied_lower, np.minimum(model.implied_upper, affordable))
    loads = matrix.value * np.where(matrix.value > 0, upper[matrix.column], lower[matrix.column])
    reach = np.bincount(matrix.row, loads, model.height)[gates.row]
    reach = (reach - np.where(np.isinf(reach), 0, model.row_upper[gates.row])).clip(0)
    needed = np.minimum(gates.needed, reach * (1 + 1e-9))
    link = np.where(np.isfinite(gates.link) | (needed <= WIDEST_LINK * model.unit.min()), needed, np.inf)
    return replace(model, gates=gates._replace(needed=needed, link=link))
