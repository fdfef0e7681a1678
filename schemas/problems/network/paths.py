"""Where each product can get to, and get away from, whatever the quantities."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from schemas.columns.fuzzy import Bools, Ints
from schemas.columns.kinds import ABSENT
from schemas.columns.numbering import distinct
from schemas.problems.network.declaration import Goods
from schemas.problems.network.network import Network
from schemas.problems.network.tables import TABLES


def multiplied_out(named: Ints, count: int) -> tuple[Ints, Ints]:
    """Rows and values: a row that names a period or product once, one that names none `count` times."""
    times = np.where(named == ABSENT, count, 1)
    row = np.repeat(np.arange(len(named)), times)
    turn = np.arange(len(row)) - np.repeat(np.cumsum(times) - times, times)
    return row, np.where(named[row] == ABSENT, turn, named[row])


class Paths:
    def __init__(self, network: Network) -> None:
        self._product_count = network.product_count
        lanes = network["lanes"]
        self._lane, self._product = multiplied_out(lanes["product"], network.product_count)
        self._tails = self._place(lanes["origin"][self._lane], self._product)
        self._heads = self._place(
            network.receiver(lanes["destination"][self._lane], self._product), self._product
        )

        sources = [
            self._places(network, table.name, table.enters, "produces") for table in TABLES if table.enters
        ]
        sinks = [
            self._places(network, table.name, table.leaves, "consumes") for table in TABLES if table.leaves
        ]
        self._fed = _reached(np.concatenate(sources), self._tails, self._heads)
        self._drained = _reached(np.concatenate(sinks), self._heads, self._tails)

    def is_fed(self, site: Ints, product: Ints) -> Bools:
        return np.isin(self._place(site, product), self._fed)

    def is_drained(self, site: Ints, product: Ints) -> Bools:
        return np.isin(self._place(site, product), self._drained)

    def carried(self) -> tuple[Ints, Ints]:
        """Each lane, with each product that can both get onto it and go somewhere after it."""
        live = (
            np.isin(self._tails, self._fed)
            & np.isin(self._heads, self._drained)
            & (self._tails != self._heads)
        )
        return self._lane[live], self._product[live]

    def _places(self, network: Network, table: str, goods: Goods, recipe_side: str) -> Ints:
        rows = network[table]
        counted = rows[goods.only_with] > 0 if goods.only_with else slice(None)
        sites, named = rows["site"][counted], rows[goods.column][counted]
        if goods.column != "recipe":
            return self._place(network.receiver(sites, named) if table == "demands" else sites, named)
        found = [
            site * self._product_count + product
            for site, recipe in set(zip(sites.tolist(), named.tolist(), strict=True))
            for product in getattr(network.recipes[recipe], recipe_side)
        ]
        return np.array(found, dtype=np.int64)

    def _place(self, site: Ints, product: Ints) -> Ints:
        return site * self._product_count + np.maximum(product, 0)


def _reached(starts: Ints, tails: Ints, heads: Ints) -> Ints:
    places, number = distinct(np.concatenate([starts, tails, heads]))
    start, tail, head = np.split(number, [len(starts), len(starts) + len(tails)])
    root = len(places)
    edges = np.concatenate([np.full(len(start), root), tail]), np.concatenate([start, head])
    graph = csr_array((np.ones(len(edges[0])), edges), shape=(root + 1, root + 1))
    reached: Ints = places[breadth_first_order(graph, root, return_predecessors=False)[1:]]
    return reached
