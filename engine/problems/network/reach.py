"""How much need ever pass each gate.

Two arguments bound it. What the rows allow holds for every plan. What is *useful* holds for some best plan of
every solve: goods that no demand, minimum or reward calls for can be taken out of a plan, whether they run
from a supply to an outlet or go round in a circle, and no objective or limit is the worse for it.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import lcm

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from engine.model.model import Model
from engine.model.precision import significant
from engine.model.propagation import implied_bounds
from engine.problems.network.grain import whole_lots
from engine.problems.network.network_builder import GoodsTerms, NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints, high, low
from schemas.columns.numbering import distinct
from schemas.problems.network.rules import share_groups
from schemas.problems.network.tables import TABLES

# These only take goods from one node to another.
_MOVES = ("lanes", "storage")


def reach(build: NetworkBuilder, model: Model) -> tuple[Floats, Floats]:
    """The most that each of the model's rows that is a gate need hold, and the same for each column."""
    if not len(model.gates.row):
        return np.zeros(model.height), model.implied_upper
    graph, rewarded = _GoodsGraph(build), build.builder.rewarded()
    upper = np.minimum(
        model.implied_upper, graph.column_bounds(graph.node_bounds(model.implied_upper), model)
    )
    forced = np.where(rewarded, upper, 0)
    for columns, least in [*build.floors, *whole_lots(build)]:
        forced[columns] = np.maximum(
            forced[columns], np.ceil(least) if model.integer[columns].any() else least
        )

    forced = np.where(np.isinf(forced), upper, forced)
    useful = _useful_volumes(build, upper, forced)
    for _ in range(2):
        passing = graph.node_bounds(upper, useful, forced)
        upper = implied_bounds(model, model.lower, np.minimum(upper, graph.column_bounds(passing, model)))[1]
    passing = graph.node_bounds(upper, useful, forced)

    held = np.zeros(model.height)
    for rows, terms, weight in build.loads:
        # A row's terms at one node together hold no more than passes that node.
        nodes, node_of = distinct(terms.node)
        keys, key_of = distinct(rows * len(nodes) + node_of)
        row, node = np.divmod(keys, len(nodes))
        total = np.bincount(key_of, terms.amount * upper[terms.column], len(keys))
        most = np.minimum(total, graph.passing_at(passing, nodes)[node])
        weights = np.zeros(len(keys))
        weights[key_of] = weight
        np.add.at(held, row, np.where(weights > 0, most, 0) * weights)
    for rows, ceiling in build.gate_ceilings:
        held[rows] = np.minimum(held[rows], ceiling)
    amounts = np.isfinite(held) & (held != 0)
    held[amounts] = significant(held[amounts], 13)
    return held, np.where(
        upper < model.implied_upper, upper * (1 + 1e-9 * ~model.integer), model.implied_upper
    )


class _GoodsGraph:
    """Nodes, joined by lanes and by stock carried over. Goods of one product pool in each connected part."""

    def __init__(self, build: NetworkBuilder) -> None:
        sides = [*build.entering.values(), *build.leaving.values()]
        self._nodes, numbers = distinct(np.concatenate([terms.node for terms in sides]))
        parts = np.split(numbers, np.cumsum([len(terms.node) for terms in sides])[:-1])
        numbered = [terms._replace(node=part) for terms, part in zip(sides, parts, strict=True)]
        self._entering = dict(zip(build.entering, numbered[: len(build.entering)], strict=True))
        self._leaving = dict(zip(build.leaving, numbered[len(build.entering) :], strict=True))
        """The build's terms, with nodes numbered from zero."""
        self._product = build.product_at(self._nodes)

        departures, arrivals = self._leaving["lanes"], self._entering["lanes"]
        stock, carried = self._leaving["storage"], self._entering["storage"]
        # The node before is the same site and product, a period earlier.
        tails = np.concatenate([departures.node, carried.node - 1])
        heads = np.concatenate([arrivals.node, carried.node])
        graph = csr_array((np.ones(len(tails)), (tails, heads)), (len(self._nodes),) * 2)
        self._pool = connected_components(graph, connection="weak")[1]
        self._circuit = connected_components(graph, connection="strong")[1]
        self._circling = departures.where(self._circuit[departures.node] == self._circuit[arrivals.node])
        self._sources = [terms for name, terms in self._entering.items() if name not in _MOVES]
        self._sinks = [terms for name, terms in self._leaving.items() if name not in _MOVES]
        self._sinks.append(stock.where(~np.isin(stock.column, carried.column)))

    def _sums(self, parts: Iterable[GoodsTerms], upper: Floats) -> Floats:
        sums = np.zeros(len(self._nodes))
        for terms in parts:
            np.add.at(sums, terms.node, terms.amount * upper[terms.column])
        return sums

    def node_bounds(
        self, upper: Floats, useful: Floats | None = None, forced: Floats | None = None
    ) -> Floats:
        """The most that passes each node. Without `useful` and `forced`, it holds for every plan."""
        count = len(self._nodes)
        created, absorbed = (
            np.bincount(self._pool, self._sums(ends, upper), count)[self._pool]
            for ends in (self._sources, self._sinks)
        )
        volume = np.minimum(
            np.minimum(created, absorbed), np.inf if useful is None else useful[self._product]
        )
        # Goods go round in a circle only through a lane whose lot or reward calls for it.
        circling = upper[self._circling.column]
        if forced is not None:
            circling = np.minimum(circling, forced[self._circling.column])
        circuit = self._circuit[self._circling.node]
        volume = volume + np.bincount(circuit, circling, count)[self._circuit]
        entering, leaving = (self._sums(side.values(), upper) for side in (self._entering, self._leaving))
        return np.asarray(np.minimum(volume, np.minimum(entering, leaving)))

    def column_bounds(self, passing: Floats, model: Model) -> Floats:
        upper = np.full(model.width, np.inf)
        for terms in (*self._entering.values(), *self._leaving.values()):
            np.minimum.at(upper, terms.column, passing[terms.node] / terms.amount)
        return np.asarray(np.maximum(upper, model.lower))

    def passing_at(self, passing: Floats, nodes: Ints) -> Floats:
        return np.append(passing, np.inf)[np.where(nodes < 0, -1, np.searchsorted(self._nodes, nodes))]


