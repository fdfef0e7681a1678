"""The samples. A draw depends only on the seed, its cell in the request and the sample's number.

So every plan of a job meets the same samples, whatever its scenario has removed, and no cell is drawn unused.
"""

from hashlib import blake2b
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr, ndtri

from schemas.columns.fuzzy import Floats, Ints, is_fuzzy, round_up
from schemas.problems.network.hedged import Places
from schemas.problems.network.network import Network
from schemas.request.risk import StressTest

Column = str | tuple[str, str]
"""A name, or a key of a table's `charges`."""
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def quantile(trapezoid: Floats, share: Floats) -> Floats:
    """Of the density that has the trapezoid's shape."""
    a, b, c, d = np.moveaxis(trapezoid, -1, 0)
    width = (d - a) + (c - b)
    below, above = share * width, (1 - share) * width
    rising, falling = a + np.sqrt(below * (b - a)), d - np.sqrt(above * (d - c))
    level = b + (below - (b - a)) / 2
    return np.asarray(np.where(below < b - a, rising, np.where(above < d - c, falling, level)))


def _mixed(state: Any) -> Any:
    """The output step of SplitMix64. NumPy's generators cannot jump to a million places at once."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


class Draws:
    """Each method gives a line for each of `samples`."""

    def __init__(self, network: Network, places: Places, options: StressTest) -> None:
        self.network, self._places, self._options = network, places, options

    def cells(self, table: str, column: Column) -> Floats:
        rows = self.network.rows(table)
        if isinstance(column, str):
            return np.asarray(rows[column])
        return rows.charges.get(column, np.broadcast_to(0.0, (len(rows), 4)))

    def of(self, table: str, column: Column, rows: Ints, samples: Ints) -> Floats:
        return quantile(self.cells(table, column)[rows], self._uniform(table, column, rows, samples))

    def demands(self, samples: Ints) -> Floats:
        """Tied by a Gaussian copula, in which all share one factor."""
        rows, tie = self.network["demands"], self._options.correlation
        share = self._uniform("demands", "quantity", np.arange(len(rows)), samples)
        if tie:
            common = ndtri(self._uniform("", "all demands", np.zeros(1, np.int64), samples))
            share = ndtr(np.sqrt(tie) * common + np.sqrt(1 - tie) * ndtri(share))
        drawn, curved = quantile(np.nan_to_num(rows["quantity"]), share), ~rows.has("quantity")
        # A high demand comes of a low price.
        of_price = np.where(rows["elasticity"] > 0, 1 - share, share)[:, curved]
        price = quantile(rows["price"][curved], of_price)
        drawn[:, curved] = rows["scale"][curved] * price ** -rows["elasticity"][curved]
        is_whole = self.network.products["whole_units"][np.maximum(rows["product"], 0)]
        return np.where(is_whole, round_up(drawn), drawn)

    def _uniform(self, table: str, column: Column, rows: Ints, samples: Ints) -> Floats:
        digest = blake2b(repr((self._options.seed, table, column)).encode(), digest_size=8).digest()
        rows = np.array(self._places[table], np.int64)[rows] if table in self._places else rows
        cells = _mixed(np.frombuffer(digest, "<u8") + rows.astype(np.uint64) * _GOLDEN)
        bits = _mixed(cells + (samples[:, None] + 1).astype(np.uint64) * _GOLDEN)
        return np.asarray(((bits >> np.uint64(12)) + 0.5) / 2**52, float)


class DrawnSums:
    """Sums of the request's numbers, each times a factor."""

    def __init__(self, draws: Draws, count: int) -> None:
        self._draws = draws
        self.constant = np.zeros(count)
        self._terms: list[tuple[str, Column, Ints, csr_array]] = []

    def add(self, sums: Any, table: str, column: Column, rows: Ints, factors: Any = 1.0) -> None:
        """All lanes that a rate makes share its draw."""
        sums, rows, factors = np.broadcast_arrays(sums, rows, np.asarray(factors, float))
        network = self._draws.network
        is_made = rows >= network.lanes.listed if table == "lanes" else np.zeros(len(rows), bool)
        self._add(sums[~is_made], table, column, rows[~is_made], factors[~is_made])
        if is_made.any():
            sums, lanes, factors = sums[is_made], rows[is_made], factors[is_made]
            rates = network.lanes.rate[lanes - network.lanes.listed]
            self._add(sums, "rates", column, rates, factors)
            if not isinstance(column, str):
                distances = np.nan_to_num(network.lane_distances[lanes])
                self._add(sums, "rates", (f"{column[0]}_per_distance", column[1]), rates, factors * distances)

    def _add(self, sums: Ints, table: str, column: Column, rows: Ints, factors: Floats) -> None:
        cells = np.nan_to_num(self._draws.cells(table, column)[rows])
        varies = is_fuzzy(cells) & (factors != 0)
        np.add.at(self.constant, sums[~varies], (cells[:, 0] * factors)[~varies])
        if varies.any():
            drawn, place = np.unique(rows[varies], return_inverse=True)
            matrix = csr_array((factors[varies], (sums[varies], place)), (len(self.constant), len(drawn)))
            self._terms.append((table, column, drawn, matrix))

    @property
    def varying(self) -> Ints:
        return np.unique(np.concatenate([np.zeros(0, np.int64), *(m.nonzero()[0] for *_, m in self._terms)]))

    def at(self, samples: Ints) -> Floats:
        values = np.tile(self.constant, (len(samples), 1))
        for table, column, rows, matrix in self._terms:
            values += (matrix @ self._draws.of(table, column, rows, samples).T).T
        return values
