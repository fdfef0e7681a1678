"""A bound that holds however wrong the duals are (Neumaier and Shcherbina, 2004)."""

import numpy as np

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats

_ROUNDING = 1e-11


def usable_duals(program: Program, duals: Floats) -> Floats:
    """A row has no price on a side where it has no limit."""
    return np.where(np.isfinite(np.where(duals > 0, program.row_lower, program.row_upper)), duals, 0)


def safe_bound(program: Program, duals: Floats, reduced: Floats, lower: Floats, upper: Floats) -> float:
    """`reduced` are the columns' costs less what the usable `duals` make of them."""
    priced, moving = duals != 0, reduced != 0
    limits = np.where(duals > 0, program.row_lower, program.row_upper)
    cheapest = np.where(reduced > 0, lower, np.minimum(upper, program.implied_upper))
    if (is_endless := moving & np.isinf(cheapest)).any():
        sizes = np.abs(program.objective[is_endless]) + abs(program.matrix[:, is_endless]).T @ np.abs(duals)
        moving[is_endless] = np.abs(reduced[is_endless]) > _ROUNDING * sizes
    return float(duals[priced] @ limits[priced] + reduced[moving] @ cheapest[moving])
