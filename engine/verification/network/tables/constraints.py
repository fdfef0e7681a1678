"""Each constraint holds for each of its ids and periods, or pays for what it misses."""

from collections import defaultdict
from itertools import product as combinations
from typing import Any

import numpy as np

from engine.verification.network.lines import Lines, numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, low, round_up
from schemas.problems.network.constraints import ON_LANES, Constraint, constraints_of

Key = tuple[int, ...]


def check(audit: NetworkAudit) -> None:
    network, listed = audit.network, audit.plan["constraints"]
    places = defaultdict(list)
    for at, line in enumerate(listed):
        places[line["row"]].append(at)
    for constraint in constraints_of(network):
        _Check(audit, constraint).run([listed[at] for at in places[constraint.row]])
    rows, missed = ([line[key] for line in listed] for key in ("row", "missed"))
    audit.book_column("constraints", "penalty", rows, missed, "constraints")


class _Check:
    def __init__(self, audit: NetworkAudit, constraint: Constraint) -> None:
        self._audit, self._rule, self._network = audit, constraint, audit.network
        self._names = (*constraint.each, *["period"] * constraint.is_per_period)
        self._what = f"constraint {constraint.row}"

    def run(self, listed: list[dict[str, Any]]) -> None:
        audit, rule, lines = self._audit, self._rule, self._lines()
        ids = [
            np.maximum(numbered(listed, name, self._network.names[name if name[0] == "p" else "site"]), 0)
            for name in self._names
        ]
        stated = {tuple(int(own[at]) for own in ids): line for at, line in enumerate(listed)}
        audit.require(len(stated) == len(listed), lambda: f"{self._what} is listed twice")
        totals = self._sums(lines)
        keys = list(totals.keys() | stated.keys() | self._floored())
        total = np.array([totals.get(key, 0) for key in keys], float)
        given = {c: np.array([stated.get(k, {}).get(c, 0) for k in keys], float) for c in ("value", "missed")}
        audit.equal(given["value"], total, f"the value of {self._what}")
        missed, size = np.zeros(len(keys)), total
        for column in rule.bounds:
            value, bound = self._sides(column, lines, keys, total)
            lesser, greater = (bound, value) if column.startswith("min") else (value, bound)
            missed, size = (
                missed + np.maximum(lesser - greater, 0),
                np.maximum(size, np.maximum(value, bound)),
            )
            if not rule.has("penalty"):
                audit.at_most(lesser, greater, f"the {column} of {self._what}")
        audit.equal(given["missed"], missed * rule.has("penalty"), f"what {self._what} misses", size)

    def _sides(self, column: str, lines: Lines, keys: list[Key], total: Any) -> tuple[Any, Any]:
        rule, alpha = self._rule, self._audit.alpha
        if column == "max":
            return total, low(rule["max"], alpha)
        if column == "min":
            return total, high(rule["min"], alpha) * np.array([self._is_in_force(key) for key in keys])
        if column == "max_mean_distance":
            far = self._sums(
                lines._replace(quantity=lines.quantity * self._network.lane_distances[lines.row])
            )
            return np.array([far.get(key, 0) for key in keys], float), rule[column] * total
        left_out = {"flows": "origin", "deliveries": ""}.get(rule.of, "site")
        wholes = self._sums(self._due() if rule.of == "deliveries" else lines, left_out)
        shared = (
            tuple(n * (name != left_out) for name, n in zip(self._names, key, strict=True)) for key in keys
        )
        return total, rule[column] * np.array([wholes.get(key, 0) for key in shared], float)

    def _lines(self) -> Lines:
        if self._rule.of == "open_sites":
            sites = np.flatnonzero(self._audit.is_open)
            return Lines("sites", sites, sites * 0, sites * 0, np.ones(len(sites)))
        return self._audit.lines["flows" if self._rule.of in ON_LANES else self._rule.of]

    def _due(self) -> Lines:
        network, (row, period, _) = self._network, self._audit.totals(self._audit.lines["shortages"])
        product, quantity = (
            np.maximum(network["demands"]["product"][row], 0),
            high(network.demanded, self._audit.alpha)[row],
        )
        is_whole = network.products["whole_units"][product]
        return Lines("demands", row, product, period, np.where(is_whole, round_up(quantity), quantity))

    def _sums(self, lines: Lines, left_out: str = "") -> dict[Key, float]:
        rule, rows = self._rule, self._network.rows(lines.table)
        is_chosen = (
            rule.chosen_rows(for_whole=bool(left_out))[lines.row] & rule.named("product")[lines.product]
        )
        lines = lines.where(is_chosen & ((lines.period == rule["period"]) | (not rule.has("period"))))
        weight = 1 if rule["basis"] == "units" else self._network.products[str(rule["basis"])][lines.product]
        ids = {"product": lines.product, "period": lines.period, left_out: lines.row * 0}
        columns = [
            ids[name] if name in ids else lines.row if lines.table == "sites" else rows[name][lines.row]
            for name in self._names
        ]
        keys = (
            zip(*(column.tolist() for column in columns), strict=True) if columns else [()] * len(lines.row)
        )
        parts = zip(keys, (lines.quantity * weight).tolist(), strict=True)
        if rule.of == "sources":
            origins = {
                (key, origin) for (key, _), origin in zip(parts, rows["origin"][lines.row], strict=True)
            }
            parts = zip([key for key, _ in origins], [1] * len(origins), strict=True)
        sums: dict[Key, float] = defaultdict(float)
        for key, quantity in parts:
            sums[key] += quantity
        return sums

    def _floored(self) -> set[Key]:
        """A lower bound holds also where the plan has nothing."""
        rule = self._rule
        if not (rule.has("min") or rule.has("min_share")):
            return set()
        periods = [int(rule["period"])] if rule.has("period") else range(self._audit.periods)
        named = [
            periods if name == "period" else np.flatnonzero(rule.named(name)).tolist() for name in self._names
        ]
        return set(combinations(*named))

    def _is_in_force(self, key: Key) -> bool:
        rule, network, ids = self._rule, self._network, dict(zip(self._names, key, strict=True))
        for column in {"flows": ("origin", "destination"), "open_sites": ()}.get(rule.of, ("site",)):
            if (site := ids.get(column, rule.one(column))) is not None:
                receives = column == "destination" or rule.of == "deliveries"
                return bool(
                    self._audit.is_in_use[site]
                    or (receives and site in network.markets // network.product_count)
                )
        return True
