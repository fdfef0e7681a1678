"""How much of each product must have been started by each period, over all sites and through the recipes.

A node's turn is the last period in which a supply or a run can start, and still reach it. Nothing
enters the nodes up to some turn from the others, so their balances add up to a requirement.
"""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Entries, Lots, Outputs
from engine.problems.network.network_builder import GoodsTerms, NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.numbering import distinct

_WHOLE = ("setups", "vehicles", "multiples of supplies", "multiples of processes")
_SOURCES = ("supplies", "processes")


def lots_of(build: NetworkBuilder) -> Lots | None:
    has_lots = any(len(build.activities[name].row) for name in _WHOLE)
    if not has_lots or build.purpose.elastic or build.network.period_count == 1:
        return None
    return _Requirements(build).lots()


class _Requirements:
    def __init__(self, build: NetworkBuilder) -> None:
        self._build, self._periods = build, build.network.period_count
        self._required = np.zeros((build.network.product_count, self._periods))
        self._deficits: list[Entries] = []
        self._start, setup = np.full((2, build.builder.width), -1)
        for table in _SOURCES:
            self._start[build.activities[table].column] = build.activities[table].period
        setup[build.activities["lots"].column] = build.activities["setups"].column
        step = np.zeros(build.builder.width)
        for table in _SOURCES:
            own = build.activities[table]
            step[own.column] = np.nan_to_num(build.network[table]["multiple"])[own.row]
        made = GoodsTerms.joined(build.entering[table] for table in _SOURCES)
        self._outputs = Outputs(
            build.product_at(made.node),
            self._start[made.column],
            made.column,
            made.amount,
            setup[made.column],
            step[made.column] * made.amount,
        )
        self._nodes = distinct(GoodsTerms.joined([*build.entering.values(), *build.leaving.values()]).node)[0]
        self._turns = self._spread(made)

    def lots(self) -> Lots:
        self._demands()
        self._stock()
        for name, terms in self._build.entering.items():
            if name not in (*_SOURCES, "lanes", "storage", "initial"):
                self._excuse(terms, self._periods, lasts=True)
        inherited, count = self._recipes(), len(self._required)
        labels = Labels(product=np.arange(count)).spread(count)
        return Lots(self._outputs, self._required, Entries.joined(self._deficits), inherited, labels)

    def _spread(self, made: GoodsTerms) -> Ints:
        entering, leaving = self._build.entering, self._build.leaving
        tails = np.searchsorted(self._nodes, np.append(leaving["lanes"].node, entering["storage"].node - 1))
        heads = np.searchsorted(self._nodes, np.append(entering["lanes"].node, entering["storage"].node))
        turns = np.zeros(len(self._nodes), np.int64)
        np.maximum.at(turns, np.searchsorted(self._nodes, made.node), self._outputs.start)
        while (turns[tails] > turns[heads]).any():
            np.maximum.at(turns, heads, turns[tails])
        return turns

    def _turn(self, nodes: Ints) -> Ints:
        return self._turns[np.searchsorted(self._nodes, nodes)]

    def _during(self, nodes: Ints, until: Ints | int) -> tuple[Ints, Ints]:
        """Places in `nodes`, each with every cell of `required` from its node's turn up to `until`."""
        turn = self._turn(nodes)
        length = np.maximum(until - turn, 0)
        at = np.repeat(np.arange(len(nodes)), length)
        first = self._build.product_at(nodes) * self._periods + turn - (np.cumsum(length) - length)
        return at, first[at] + np.arange(len(at))

    def _require(self, nodes: Ints, amounts: Floats, until: Ints | int) -> None:
        at, cell = self._during(nodes, until)
        self._required += np.bincount(cell, amounts[at], self._required.size).reshape(self._required.shape)

    def _excuse(self, terms: GoodsTerms, until: Ints | int, lasts: bool = False) -> None:
        at, cell = self._during(terms.node, until)
        self._deficits.append(Entries(cell + lasts * self._required.size, terms.column[at], terms.amount[at]))

    def _demands(self) -> None:
        owed = self._build.owed
        assert owed
        self._require(owed.node, owed.quantity, self._periods)
        self._excuse(owed.excused, self._periods, lasts=True)
        self._excuse(owed.late._replace(node=owed.late_due), self._turn(owed.late.node))

    def _stock(self) -> None:
        """What must be in stock is required until later outputs can reach it."""
        build, rows = self._build, self._build.network["storage"]
        stock, node = build.activities["storage"], build.leaving["storage"].node
        is_first, is_last = stock.period == 0, stock.period + 1 == self._periods
        self._require(node[is_first], -rows["initial"][stock.row[is_first]], self._periods)
        least, final, aim = (
            np.nan_to_num(build.high(rows[c]))[stock.row] for c in ("min_quantity", "final", "safety_stock")
        )
        level = (
            np.maximum(np.maximum(least, final * is_last), aim)
            * (build.network.must_open & ~build.network.is_out)[rows["site"][stock.row]]
        )
        until = np.where(is_last, self._periods, self._turn(node + ~is_last))
        self._require(node, level, until)
        self._excuse(build.terms("storage", build.activities["stock_shortfalls"]), until[aim > 0])

    def _recipes(self) -> Entries:
        """What is required of a product is required of an ingredient, if there is no other way to it."""
        build, outputs, periods = self._build, self._outputs, self._periods
        runs, used = build.activities["processes"], build.leaving["processes"]
        main, rate = np.full(build.builder.width, -1), np.zeros(build.builder.width)
        main[runs.column] = build.main_products["processes"][runs.row]
        is_main = main[outputs.column] == outputs.product
        rate[outputs.column[is_main]] = outputs.rate[is_main]
        used = used.where(rate[used.column] > 0)
        pairs, pair = distinct(main[used.column] * len(self._required) + build.product_at(used.node))
        product, ingredient = np.divmod(pairs, len(self._required))
        factor = np.full(len(pairs), np.inf)
        np.minimum.at(factor, pair, used.amount / rate[used.column])
        is_only_way = (
            np.bincount(pair) == np.bincount(outputs.product, minlength=len(self._required))[product]
        )
        # For each of the ingredient's turns, the last period up to which all runs draw on it by then.
        beyond = np.full((len(pairs), periods + 1), periods)
        np.minimum.at(beyond, (pair, self._turn(used.node)), self._start[used.column])
        last = np.minimum.accumulate(beyond[:, ::-1], axis=1)[:, ::-1][:, 1:] - 1

        inherited = []
        for at in _from_the_top(product, ingredient, np.flatnonzero(is_only_way)):
            turn = np.flatnonzero(last[at] >= 0)
            own, theirs = ingredient[at] * periods + turn, product[at] * periods + last[at, turn]
            self._required.flat[own] += factor[at] * np.maximum(self._required.flat[theirs], 0)
            for offset in (0, self._required.size):
                inherited.append(Entries(own + offset, theirs + offset, np.full(len(turn), factor[at])))
        return Entries.joined(inherited)


def _from_the_top(product: Ints, ingredient: Ints, pairs: Ints) -> list[int]:
    """A product's own requirement is whole before it is passed on. None is, where recipes form a loop."""
    users, of_product = defaultdict(set), defaultdict(list)
    for at in pairs.tolist():
        users[int(ingredient[at])].add(int(product[at]))
        of_product[int(product[at])].append(at)
    try:
        return [at for each in TopologicalSorter(users).static_order() for at in of_product[each]]
    except CycleError:
        return []
