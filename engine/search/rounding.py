"""The order in which a dive makes integers whole, and how it rounds those of each role."""

from typing import NamedTuple

import numpy as np

from engine.model.labels import Role
from engine.search.structure import Structure, numbered, running_sums
from schemas.columns.fuzzy import Floats, Ints

_NEARLY_ZERO, _ENOUGH, _NEARLY_ONE = 0.15, 0.4, 0.9
# Rivals whose fractions add up to less than this are all rounded down.
_NEGLIGIBLE = 0.25

Fixing = tuple[Ints, Floats]
"""Some of the integers, and the value for each."""


class Order(NamedTuple):
    """Each array has an entry for each of a relaxation's integers."""

    rank: Ints
    """Lower ranks are made whole first."""
    role: Ints
    group: Ints
    """Rivals for one job, such as a product's set-ups. For batches and pieces, one source in all periods."""
    period: Ints
    is_chronological: bool = False
    """Set-ups are rounded a period at a time, and not the largest first."""
    is_gradual: bool = False
    """The batches of one rank are rounded in several steps."""

    @classmethod
    def by_rank(cls, rank: Ints) -> "Order":
        return cls(rank, np.full(len(rank), Role.DESIGN), np.zeros(len(rank), np.int64), rank * 0)

    @classmethod
    def of(cls, structure: Structure, windows: int, is_chronological: bool) -> "Order":
        """By role, and within one as MRP does: down the bill of materials, and goods before their transport.

        Batches go in so many windows of periods, so that later ones can make up for one that does not fit.
        """
        whole = np.flatnonzero(structure.program.integer)
        own, level = structure.labels.at(whole), structure.levels[whole]
        is_design, is_assignment, is_setup, is_batch, is_vehicle, is_piece, is_flow = (
            own.role == r for r in Role
        )
        window = (own.period + level) // -(-(own.period.max(initial=0) + 1) // windows)
        within_role = np.select(
            [is_design, is_setup & is_chronological, is_batch, is_piece, is_flow],
            [own.way >= 0, own.period.clip(0), window + level, level, own.origin < 0],
        )
        # All sites are rivals, and so are a product's set-ups wherever it is made. The rest go by site.
        is_by_site = np.where(is_design, own.way >= 0, ~is_setup | (own.product < 0))
        is_by_way = is_batch | is_piece | (is_design & (structure.program.upper[whole] > 1))
        is_by_period = is_flow | is_assignment | ((own.origin >= 0) & ~is_vehicle)
        keys = ((~is_flow, own.product), (is_by_site, own.site), (is_by_way, own.way), (is_flow, own.origin))
        group = numbered(
            own.kind, *(np.where(counts, key, -1) for counts, key in (*keys, (is_by_period, own.period)))
        )
        rank = 10_000 * own.role.astype(np.int64) + within_role
        return cls(rank, own.role, group, own.period, is_chronological, is_gradual=windows > 3)


def rounded(order: Order, values: Floats, every: Ints, steps_left: int, tolerance: float) -> Fixing:
    """Which to fix next of `every` integer that is still free in one rank."""
    fraction = np.where(np.abs(values - values.round()) > tolerance, values % 1, 0)
    values, fractional = np.where(fraction > 0, values, values.round()), every[fraction[every] > 0]
    role, is_last = order.role[every[0]], steps_left == 1
    if role == Role.FLOW:
        # With all else on the same trip, or another product would only take the fraction over.
        chosen = every[np.isin(order.group[every], order.group[fractional]) | (steps_left <= 2)]
        return chosen, values[chosen].round()
    if role == Role.BATCH and order.is_gradual and not is_last:
        # The clearer half first, so that the others can make room for it.
        chosen = fractional[
            np.argsort(-np.abs(fraction[fractional] - _ENOUGH))[: max(len(fractional) // 2, 4)]
        ]
        return chosen, np.floor(values[chosen] + 1 - _ENOUGH)
    if role in (Role.BATCH, Role.PIECE):
        return _netted(order, values, every, tolerance)
    if role == Role.SETUP and order.is_chronological:
        return every, np.floor(values[every] + 1 - _ENOUGH)
    if role <= Role.ASSIGNMENT:
        up = _largest(order, fraction, fractional, steps_left, fewest=1)
        if len(np.unique(order.group[up])) > 1:
            # Sites compete for the same customers and capacity, whatever their groups.
            clear = np.count_nonzero(fraction[up] > _NEARLY_ONE) * (role == Role.ASSIGNMENT)
            up = up[: max(-(-len(up) // (steps_left + 1)), clear)]
        return up, np.ceil(values[up])
    if is_last or not len(up := _largest(order, fraction, fractional, steps_left, fewest=0)):
        is_setup = role == Role.SETUP
        return (
            _netted(order, values, every, _NEGLIGIBLE)
            if is_setup
            else (every, np.ceil(values[every] - _NEGLIGIBLE))
        )
    down = np.setdiff1d(fractional[fraction[fractional] < _NEARLY_ZERO], up)
    return np.append(up, down), np.append(np.ceil(values[up]), np.floor(values[down]))


def _largest(order: Order, fraction: Floats, fractional: Ints, steps_left: int, fewest: int) -> Ints:
    """The sum of a group's fractions tells how many will be rounded up. This step takes its share of them."""
    ranked = fractional[np.lexsort((-fraction[fractional], order.group[fractional]))]
    group = order.group[ranked]
    wanted = np.ceil(np.bincount(group, fraction[ranked])[group] - _NEGLIGIBLE).clip(fewest)
    is_due = running_sums(np.ones(len(ranked)), group) <= np.ceil(wanted / steps_left)
    up = ranked[is_due | (fraction[ranked] > _NEARLY_ONE)]
    return np.asarray(up[np.argsort(-fraction[up], kind="stable")])


def _netted(order: Order, values: Floats, every: Ints, negligible: float) -> Fixing:
    """As MRP nets: the sum up to each period is rounded up, and what is left over serves the next."""
    every = every[np.lexsort((-values[every], order.period[every], order.group[every]))]
    total = np.ceil(running_sums(values[every], order.group[every]) - negligible)
    return every, np.where(np.diff(order.group[every], prepend=-1) > 0, total, np.diff(total, prepend=0))