def _useful_volumes(build: NetworkBuilder, upper: Floats, forced: Floats) -> Floats:
    """For each product, the most that need ever be created: what is pulled for, plus what is pushed out.

    A run that is pulled for one output pulls its ingredients and pushes its other outputs. A run that is
    pushed by one ingredient pushes its outputs and pulls its other ingredients.
    """
    count = build.network.product_count

    def by_product(terms: GoodsTerms, amounts: Floats) -> Floats:
        return np.bincount(build.product_at(terms.node), terms.amount * amounts[terms.column], count).astype(
            float
        )

    entering, leaving = build.entering, build.leaving
    held_up = by_product(leaving["lanes"], forced) + by_product(leaving["storage"], forced)
    # Each whole flow may have to round up.
    held_up += by_product(leaving["lanes"], np.ones(len(upper))) * build.network.products["whole_units"]
    batched = forced.copy()
    batched[build.activities["processes"].column] += _batch(build)

    def called_for(side: dict[str, GoodsTerms], at_will: set[str]) -> Floats:
        """Goods that are not known to be at will count in full, which is always safe."""
        amounts = dict.fromkeys(at_will, forced) | {"processes": batched}
        return sum(
            (
                by_product(terms, amounts.get(name, upper))
                for name, terms in side.items()
                if name not in _MOVES
            ),
            np.zeros(count),
        )

    pulled = called_for(leaving, {table.name for table in TABLES if table.leaves and table.leaves.at_will})
    pushed = called_for(entering, {table.name for table in TABLES if table.enters and table.enters.at_will})
    base = np.concatenate([pulled + held_up, pushed + held_up])

    created = sum(by_product(terms, upper) for name, terms in entering.items() if name not in _MOVES)
    gains = _gains(build)
    cause, effect = np.array(list(gains), np.int64).reshape(-1, 2).T
    # However deep the bill of materials, recipes pull no more of a product than their machines can use up.
    usable = np.minimum(created, base[:count] + by_product(leaving["processes"], upper))
    gain, ceiling, needed = np.array(list(gains.values())), np.append(usable, created), base
    for turn in range(4 * count + 100):
        before, needed = (
            needed,
            np.minimum(base + np.bincount(effect, gain * needed[cause], 2 * count), ceiling),
        )
        if not (growing := needed > before * (1 + 1e-12)).any() and turn:
            break
        if turn >= 2 * count + 98:
            base = np.where(growing, np.inf, base)
    volumes: Floats = needed[:count] + needed[count:]
    return volumes


def _gains(build: NetworkBuilder) -> dict[tuple[int, int], float]:
    """The most that a unit pulled (numbered by product) or pushed (after those) causes in turn."""
    network, rows = build.network, build.network["processes"]
    push = network.product_count
    gains: dict[tuple[int, int], float] = defaultdict(float)

    def note(cause: int, effect: int, gain: float) -> None:
        gains[cause, effect] = max(gains[cause, effect], gain)

    for number in np.unique(rows["recipe"]).tolist():
        recipe = network.recipes[number]
        causes = [*recipe.produces.items(), *((push + p, amount) for p, amount in recipe.consumes.items())]
        effects = [*((push + p, amount) for p, amount in recipe.produces.items()), *recipe.consumes.items()]
        for at, (cause, per_run) in enumerate(causes):
            for effect, amount in effects[:at] + effects[at + 1 :]:
                note(cause, effect, amount / per_run)

    # A process takes only its part of an ingredient, and the rest is pushed onto the others.
    least = np.nan_to_num(high(rows["share"], build.alpha / 2))
    most = np.nan_to_num(low(rows["share"], build.alpha / 2), nan=1)
    for (_, product, _), members in share_groups(network).items():
        for row in members:
            fraction = min(most[row], 1 - least[members].sum() + least[row])
            recipe = network.recipes[rows["recipe"][row]]
            causes = [
                *recipe.produces.items(),
                *((push + p, a) for p, a in recipe.consumes.items() if p != product),
            ]
            for cause, per_run in causes if fraction > 1e-9 else ():
                for effect in (product, push + product):
                    note(cause, effect, recipe.consumes[product] / per_run / fraction)
    return gains


def _batch(build: NetworkBuilder) -> float:
    """Runs of each process that may be needed beyond any pull, for whole units to come out even."""
    network, batch = build.network, 0
    for recipe in network.recipes.values():
        for product, amount in (*recipe.consumes.items(), *recipe.produces.items()):
            if network.products["whole_units"][product]:
                ratio = Fraction(amount).limit_denominator(10_000)
                is_plain = ratio.denominator == 1 and recipe.produces.get(product, 1) == 1
                batch = lcm(batch or 1, 1 if is_plain else (ratio.numerator or 1) * ratio.denominator)
    return float(min(batch, 10**15))
