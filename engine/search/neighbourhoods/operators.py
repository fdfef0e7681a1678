"""The operators of the large-neighbourhood search. Each only says which columns are free.

An operator takes the plan's values and a size, which the search adapts. `connected` needs no labels, and can
free any integer column.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from engine.model.labels import Role
from engine.search.structure import Structure
from schemas.columns.fuzzy import Bools, Floats, Ints

Operator = Callable[[Floats, float], Bools]
# A row with more entries, such as a cap, does not make its columns neighbours.
_DENSE_ROW = 300


class Operators:
    def __init__(self, structure: Structure, relaxed: Floats, promising: Bools) -> None:
        """`relaxed` is a relaxation's optimum, and `promising` the columns that it nearly uses."""
        program, labels = structure.program, structure.labels
        self._structure, self._program, self._labels = structure, program, labels
        self._relaxed, self._promising = relaxed, promising
        self._dice = np.random.default_rng(len(program.lower))
        self._is_free = program.lower < program.upper
        self.is_coarse = program.integer & (labels.role < Role.PIECE)
        """Pieces count as quantities."""
        self._is_design = self.is_coarse & (labels.role == Role.DESIGN) & (labels.site >= 0)
        self._products = np.unique(labels.product[program.integer & (labels.product >= 0)])
        self._receivers = np.unique(labels.site[self.is_coarse & (labels.origin >= 0)])
        self._sites = np.unique(labels.site[self._is_design & (program.lower < program.implied_upper)])
        self._periods, self._waiting = int(labels.period.max()) + 1, list[tuple[int, int]]()
        self._is_hub = np.bincount(labels.origin + 1, minlength=labels.site.max() + 3)[1:] > 0

    def applicable(self) -> dict[str, Operator]:
        has_periods = self._periods > 2 and (self.is_coarse & (self._labels.period >= 0)).any()
        conditions: dict[Operator, object] = {
            self.product: len(self._products),
            self.rivals: len(self._products) > 1,
            self.chain: len(self._products) > 1 and self._structure.ingredients.nnz,
            self.explosion: len(self._products) > 1 and self._structure.ingredients.nnz,
            self.window: len(self._products) > 1 and has_periods,
            self.periods: has_periods,
            self.receivers: len(self._receivers) > 1,
            self.sites: len(self._sites) > 1 and self._is_hub.any(),
            self.connected: True,
        }
        return {operator.__name__: operator for operator, holds in conditions.items() if holds}

    def columns(self, is_free: Bools, values: Floats) -> Ints:
        """Less those that a switch which is held keeps at zero."""
        bounds, is_free = self._structure.variable_bounds, is_free & self._is_free
        is_shut = ~is_free & (values < 0.5)
        is_free[bounds.column[is_shut[bounds.switch]]] = False
        return np.flatnonzero(is_free)

    def product(self, values: Floats, size: float) -> Bools:
        """Each product in turn, over all periods."""
        if not self._waiting:
            scenarios = range(max(self._labels.scenario.max(), 0) + 1)
            self._waiting = [(p, s) for p in self._dice.permutation(self._products) for s in scenarios]
        product, scenario = (self._waiting or [(self._products[0], 0)]).pop()
        return self._for_products(np.array([product])) & self._in_scenario(scenario)

    def rivals(self, values: Floats, size: float) -> Bools:
        """A few products that share machines or ingredients, over all periods."""
        return self._for_products(self._related_products(values, 1 + size)) & self._in_scenario()

    def chain(self, values: Floats, size: float) -> Bools:
        """Products that go into one another, over all periods."""
        uses = self._structure.ingredients
        links, products = (uses + uses.T).tocsr(), np.array([self._dear_product(values)])
        while len(products) < 1 + 2 * size and len(near := np.setdiff1d(links[products].indices, products)):
            products = np.append(products, self._dice.choice(near))
        return self._for_products(products) & self._in_scenario()

    def explosion(self, values: Floats, size: float) -> Bools:
        """A product and all that goes into it, which is what it takes to make more of it."""
        centre = self._dear_product(values)
        products = breadth_first_order(self._structure.ingredients, centre, return_predecessors=False)
        is_inside = self._some_periods(self._periods * size / np.sqrt(len(products)) + 2)[0]
        return np.asarray(self._for_products(products) & (is_inside | ~self.is_coarse) & self._in_scenario())

    def window(self, values: Floats, size: float) -> Bools:
        """More products, with the vehicles and lanes that they share, in a few periods."""
        is_inside = self._some_periods(self._dice.uniform(3, 5 + self._periods // 8))[0]
        is_free = self._for_products(self._related_products(values, 5 * size)) | (self._labels.product < 0)
        return np.asarray(is_free & (is_inside | ~self.is_coarse) & self._in_scenario())

    def periods(self, values: Floats, size: float) -> Bools:
        """All products in a few periods."""
        is_inside, is_near = self._some_periods(max(size, 1))
        return np.asarray(np.where(self.is_coarse, is_inside, is_near) & self._in_scenario())

    def receivers(self, values: Floats, size: float) -> Bools:
        """Sites that draw on the same origins: their sources, lanes and vehicles."""
        labels, count = self._labels, int(10 * size)
        served = self._lanes(values > 0) + 0.3 * self._promising_lanes
        nearness = (served[:, [self._dice.choice(self._receivers)]].T @ served).toarray()[0, self._receivers]
        chosen = self._receivers[np.argsort(-nearness * self._dice.uniform(0.3, 1, len(nearness)))[:count]]
        is_free = np.isin(labels.site, chosen) & ~self._is_design | self._at_hubs & ~self.is_coarse
        if self._periods > 4 and self._dice.random() < 0.5:
            is_free &= self._some_periods(1)[1]
        return np.asarray(is_free & self._in_scenario())

    def sites(self, values: Floats, size: float) -> Bools:
        """Sites around one on which the plan and the relaxation disagree, and all that they serve."""
        labels, dice, sites, count = self._labels, self._dice, self._sites, max(int(8 * size), 2)
        design, length = np.flatnonzero(self._is_design), len(self._is_hub)
        is_open = np.bincount(labels.site[design], values[design], length)[sites] > 0.5
        doubt = (
            np.bincount(labels.site[design], np.abs(values - self._relaxed)[design], length)[sites].clip(
                max=1
            )
            + 0.05
        )
        centre, in_use = dice.choice(len(sites), p=doubt / doubt.sum()), self._lanes(values > 0)
        served = (in_use + self._promising_lanes)[sites]
        shares = served.multiply(1 / np.maximum(served.sum(axis=0), 1)).tocsr()
        nearness = (shares[[centre]] @ served.T).toarray()[0]
        appeal = (nearness / (nearness.max() or 1) + 0.03) * np.sqrt(doubt) * dice.uniform(0.3, 1, len(sites))
        appeal[centre] = np.inf
        ranked = np.argsort(-appeal)
        on, off = ranked[is_open[ranked]], ranked[~is_open[ranked]]
        on = on[: max(-(-count * 2 // 5), count - len(off))]
        off = off[: count - len(on)]
        chosen = sites[np.append(on, off)]
        receivers = np.append(in_use[sites[on]].indices, self._promising_lanes[sites[off]].indices)
        is_free = np.where(
            self._is_design, np.isin(labels.site, chosen), np.isin(labels.site, receivers) | self._at_hubs
        )
        return np.asarray(is_free)

    def connected(self, values: Floats, size: float) -> Bools:
        """Columns that rows connect to an integer on which the plan and the relaxation disagree."""
        whole, dice, (rows, columns) = np.flatnonzero(self._program.integer), self._dice, self._graph
        doubt = np.abs(values - self._relaxed)[whole].clip(max=1) + 0.01
        is_free, wanted = np.zeros(len(values), bool), min(500 * size, len(values))
        # The plan's own columns and the promising ones lead further than the rest.
        chance, edge, count = np.where((values != 0) | self._promising, 0.9, 0.25), whole[:0], 0
        for _ in range(200):
            edge = edge if len(edge) else dice.choice(whole, 1, p=doubt / doubt.sum())
            is_free[edge], count = True, count + len(edge)
            if count >= wanted:
                break
            near = np.unique(rows[np.unique(columns[edge].indices)].indices)
            edge = dice.permutation(near[~is_free[near] & (dice.random(len(near)) < chance[near])])[
                : int(wanted - count) + 1
            ]
        # A switch is of no use without what it carries, nor that without its switch.
        bounds = self._structure.variable_bounds
        is_own = (np.bincount(bounds.switch, minlength=len(values)) <= 20)[bounds.switch]
        for one, other in ((bounds.column, bounds.switch), (bounds.switch, bounds.column)):
            is_free[other[is_own & is_free[one]]] = True
        return is_free

    def _for_products(self, products: Ints) -> Bools:
        """Their integers; and the quantities of them, of all that goes into them, and of no product."""
        uses, product = self._structure.ingredients, self._labels.product
        is_own, is_upstream = np.zeros((2, uses.shape[0] + 1), bool)
        is_own[products] = is_upstream[-1] = True
        for each in products.tolist():
            is_upstream[breadth_first_order(uses, each, return_predecessors=False)] = True
        return np.asarray(np.where(self.is_coarse, is_own[product], is_upstream[product]))

    def _dear_product(self, values: Floats) -> int:
        """The more a product costs beyond what it does in the relaxation, the likelier it is."""
        excess = self._program.objective * (values - self._relaxed)
        regret = np.bincount(self._labels.product + 1, excess)[1 + self._products].clip(0)
        regret += 0.3 * regret.mean() + 1e-9
        return int(self._dice.choice(self._products, p=regret / regret.sum()))

    def _related_products(self, values: Floats, count: float) -> Ints:
        centre = self._dear_product(values)
        nearness = (self._sharing[0][[centre]] @ self._sharing[1]).toarray()[0, self._products]
        appeal = (np.sqrt(nearness) + 1e-9) * self._dice.exponential(size=len(nearness))
        appeal[self._products == centre] = np.inf
        return self._products[np.argsort(-appeal)[: max(int(count), 1)]]

    def _some_periods(self, count: float) -> tuple[Bools, Bools]:
        """The columns of so many periods in a row, and those of these and the periods around."""
        period, count = self._labels.period, min(int(count), self._periods)
        first = int(np.clip(self._dice.integers(-1, self._periods - count + 2), 0, self._periods - count))
        margin = 1 + count // 2
        is_near = (period < 0) | ((first - margin <= period) & (period < first + count + margin))
        return (first <= period) & (period < first + count), is_near

    def _in_scenario(self, number: int | None = None) -> Bools:
        scenario = self._labels.scenario
        own = self._dice.integers(max(scenario.max(), 0) + 1) if number is None else number
        return np.asarray((scenario < 0) | (scenario == own))

    def _lanes(self, among: Bools) -> csr_array:
        """Marks each origin's receivers."""
        own = np.flatnonzero(among & (self._labels.origin >= 0))
        places = self._labels.origin[own], self._labels.site[own]
        return csr_array((np.ones(len(own), bool), places), (len(self._is_hub),) * 2).astype(float)

    @cached_property
    def _promising_lanes(self) -> csr_array:
        return self._lanes(self._promising & ~(self.is_coarse & (self._program.objective == 0)))

    @cached_property
    def _at_hubs(self) -> Bools:
        """The columns of sites that send goods on, and those of no site."""
        return np.asarray(self._is_hub[self._labels.site] | (self._labels.site < 0))

    @cached_property
    def _sharing(self) -> tuple[csr_array, csr_array]:
        """Products are related by the rows that they share, and the more closely the fewer share a row."""
        entries, product = self._program.matrix.tocoo(), self._labels.product
        own = product[entries.col] >= 0
        shape = self._structure.ingredients.shape[0], entries.shape[0]
        rows = csr_array(
            (np.ones(own.sum(), bool), (product[entries.col[own]], entries.row[own])), shape
        ).astype(float)
        return rows.multiply(1 / np.maximum(rows.sum(axis=0), 1) ** 2).tocsr(), rows.T.tocsr()

    @cached_property
    def _graph(self) -> tuple[csr_array, csr_array]:
        """The columns of each row, and the rows of each column."""
        rows = self._program.matrix.tocsr()
        sizes = np.diff(rows.indptr)
        rows = rows[sizes <= max(_DENSE_ROW, np.median(sizes))].multiply(self._is_free[None]).tocsr()
        rows.eliminate_zeros()
        return rows, rows.T.tocsr()
