"""One product at one site, period by period, and the machines that it depends on."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.browsing.exceptions import is_full
from engine.browsing.plan_tables import Filter, Line, PlanTables
from engine.model.precision import rounded_sum
from schemas.columns.reading import canonical
from schemas.problems.network.hedged import Places
from schemas.problems.network.network import Network

_FIGURES = (
    "demand",
    "receipts",
    "delivered",
    "issued",
    "stock",
    "late",
    "backorders",
    "short",
    "below_safety_stock",
)
_SUMMED = {
    "supplies": ["receipts"],
    "returns": ["receipts"],
    "outlets": ["issued"],
    "deliveries": ["delivered", "demand"],
    "shortages": ["short", "demand"],
    "storage": ["stock"],
    "stock_shortfalls": ["below_safety_stock"],
}


class Timeline:
    """`network` is the plan's own scenario, and `scope` chooses that scenario's lines."""

    def __init__(self, tables: PlanTables, network: Network, places: Places, scope: Filter) -> None:
        self._tables, self._network, self._places, self._scope = tables, network, places, scope
        self._period = {name: at for at, name in enumerate(network.ids("period"))} | {None: 0}

    def of(self, site: int, product: int) -> dict[str, Any]:
        network = self._network
        name, goods = network.ids("site")[site], network.product_id(product)
        figures = {figure: np.zeros(network.period_count) for figure in _FIGURES}
        for figure, period, quantity in self._movements(name, goods, product):
            figures[figure][period] += quantity
        size = max(float(np.abs(own).max()) for own in figures.values())
        storage = network["storage"]
        is_own = (storage["site"] == site) & (np.maximum(storage["product"], 0) == product)
        return {
            "site": name,
            "product": goods,
            "initial": float(storage["initial"][is_own].sum() * ~(network.is_closed | network.is_out)[site]),
            "periods": [
                {"period": network.id("period", at)}
                | {key: rounded_sum(own[at], size) for key, own in figures.items()}
                for at in range(network.period_count)
            ],
            "machines": self._machines(site, product),
        }

    def _movements(self, site: str, goods: str | None, product: int) -> Iterator[tuple[str, Any, float]]:
        tables, when, scope = self._tables, self._period, {**self._scope, "product": [goods or ""]}
        for table, figures in _SUMMED.items():
            for (period,), quantity in tables.totals(table, ["period"], scope | {"site": [site]}).items():
                yield from ((figure, when[period], quantity) for figure in figures)
        late = tables.totals("backorders", ["period_due", "period_delivered"], scope | {"site": [site]})
        for (due, came), quantity in late.items():
            yield from ((figure, when[due], quantity) for figure in ("demand", "late"))
            yield "demand", when[came], -quantity
            yield "backorders", slice(when[due], when[came]), quantity
        flows = tables.totals("flows", ["origin", "destination", "period", "row", "rate"], scope)
        for (origin, destination, period, row, rate), quantity in flows.items():
            if origin == site != destination:
                yield "issued", when[period], quantity
            if destination == site != origin:
                lead = self._lead("rates", rate) if row is None else self._lead("lanes", row)
                yield "receipts", when[period] + lead, quantity
        runs = tables.totals("processes", ["recipe", "period", "row"], {**self._scope, "site": [site]})
        for (name, period, row), quantity in runs.items():
            recipe = self._network.recipes[self._network.names["recipe"].numbers[canonical(name)]]
            yield "issued", when[period], quantity * recipe.consumes.get(product, 0)
            yield (
                "receipts",
                when[period] + self._lead("processes", row),
                quantity * recipe.produces.get(product, 0),
            )

    def _lead(self, table: str, row: int) -> int:
        own = self._places[table].index(row) if table in self._places else row
        return int(self._network[table]["lead_periods"][own])

    def _machines(self, site: int, product: int) -> list[Line]:
        """Those that are most often full come first."""
        network, loads = self._network, defaultdict(list)
        for line in self._tables.lines_at(
            "machine_hours", self._tables.columns("machine_hours", [], self._scope)[0]
        ):
            loads[line["site"], line["id"]].append(line)
        found = []
        for (at, machine), made in self._makers(site, product).items():
            own = loads[(name := network.id("site", at)), (machine_id := network.id("machine", machine))]
            offered, used = (
                sum(line[key] for line in own for key in keys)
                for keys in (["available"], ["hours", "setup_hours"])
            )
            found.append(
                {"site": name, "id": machine_id, "makes": network.product_id(made)}
                | {"utilization": round(used / offered, 9) if offered else None}
                | {"full": [line["period"] for line in own if is_full(line) and line["available"]]}
                | {"shut": [line["period"] for line in own if not line["available"]]}
            )
        return sorted(
            found, key=lambda line: (-len(line["full"]) - len(line["shut"]), -(line["utilization"] or 0))
        )

    def _makers(self, site: int, product: int) -> dict[tuple[int, int], int]:
        """Each site and machine that makes the product or a part of it, where lanes lead from there."""
        network, makers = self._network, dict[tuple[int, int], int]()
        lanes, processes, routings = network["lanes"], network["processes"], network["routings"]
        upstream, count = np.arange(network.site_count) == site, 0
        while count < (count := int(upstream.sum())):
            upstream[lanes["origin"][upstream[lanes["destination"]]]] = True
        wanted = [product]
        for goods in wanted:
            for number in [number for number, recipe in network.recipes.items() if goods in recipe.produces]:
                wanted += [part for part in network.recipes[number].consumes if part not in wanted]
                for rows in (processes, routings):
                    own = (rows["recipe"] == number) & upstream[rows["site"]] & rows.has("machine")
                    for key in zip(rows["site"][own].tolist(), rows["machine"][own].tolist(), strict=True):
                        makers.setdefault(key, goods)
        return makers
