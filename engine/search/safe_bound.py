"""A bound that holds however wrong the duals are (Neumaier and Shcherbina, 2004)."""

from dataclasses import replace

import numpy as np

from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats

_ROUNDING = 1e-11
# As long as the longest way that goods take through sites, recipes and periods is likely to be.
_MOST_PASSES = 80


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


def bound_from_rough_duals(program: Program, duals: Floats, values: Floats) -> float:
    """A hair of negative reduced cost, times a stock that may be vast, would ruin the bound.

    So the duals are repaired first. Shrinking them all a little then mends any column that has a cost.
    """
    duals = usable_duals(program, _repaired(program, usable_duals(program, duals), values))
    paid = program.matrix.T @ duals
    return max(
        safe_bound(program, share * duals, program.objective - share * paid, program.lower, program.upper)
        for share in (1, 1 - 1e-6, 1 - 1e-5, 1 - 1e-4, 1 - 1e-3, 1 - 1e-2)
    )


def proves_infeasible(program: Program, duals: Floats, values: Floats) -> bool:
    """Whether the duals are a Farkas certificate: under no objective, they give a bound above zero."""
    limits = np.nan_to_num(np.where(duals > 0, program.row_lower, program.row_upper), posinf=0, neginf=0)
    size = np.abs(duals) @ (np.abs(limits) + abs(program.matrix) @ np.abs(values))
    unpriced = replace(program, objective=np.zeros(len(values)))
    return bool(bound_from_rough_duals(unpriced, duals, values) > 1e-7 * size)


def _repaired(program: Program, duals: Floats, values: Floats) -> Floats:
    """Each column that is far from its upper bound lowers the price of what it gives, until it gains nothing.

    That is Bellman and Ford's method on the prices of goods. A column that gives to no balance, as a vehicle
    does, lowers the price of a row that it makes room in.
    """
    entries, upper = program.matrix.tocoo(), np.minimum(program.upper, program.implied_upper)
    is_loose = (values - program.lower < 0.1 * (upper - program.lower)) & ~(program.integer & (upper <= 1))
    is_equation = (program.row_lower == program.row_upper)[entries.row]
    makes_room = (entries.data < 0) & (
        program.integer[entries.col] | np.isinf(program.row_lower[entries.row])
    )
    entry = np.full(len(values), -1)
    for fits in (makes_room, is_equation & (entries.data > 0)):
        places = np.flatnonzero(fits & is_loose[entries.col])
        entry[entries.col[places]] = places
    columns = np.flatnonzero(entry >= 0)
    row, rate = entries.row[entry[columns]], entries.data[entry[columns]]
    transposed, costs = program.matrix[:, columns].T, program.objective[columns]
    ceiling, duals = np.where(np.isinf(program.row_lower), 0, np.inf), duals.copy()
    for _ in range(_MOST_PASSES):
        reduced = costs - transposed @ duals
        gaining = np.flatnonzero(reduced < 0)
        wanted = np.minimum(
            duals[row[gaining]] + (1 + 1e-6) * reduced[gaining] / rate[gaining], ceiling[row[gaining]]
        )
        if np.array_equal(wanted, duals[row[gaining]]):
            break
        for keep, own in ((np.minimum, rate[gaining] > 0), (np.maximum, rate[gaining] < 0)):
            keep.at(duals, row[gaining[own]], wanted[own])
    return duals
