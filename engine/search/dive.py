"""Diving: fixes some of a relaxation's fractional integers, solves it again, and so on until none is left."""

from collections.abc import Callable

import numpy as np

from engine.model.labels import Role
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.rounding import Order, rounded
from schemas.columns.fuzzy import Bools, Floats, Ints

# Rough values miss a target by less for no reason. What such rounds leave is repaired in the exact program.
_CLEAR_MISS = 0.3
_ROUGH_REPAIRS = 3


def dive(
    relaxation: Relaxation,
    lower: Floats,
    upper: Floats,
    relaxed: Relaxed,
    order: Order,
    steps: int,
    is_wanted: Bools | bool = True,
    is_hurried: Callable[[], bool] = lambda: False,
) -> Relaxed | None:
    """In about `steps` solves for each rank. Only the integers that are wanted are made whole.

    An elastic relaxation may miss a value that it was held to, which is then rounded on in that direction.
    One that has fallen in an exact program never rises again, so the dive ends. Any other relaxation is
    asked for less, until it is feasible.
    """
    tolerance, rank, role, steps_left, repairs_left = relaxation.tolerance, -1, -1, steps, 0
    while True:
        values, least, most = relaxed.choices, lower.copy(), upper.copy()
        fell, rose = values < lower - tolerance, values > upper + tolerance
        if relaxation.is_exact:
            relaxation.upper[fell] = np.floor(values[fell] + tolerance)
        else:
            repairs_left -= bool((fell | rose).any())
            fell &= values < lower - np.where(order.role == Role.DESIGN, 3 * tolerance, _CLEAR_MISS)
            fell, rose = (missed & is_wanted & (repairs_left >= 0) for missed in (fell, rose))
        least[fell] = most[fell] = np.floor(values[fell] + tolerance)
        least[rose] = most[rose] = np.ceil(values[rose] - tolerance)

        is_open, has_missed = is_wanted & (lower < upper), (fell | rose).any()
        fractional = np.flatnonzero(is_open & (np.abs(values - values.round()) > tolerance))
        if not (has_missed or len(fractional)):
            return relaxed
        chosen, targets = fractional[:0], values[:0]
        # A finer role waits until the coarser ones fit.
        if len(fractional) and not (has_missed and order.role[fractional].min() != role):
            before, rank, role = rank, order.rank[fractional].min(), order.role[fractional].min()
            steps_left = steps if rank != before else max(steps_left - 1, min(steps, 2))
            steps_left, repairs_left = (1, 1) if is_hurried() else (steps_left, _ROUGH_REPAIRS)
            chosen, targets = rounded(
                order, values, np.flatnonzero(is_open & (order.rank == rank)), steps_left, tolerance
            )
            if relaxation.is_elastic and role > Role.DESIGN:
                is_done = is_open & (order.rank < rank) & (order.role < Role.PIECE)
                least[is_done] = most[is_done] = values[is_done].round()
        if relaxation.is_elastic:
            least[chosen] = most[chosen] = targets.clip(lower[chosen], upper[chosen])
            found = relaxation.solve(least, most, rounds=1)
        else:
            found = _as_many_as_fit(relaxation, least, most, chosen, targets)
        if found is None or found.values is None:
            return None
        relaxed, lower, upper = found, least, most


def _as_many_as_fit(
    relaxation: Relaxation, lower: Floats, upper: Floats, chosen: Ints, targets: Floats
) -> Relaxed | None:
    """Raises the lower bounds of the first of them, or at last lowers the first one's upper bound."""
    before, count = lower.copy(), len(chosen)
    while count:
        lower[chosen] = np.append(targets[:count], before[chosen[count:]])
        if (found := relaxation.solve(lower, upper)) and found.values is not None:
            return found
        count //= 2
    lower[:], upper[chosen[0]] = before, targets[0] - 1
    return relaxation.solve(lower, upper)
