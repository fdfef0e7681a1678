"""Diving: fixes some of a relaxation's fractional integers, solves it again, and so on until none is left."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.model.labels import Labels, Role
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.structure import Structure, numbered, running_sums
from schemas.columns.fuzzy import Bools, Floats, Ints

_NEARLY_ZERO, _NEARLY_ONE = 0.15, 0.9
# Rivals whose fractions add up to less than this are all rounded down.
_NEGLIGIBLE = 0.25
_ENOUGH = 0.4
_CLEAR_MISS = 0.3
_REPAIRS = 3
_LAST = 2**30


class Order(NamedTuple):
    """How a dive goes through a relaxation's integers. Each array has an entry for each of them."""

    rank: Ints
    """Lower ranks are made whole first."""
    role: Ints
    group: Ints
    """Rivals for one job, such as a product's set-ups. For batches and pieces, one source over the periods."""
    period: Ints
    is_chronological: bool = False
    """Set-ups are rounded a period at a time, and not the largest first. That suits long horizons."""

    @classmethod
    def by_rank(cls, rank: Ints) -> "Order":
        return cls(rank, np.full(len(rank), Role.DESIGN), np.zeros(len(rank), np.int64), rank * 0)

    @classmethod
    def of(cls, structure: Structure, windows: int, is_chronological: bool) -> "Order":
        """By role, and as MRP does within one: down the bill of materials, and goods before their transport."""
        whole = np.flatnonzero(structure.program.integer)
        own: Labels = structure.labels.at(whole)
        role, is_count = own.role, structure.program.upper[whole] > 1
        is_design, is_output = role == Role.DESIGN, (role == Role.BATCH) | (role == Role.PIECE)
        # Batches go a window of periods at a time, so that later ones can make up for one that does not fit.
        level, length = structure.levels[whole], -(-(own.period.max(initial=0) + 1) // windows)
        step = np.select(
            [is_design, role == Role.SETUP, role == Role.BATCH, role == Role.PIECE, role == Role.FLOW],
            [
                own.way >= 0,
                own.period.clip(0) * is_chronological,
                (own.period + level) // length + level,
                level,
                own.origin < 0,
            ],
        )
        by_site = (is_design & (own.way >= 0)) | (~is_design & (own.product < 0)) | (role >= Role.BATCH)
        group = numbered(
            own.kind,
            own.product * (role != Role.FLOW),
            np.where(by_site, own.site, -1),
            np.where(is_output | (is_design & is_count), own.way, -1),
            np.where(role == Role.FLOW, own.origin, -1),
            np.where(
                (own.origin >= 0) & (role != Role.VEHICLE) | (role == Role.FLOW) | (role == Role.ASSIGNMENT),
                own.period,
                -1,
            ),
        )
        return cls(10_000 * role.astype(np.int64) + step, role, group, own.period, is_chronological)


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
    One that has fallen never rises again, so the dive ends. Any other relaxation is asked for less, until
    it is feasible.
    """
    tolerance, last_rank, last_role, steps_left, repairs_left = relaxation.tolerance, None, None, steps, 0
    while True:
        values, least, most = relaxed.choices, lower.copy(), upper.copy()
        fell, rose = values < lower - tolerance, values > upper + tolerance
        if not relaxation.is_exact:
            # Rough values miss by a little for no reason, and what is left is repaired in the exact program.
            repairs_left -= bool((fell | rose).any())
            fell, rose = (
                (values < lower - np.where(order.role == Role.DESIGN, 3 * tolerance, _CLEAR_MISS))
                & (repairs_left >= 0),
                rose & (repairs_left >= 0),
            )
            fell, rose = fell & is_wanted, rose & is_wanted
        least[fell] = most[fell] = np.floor(values[fell] + tolerance)
        relaxation.upper[fell & relaxation.is_exact] = most[fell & relaxation.is_exact]
        least[rose] = most[rose] = np.ceil(values[rose] - tolerance)
        is_fractional = is_wanted & (lower < upper) & (np.abs(values - values.round()) > tolerance)
        has_missed = bool((fell | rose).any())
        if not (has_missed or is_fractional.any()):
            return relaxed
        chosen, targets = np.zeros(0, np.int64), np.zeros(0)
        rank = order.rank[is_fractional].min(initial=_LAST)
        if is_fractional.any() and (not has_missed or order.role[is_fractional].min() == last_role):
            repairs_left = 1 if is_hurried() else _REPAIRS
            steps_left = (
                1
                if is_hurried()
                else max(steps_left - 1, 2 if steps > 1 else 1)
                if rank == last_rank
                else steps
            )
            last_rank, last_role = rank, order.role[is_fractional].min()
            is_open = (order.rank == rank) & (lower < upper)
            chosen, targets = _rounded(order, values, is_open, is_fractional, steps_left, relaxation)
            if relaxation.is_elastic:
                is_done = is_wanted & (order.rank < rank) & (order.role < Role.PIECE) & (lower < upper)
                is_done &= last_role > Role.DESIGN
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


def _rounded(
    order: Order,
    values: Floats,
    is_open: Bools,
    is_fractional: Bools,
    steps_left: int,
    relaxation: Relaxation,
) -> tuple[Ints, Floats]:
    """Which columns of one rank to fix next, and where."""
    every, fractional = np.flatnonzero(is_open), np.flatnonzero(is_open & is_fractional)
    role = order.role[fractional[0]]
    if role == Role.FLOW:
        # With all else on the same trip, or another product would only take the fraction over.
        chosen = every[np.isin(order.group[every], order.group[fractional]) | (steps_left <= 2)]
        return chosen, values[chosen].round()
    may_fall = relaxation.is_elastic and role in (Role.SETUP, Role.VEHICLE)
    if role == Role.VEHICLE and may_fall and steps_left == 1:
        return every, np.ceil(values[every] - _NEGLIGIBLE)
    if role == Role.SETUP and may_fall and order.is_chronological:
        return every, np.floor(values[every] + 1 - _ENOUGH)
    if role in (Role.BATCH, Role.PIECE) or (may_fall and steps_left == 1):
        # As MRP nets: the sum up to each period is rounded up, and what is left over serves the next.
        every = every[np.lexsort((-values[every], order.period[every], order.group[every]))]
        amounts, spare = (
            np.where(is_fractional, values, values.round())[every],
            _NEGLIGIBLE if may_fall else relaxation.tolerance,
        )
        total = np.ceil(running_sums(amounts, order.group[every]) - spare)
        return every, np.where(np.diff(order.group[every], prepend=-1) > 0, total, np.diff(total, prepend=0))

    fraction = values - np.floor(values)
    ranked = fractional[np.lexsort((-fraction[fractional], order.group[fractional]))]
    group = order.group[ranked]
    mass = np.bincount(group, fraction[ranked])[group]
    wanted = np.ceil(mass - _NEGLIGIBLE).clip(0 if may_fall else 1)
    is_up = running_sums(np.ones(len(ranked)), group) <= np.ceil(wanted / steps_left)
    up = ranked[is_up | (fraction[ranked] > _NEARLY_ONE)]
    up = up[np.argsort(-fraction[up], kind="stable")]
    if role <= Role.ASSIGNMENT and len(np.unique(order.group[up])) > 1:
        # Sites compete for the same customers and capacity, whatever their groups.
        up = up[
            : max(
                -(-len(up) // (steps_left + 1)),
                np.count_nonzero(fraction[up] > _NEARLY_ONE) * (role != Role.DESIGN),
            )
        ]
    if not len(up):
        return _rounded(order, values, is_open, is_fractional, 1, relaxation)
    down = np.setdiff1d(fractional[fraction[fractional] < _NEARLY_ZERO], up) if may_fall else up[:0]
    return np.append(up, down), np.append(np.ceil(values[up]), np.floor(values[down]))
