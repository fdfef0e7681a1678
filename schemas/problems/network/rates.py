"""Makes the lanes that a network's rates stand for."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from schemas.columns.faults import RefusedError
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Reading
from schemas.problems.network.lanes import Lanes
from schemas.problems.network.network import Network

_PAIRS_AT_A_TIME = 250_000
# To measure a pair takes a twentieth of the time that a lane does.
_PAIRS_PER_VARIABLE = 20
_PER_DISTANCE = ("unit_per_distance", "fixed_per_distance")


class _Made(NamedTuple):
    rate: Ints
    origin: Ints
    destination: Ints
    product: Ints
    distance: Floats


def with_made_lanes(network: Network, reading: Reading) -> Lanes:
    """Raises RefusedError where a distance is lacking, or the lanes would be too many."""
    rates, room = network["rates"], reading.settings.max_variables - network.size()["variables"]
    pairs_left, found = _PAIRS_PER_VARIABLE * reading.settings.max_variables, []
    for row in range(len(rates)):
        rate = _Rate(network, row, reading)
        if (pairs_left := pairs_left - rate.pair_count) < 0 or rate.fewest_pairs * rate.weight > room:
            raise rate.too_many()
        for origin, destination, distance in rate.pairs():
            if (room := room - len(origin) * rate.weight) < 0:
                raise rate.too_many()
            found.append((row, origin, destination, rate.products, distance))
    parts = [
        _Made(np.full(len(origin), row), origin, destination, np.full(len(origin), product), distance)
        for row, origin, destination, products, distance in found
        for product in products
    ]
    none = np.zeros(0, np.int64)
    return _joined(network, _Made(*map(np.concatenate, zip((none,) * 5, *parts, strict=True))))


class _Rate:
    def __init__(self, network: Network, row: int, reading: Reading) -> None:
        self._network, self._row, self._reading = network, row, reading
        rates, lanes = network["rates"], network["lanes"]
        self._origins, self._destinations = (
            np.flatnonzero(network.site_chooser.chosen(rates[end][row])) for end in ("origin", "destination")
        )
        product = rates["product"][row]
        self.products = (
            [ABSENT] if product == ABSENT else np.flatnonzero(network.product_chooser.chosen(product))
        )
        self.weight = network.product_count if product == ABSENT else len(self.products)
        """The variables that each pair makes."""
        self.weight *= network.period_count if rates["period"][row] == ABSENT else 1
        self._least, self._most, self._nearest = (
            rates[column][row] for column in ("min_distance", "max_distance", "nearest")
        )
        self._has_band = not np.isnan([self._least, self._most]).all()
        self._is_measured = self._has_band or not np.isnan(self._nearest)
        self._is_charged = any(own[row].any() for per in _PER_DISTANCE for own in rates.charged(per).values())
        same = lanes["mode"] == rates["mode"][row]
        self._replaced = lanes["origin"][same] * network.site_count + lanes["destination"][same]
        self.pair_count = len(self._origins) * len(self._destinations)

    @property
    def fewest_pairs(self) -> int:
        """What can be told without measuring."""
        each = 0 if self._has_band else int(np.fmin(len(self._origins) - 1, self._nearest))
        return each * len(self._destinations) - len(self._replaced)

    def pairs(self) -> Iterator[tuple[Ints, Ints, Floats]]:
        origins, step = self._origins[None, :], max(1, _PAIRS_AT_A_TIME // max(len(self._origins), 1))
        for first in range(0, len(self._destinations), step):
            destinations = self._destinations[first : first + step, None]
            distance = self._network.distances.between(origins, destinations)
            is_made = origins != destinations
            if self._is_measured:
                self._require(distance, destinations, is_made)
                is_made &= ~(distance <= self._least) & ~(distance > self._most)
            if self._nearest < len(self._origins):
                is_made &= _among_nearest(np.where(is_made, distance, np.inf), int(self._nearest))
            if len(self._replaced):
                is_made &= ~np.isin(origins * self._network.site_count + destinations, self._replaced)
            if self._is_charged:
                self._require(distance, destinations, is_made)
            at, origin = np.nonzero(is_made)
            yield self._origins[origin], destinations[at, 0], distance[at, origin]

    def _require(self, distance: Floats, destinations: Ints, is_needed: Bools) -> None:
        if len(lacking := np.argwhere(np.isnan(distance) & is_needed)):
            pair = self._origins[lacking[0, 1]], destinations[lacking[0, 0], 0]
            raise self._refusal("no_distance", self._network.lack_of_distance(*pair))

    def too_many(self) -> RefusedError:
        message = (
            f"This rate joins {len(self._origins):,} origins with {len(self._destinations):,} destinations. "
            f"That makes too many lanes for a problem of {self._reading.settings.max_variables:,} variables. "
            "Narrow it by tags, `nearest` or `max_distance`."
        )
        return self._refusal("too_many_variables", message)

    def _refusal(self, code: str, message: str) -> RefusedError:
        self._reading.faults.add(self._network["rates"].pointer(self._row), code, message)
        return RefusedError(self._reading.faults)


def _among_nearest(distance: Floats, count: int) -> Bools:
    """In each line. Ties go to the first."""
    last = np.partition(distance, count - 1, axis=1)[:, count - 1, None]
    is_nearer, is_tied = distance < last, distance == last
    among: Bools = is_nearer | (is_tied & (is_tied.cumsum(axis=1) <= count - is_nearer.sum(axis=1)[:, None]))
    return among


def _joined(network: Network, made: _Made) -> Lanes:
    listed, rates = network["lanes"], network["rates"]
    count = len(listed) + len(made.rate)
    lanes = Lanes(listed.table, count, np.pad(listed.faulty, (0, len(made.rate))), rate=made.rate)
    for column in listed.table.columns:
        own: Any = listed[column.name]
        if column.name in made._fields:
            lanes.columns[column.name] = np.append(own, getattr(made, column.name))
        elif _are_alike(cells := np.concatenate([own, rates[column.name]])):
            lanes.columns[column.name] = np.broadcast_to(cells[:1], (count, *cells.shape[1:]))
        else:
            lanes.columns[column.name] = np.concatenate([own, rates[column.name][made.rate]])
    lanes.charges = {
        key: np.pad(cells, [(0, len(made.rate)), (0, 0)]) for key, cells in listed.charges.items()
    }
    for (per, metric), cells in rates.charges.items():
        times = np.nan_to_num(made.distance)[:, None] if per in _PER_DISTANCE else 1
        total = lanes.charges.setdefault((per.partition("_")[0], metric), np.zeros((count, 4)))
        total[len(listed) :] += cells[made.rate] * times
    return lanes


def _are_alike(cells: Any) -> bool:
    return bool(((cells == cells[:1]) | ((cells != cells) & (cells[:1] != cells[:1]))).all())
