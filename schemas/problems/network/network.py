"""A network as read, and the facts that follow directly from its tables."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from schemas.columns.fuzzy import Bools, Floats, negated
from schemas.columns.table import SHORTAGE, Rows, Table
from schemas.problems.problem import Problem


@dataclass
class Recipe:
    consumes: dict[int, float]
    produces: dict[int, float]


class Network(Problem):
    @property
    def default_metric(self) -> str:
        return "cost"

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
        return self["sites"] if len(self["sites"]) else _default_rows(self["sites"].table, self.site_count)

    @cached_property
    def products(self) -> Rows:
        listed = self["products"]
        return (
            listed if len(listed) and self.names_products else _default_rows(listed.table, self.product_count)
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
        with np.errstate(over="ignore", invalid="ignore"):
            curve = np.sort(rows["scale"][:, None] * rows["price"] ** -rows["elasticity"][:, None], axis=1)
        return np.where(rows.has("quantity")[:, None], rows["quantity"], curve)

    def sites_in(self, table: str, column: str = "site", where: Any = slice(None)) -> Bools:
        """For each site, whether one of the table's rows names it."""
        named = np.zeros(self.site_count, bool)
        named[self[table][column][where]] = True
        return named

    @cached_property
    def is_optional(self) -> Bools:
        """The candidates that have a reason to close. Any other candidate is always open."""
        sites = self.sites
        reason = sites.has_charge("fixed") | (sites["idle_cost"][:, 3] > 0) | sites.has("group")
        optional: Bools = (sites["status"] == "candidate") & (reason | self.sites_in("site_options"))
        return optional

    @cached_property
    def is_closed(self) -> Bools:
        closed: Bools = self.sites["status"] == "closed"
        return closed

    @cached_property
    def must_open(self) -> Bools:
        stocked = self.sites_in("storage", where=self["storage"]["initial"] > 0)
        return ~self.is_closed & (~self.is_optional | stocked)

    def coefficients(self, metric: str) -> Floats:
        found = [
            cells for rows in self.tables.values() for (_, of), cells in rows.charges.items() if of == metric
        ]
        shortage_cost = self["demands"]["shortage_cost"]
        if metric == "cost":
            found += [self["sites"]["idle_cost"], shortage_cost, negated(self["outlets"]["price"])]
        if metric == SHORTAGE:
            found.append(shortage_cost * 0 + 1)
        return np.asarray(np.nan_to_num(np.concatenate([np.zeros((0, 4)), *found])))

    def size(self) -> dict[str, int]:
        def slots(table: str) -> Any:
            rows = self[table]
            if "period" not in rows.columns:
                return np.full(len(rows), self.period_count)
            return np.where(rows.has("period"), 1, self.period_count)

        flows = slots("lanes") @ np.where(self["lanes"].has("product"), 1, self.product_count)
        timed = ("supplies", "demands", "processes", "returns", "outlets", "storage")
        design = self.site_count + len(self["site_options"]) + len(self["machines"])
        return {
            "sites": self.site_count,
            "lanes": len(self["lanes"]),
            "products": self.product_count,
            "periods": self.period_count,
            "variables": int(flows + sum(slots(table).sum() for table in timed) + design),
        }


def _default_rows(table: Table, count: int) -> Rows:
    columns = {column.name: column.repeated(count) for column in table.columns}
    return Rows(table, count, np.zeros(count, bool), columns | {"id": np.arange(count)})
