"""What a constraint adds up: a sum for each of its ids and periods, and the whole that a share is of."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.model.labels import Labels, Role
from engine.model.model import Entries
from engine.problems.network.network_builder import Activity, NetworkBuilder
from engine.problems.network.routes import matching
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.columns.kinds import ABSENT
from schemas.columns.numbering import distinct
from schemas.problems.network.constraints import ON_LANES, Constraint


class Terms(NamedTuple):
    of: Activity
    weight: Floats
    is_counted: Bools
    """Which of the whole activity these are."""


class Sums:
    """`keys` has an array for each column of `each`, and for `period`. A sum is a place in those."""

    def __init__(self, build: NetworkBuilder, constraint: Constraint, one: int) -> None:
        """`one` is a column that is always 1."""
        self._build, self._constraint, self._one, network = build, constraint, one, build.network
        sizes = {"product": network.product_count, "period": network.period_count}
        names = (*constraint.each, *["period"] * constraint.is_per_period)
        self._sizes = {name: sizes.get(name, network.site_count) for name in names}
        self.terms = self._terms(self._activity())
        self._key_of = self._key(self._keys_of(self.terms.of), len(self.terms.weight))
        has_floor = constraint.has("min") or constraint.has("min_share")
        self._keys = self._every_key() if has_floor or not constraint.each else distinct(self._key_of)[0]
        self.count = len(self._keys)
        self.keys = dict(zip(names, np.unravel_index(self._keys, [*self._sizes.values(), 1]), strict=False))
        self.sum_of = np.searchsorted(self._keys, self._key_of)
        """For each term."""

    @property
    def period(self) -> Ints:
        return self.keys.get("period", np.full(self.count, ABSENT))

    def entries(self, factor: Floats | float = 1.0) -> Entries:
        return Entries(self.sum_of, self.terms.of.column, self.terms.weight * factor)

    def times(self, columns: Ints | int, factor: Any = 1.0) -> Entries:
        return Entries(
            np.arange(self.count), np.zeros(self.count, np.int64) + columns, np.ones(self.count) * factor
        )

    @cached_property
    def whole_terms(self) -> Terms:
        return self._terms(self._activity(), for_whole=True)

    @cached_property
    def whole(self) -> Entries:
        build, constraint = self._build, self._constraint
        if constraint.of == "deliveries":
            due, quantity = build.activities["due"], build.owed.quantity if build.owed else np.zeros(0)
            terms = self._terms(due)
            at, term = matching(self._keys, self._key(self._keys_of(terms.of), len(terms.weight)))
            return self.times(
                self._one, np.bincount(at, (terms.weight * quantity[terms.is_counted])[term], self.count)
            )
        terms, left_out = self.whole_terms, "origin" if constraint.of == "flows" else "site"
        own, theirs = (
            self._key(keys | {left_out: np.zeros(count, np.int64)}, count)
            for keys, count in ((self.keys, self.count), (self._keys_of(terms.of), len(terms.weight)))
        )
        wholes, whole_of = distinct(own)
        at, term = matching(wholes, theirs)
        if len(wholes) == self.count:
            return Entries(np.argsort(whole_of)[at], terms.of.column[term], terms.weight[term])
        # Many sums share each whole, which then gets a column.
        total = build.builder.columns(len(wholes), unit=1 if constraint.of == "open_sites" else build.unit)
        build.builder.put(made := build.builder.rows(len(wholes), 0, 0), total, -1)
        build.builder.put(made[at], terms.of.column[term], terms.weight[term])
        return self.times(total[whole_of])

    @cached_property
    def sources(self) -> tuple[Entries, Ints]:
        """A switch for each sum and origin, without which no flow leaves there. And each term's switch."""
        build, count = self._build, self._build.network.site_count
        origin = build.network["lanes"]["origin"][self.terms.of.row]
        pairs, pair_of = distinct(self.sum_of * count + origin)
        own = {name: keys[pairs // count] for name, keys in self.keys.items()}
        labels = Labels(
            site=own.get("destination", pairs % count),
            way=pairs % count,
            period=own.get("period", -1),
            role=Role.ASSIGNMENT,
        )
        switches = build.builder.columns(len(pairs), 0, 1, whole=True, of=labels)
        build.switches.append(switches)
        arrivals = build.entering["lanes"].where(self.terms.is_counted)
        nodes, node_of = distinct(arrivals.node)
        keys, gate_of = distinct(pair_of * len(nodes) + node_of)
        build.load((gates := build.builder.rows(len(keys), upper=0))[gate_of], arrivals)
        build.builder.gate(gates, switches[keys // max(len(nodes), 1)])
        return Entries(pairs // count, switches, np.ones(len(pairs))), pair_of

    def open_while(self) -> Ints | int:
        """The column of the one site that a minimum is on."""
        build, constraint = self._build, self._constraint
        for column in ("origin", "destination") if constraint.of == "flows" else ("site",):
            site = self.keys[column] if column in self.keys else constraint.one(column)
            if site is not None and constraint.of != "open_sites":
                is_market = np.isin(site, build.network.markets // build.network.product_count)
                is_market &= column == "destination" or constraint.of == "deliveries"
                return np.where(is_market, self._one, build.in_use[site])
        return self._one

    def _activity(self) -> Activity:
        if (of := self._constraint.of) == "open_sites":
            every = np.arange(self._build.network.site_count)
            return Activity(every, every * 0, every * 0, self._build.open)
        return self._build.activities["flows" if of in ON_LANES else of]

    def _terms(self, every: Activity, for_whole: bool = False) -> Terms:
        constraint, products = self._constraint, self._build.network.products
        is_counted = constraint.chosen_rows(for_whole)[every.row] & constraint.named("product")[every.product]
        if constraint.has("period"):
            is_counted &= every.period == constraint["period"]
        own, basis = every.where(is_counted), str(constraint["basis"])
        return Terms(
            own, np.ones(len(own.row)) if basis == "units" else products[basis][own.product], is_counted
        )

    def _keys_of(self, of: Activity) -> dict[str, Ints]:
        rows = self._build.network.rows(self._constraint.table)
        own = {"product": of.product, "period": of.period}
        return {
            name: own[name] if name in own else rows[name if name in rows.columns else "id"][of.row]
            for name in self._sizes
        }

    def _key(self, keys: dict[str, Ints], count: int) -> Ints:
        key = np.zeros(count, np.int64)
        for name, size in self._sizes.items():
            key = key * size + keys[name]
        return key

    def _every_key(self) -> Ints:
        constraint, key = self._constraint, np.zeros(1, np.int64)
        for name, size in self._sizes.items():
            is_dated = name == "period" and constraint.has("period")
            named = np.flatnonzero(constraint.named(name)) if name != "period" else np.arange(size)
            key = (key[:, None] * size + (constraint["period"] if is_dated else named)).ravel()
        return key
