"""A network as read, and the facts that follow directly from its tables."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from schemas.columns.faults import shown
from schemas.columns.fuzzy import Bools, Floats, Ints, high, negated
from schemas.columns.kinds import NEED
from schemas.columns.table import Rows, Table
from schemas.problems.network.declaration import NetworkTable
from schemas.problems.network.geography import Distances, Geography
from schemas.problems.network.lanes import Lanes
from schemas.problems.network.tables import DERIVED_METRICS, PROFIT, REVENUE, TABLES
from schemas.problems.network.tags import CHOICE, Chooser
from schemas.problems.problem import Problem


@dataclass
class Recipe:
    consumes: dict[int, float]
    produces: dict[int, float]


@dataclass
class Network(Problem):
    geography: Geography = field(default_factory=Geography)
    outages: Bools | None = None
    """In a scenario under `hedge`: the sites that are out of use, whether or not the design has them."""
    decisions: Bools | None = None
    """There too: the sites that some scenario gives a reason to close, and that none keeps open by stock."""

    @property
    def default_metric(self) -> str:
        return PROFIT if PROFIT in self.derived_metrics else "cost"

    @property
    def derived_metrics(self) -> list[str]:
        """Those that follow from the demands. A metric of the user's own may have such a name too."""
        declared = {self.id("metric", metric) for metric in self["metrics"]["id"].tolist()}
        return [metric for metric in self.metrics if metric in DERIVED_METRICS and metric not in declared]

    def is_gain(self, metric: str) -> bool:
        return metric in (PROFIT, REVENUE) and metric in self.derived_metrics

    def cost_in(self, metric: str) -> int:
        return -1 if metric == PROFIT and metric in self.derived_metrics else super().cost_in(metric)

    @cached_property
    def late_periods(self) -> Ints:
        """For each demand, how late it may be."""
        rows = self["demands"]
        most = np.fmin(rows["max_late_periods"], self.period_count - 1)
        return np.where(rows.has("backorder_cost"), most, 0).astype(np.int64)

    @property
    def site_count(self) -> int:
        return len(self.ids("site"))

    @property
    def period_count(self) -> int:
        return max(1, len(self.ids("period")))

    @cached_property
    def names_products(self) -> bool:
        """If not, there is one product, without a name."""
        return any(rows.has("product").any() for rows in self.tables.values() if "product" in rows.columns)

    @property
    def product_count(self) -> int:
        return len(self.ids("product")) if self.names_products else 1

    def product_id(self, product: int) -> str | None:
        return self.id("product", product) if self.names_products else None

    @cached_property
    def sites(self) -> Rows:
        """A row for each site, whether the request lists them or only implies them."""
        listed, every = self["sites"], _default_rows(self["sites"].table, self.site_count)
        if len(listed) >= len(every):
            return listed
        if len(listed):
            rest = len(every) - len(listed)
            for name, cells in every.columns.items():
                every.columns[name] = np.concatenate([listed[name], cells[len(listed) :]])
            every.charges = {key: np.pad(cells, [(0, rest), (0, 0)]) for key, cells in listed.charges.items()}
            every.faulty[: len(listed)] = listed.faulty
        return every

    @cached_property
    def products(self) -> Rows:
        listed = self["products"]
        return (
            listed if len(listed) and self.names_products else _default_rows(listed.table, self.product_count)
        )

    @property
    def lanes(self) -> Lanes:
        lanes = self["lanes"]
        return lanes if isinstance(lanes, Lanes) else Lanes(**vars(lanes))

    def lanes_by_rate(self) -> list[int]:
        return [int(count) for count in np.bincount(self.lanes.rate, minlength=len(self["rates"]))]

    @cached_property
    def site_chooser(self) -> Chooser:
        return Chooser("site", self.sites, self.names["site"], self.names["group"], self.names[CHOICE])

    @cached_property
    def product_chooser(self) -> Chooser:
        return Chooser(
            "product", self.products, self.names["product"], self.names["group"], self.names[CHOICE]
        )

    def chooser(self, column: str) -> Chooser:
        return self.product_chooser if column == "product" else self.site_chooser

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.sites, self["distances"], self.geography)

    @cached_property
    def lane_distances(self) -> Floats:
        return self.distances.between(self["lanes"]["origin"], self["lanes"]["destination"])

    def lack_of_distance(self, origin: int, destination: int) -> str:
        site, other = (shown(self.id("site", each)) for each in self.distances.unplaced(origin, destination))
        return (
            f"This needs the distance from {site} to {other}. Give {site} a `latitude` and a `longitude`, "
            "or the pair a row in `distances`."
        )

    @cached_property
    def markets(self) -> Ints:
        """Each site with a lane to itself, with each product that it has a demand for, as one number."""
        lanes, rows = self["lanes"], self["demands"]
        own = np.isin(rows["site"], lanes["origin"][lanes["origin"] == lanes["destination"]])
        return np.unique(rows["site"][own] * self.product_count + np.maximum(rows["product"][own], 0))

    def receiver(self, site: Ints, product: Ints) -> Ints:
        """The place that gets a product's arrivals and has its demands. Markets come after all the sites."""
        if not len(self.markets):
            return site
        return site + self.site_count * np.isin(
            site * self.product_count + np.maximum(product, 0), self.markets
        )

    def by_place(self, by_site: Any, at_markets: Any) -> Any:
        return (
            np.append(by_site, np.broadcast_to(at_markets, self.site_count)) if len(self.markets) else by_site
        )

    @cached_property
    def recipes(self) -> dict[int, Recipe]:
        rows = self["recipes"]
        recipes: dict[int, Recipe] = defaultdict(lambda: Recipe({}, {}))
        for side in ("consumes", "produces"):
            for row in np.flatnonzero(rows.has(side)):
                getattr(recipes[int(rows["recipe"][row])], side)[int(rows["product"][row])] = rows[side][row]
        return recipes

    @cached_property
    def demanded(self) -> Floats:
        """Each demand's trapezoid, from its quantity or its price curve."""
        rows = self["demands"]
        if rows.has("quantity").all():
            return np.asarray(rows["quantity"])
        with np.errstate(over="ignore", invalid="ignore"):
            curve = np.sort(rows["scale"][:, None] * rows["price"] ** -rows["elasticity"][:, None], axis=1)
        return np.where(rows.has("quantity")[:, None], rows["quantity"], curve)

    def sites_in(self, table: str, column: str = "site", where: Any = slice(None)) -> Bools:
        """For each site, whether one of the table's rows names it."""
        named = np.zeros(self.site_count, bool)
        named[self[table][column][where]] = True
        return named

    @cached_property
    def has_reason_to_close(self) -> Bools:
        sites = self.sites
        reason = sites.has_charge("fixed") | (sites["idle_cost"][:, 3] > 0) | sites.has("group")
        return np.asarray(reason | self.counted_sites() | self.sites_in("site_options"))

    @cached_property
    def is_optional(self) -> Bools:
        """Any other candidate is always open."""
        reason = self.has_reason_to_close if self.decisions is None else self.decisions
        optional: Bools = (self.sites["status"] == "candidate") & reason
        return optional

    @cached_property
    def is_out(self) -> Bools:
        return np.zeros(self.site_count, bool) if self.outages is None else self.outages

    def counted_sites(self, where: Any = True) -> Bools:
        """Those that some of the constraints of `open_sites` choose."""
        rows, counted = self["constraints"], np.zeros(self.site_count, bool)
        for cell in rows["site"][(rows["of"] == "open_sites") & where]:
            counted |= self.site_chooser.chosen(cell)
        return counted

    @cached_property
    def is_closed(self) -> Bools:
        closed: Bools = self.sites["status"] == "closed"
        return closed

    @cached_property
    def must_open(self) -> Bools:
        return ~self.is_closed & (~self.is_optional | (self.is_stocked & ~self.is_out))

    @property
    def is_stocked(self) -> Bools:
        return self.sites_in("storage", where=self["storage"]["initial"] > 0)

    def rows(self, table: str) -> Rows:
        """A table's rows, those that are only implied included."""
        return self.sites if table == "sites" else self.products if table == "products" else self[table]

    def needs(self, alpha: float) -> Floats:
        """Every amount of goods above zero that some row calls for."""
        found = [high(self.demanded, alpha)] + [
            high(rows[column.name], alpha) if column.kind is NEED else rows[column.name]
            for rows in self.tables.values()
            for column in rows.table.columns
            if column.kind in (NEED, NEED.corner)
        ]
        return np.concatenate([amounts[amounts > 0] for amounts in found])

    def coefficients(self, metric: str) -> Floats:
        if metric == PROFIT and metric in self.derived_metrics:
            return np.concatenate([self.coefficients(REVENUE), negated(self.coefficients("cost"))])
        found = [np.zeros((0, 4))]
        for rows in (self[table.name] for table in TABLES if not table.makes):
            found += [cells for (_, of), cells in rows.charges.items() if of == metric]
            for column in rows.table.columns:
                if column.adds_to == metric:
                    found.append(rows[column.name])
                if column.subtracts_from == metric:
                    found.append(negated(rows[column.name]))
                if column.counts_in == metric:
                    found.append(rows[column.name] * 0 + 1)
        joined = np.concatenate(found)
        joined[np.isnan(joined)] = 0
        return joined

    @property
    def row_count(self) -> int:
        return super().row_count - len(self.lanes.rate)

    def size(self) -> dict[str, int]:
        return {
            "sites": self.site_count,
            "lanes": len(self["lanes"]),
            "products": self.product_count,
            "periods": self.period_count,
            "variables": sum(self._decision_count(table) for table in TABLES if table.decides),
        }

    def _decision_count(self, table: NetworkTable) -> int:
        rows = self.rows(table.name)

        def times(column: str, count: int) -> Any:
            return np.where(rows.has(column), 1, count) if column in rows.columns else count

        counts = np.ones(len(rows), np.int64)
        if table.decides != "once":
            counts *= times("period", self.period_count)
        if table.name == "demands":
            counts *= 1 + np.maximum(self.late_periods, 0)
        if table.decides == "each period and product":
            counts *= times("product", self.product_count)
        return int(counts.sum())


def _default_rows(table: Table, count: int) -> Rows:
    columns = {column.name: column.repeated(count) for column in table.columns}
    return Rows(table, count, np.zeros(count, bool), columns | {"id": np.arange(count)})
