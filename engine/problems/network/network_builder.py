"""A network's model while it is being built, and the moves that its steps share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from engine.model.builder import Builder, Purpose
from engine.model.labels import NONE, Labels, Role
from engine.model.model import Bounds, Multiples
from engine.model.precision import comfortable_unit
from engine.problems.network.earlier_design import EarlierDesign
from lanewise.words import amount
from schemas.columns.faults import Fault
from schemas.columns.fuzzy import Bools, Floats, Ints, high, low, rank
from schemas.problems.network.network import Network
from schemas.problems.network.paths import multiplied_out

Lines = list[dict[str, Any]]


@dataclass(frozen=True)
class Activity:
    """The columns that a table's rows make, once periods and products are multiplied out."""

    row: Ints
    period: Ints
    product: Ints
    column: Ints

    def where(self, keep: Any) -> "Activity":
        return Activity(self.row[keep], self.period[keep], self.product[keep], self.column[keep])

    def on(self, columns: Ints) -> "Activity":
        return Activity(self.row, self.period, self.product, columns)

    def joined(self, other: "Activity") -> "Activity":
        return Activity(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


class GoodsTerms(NamedTuple):
    """`amount` times `column` is a quantity of goods at a node, which is a site, a product and a period."""

    node: Ints
    column: Ints
    amount: Floats

    def where(self, keep: Any) -> "GoodsTerms":
        return GoodsTerms(self.node[keep], self.column[keep], self.amount[keep])

    @classmethod
    def joined(cls, parts: Iterable["GoodsTerms"]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class Owed(NamedTuple):
    """Demands, each in its period, and the columns that stand in for their delivery in time."""

    node: Ints
    quantity: Floats
    excused: GoodsTerms
    """What is never delivered, at the node of its demand."""
    late: GoodsTerms
    """At the node where it is delivered."""
    late_due: Ints
    """The node at which that was due."""


class NetworkBuilder:
    def __init__(self, network: Network, purpose: Purpose) -> None:
        self.network = network
        self.purpose = purpose
        self.builder = Builder(purpose)
        self.alpha = purpose.run.alpha
        self.warnings: list[Fault] = []
        held = purpose.request.held_design
        self.held = EarlierDesign(network, held) if held else None
        self.activities: dict[str, Activity] = {}
        """Those that bear the name of a plan's table give its lines."""
        self.writers: dict[str, Callable[[Floats], Lines]] = {}
        """For the plan's tables whose lines are not plain quantities."""
        self.entering: dict[str, GoodsTerms] = {}
        self.leaving: dict[str, GoodsTerms] = {}
        """The two sides of the balances, by the request's table. Opening stock enters as `initial`."""
        self.loads: list[tuple[Ints, GoodsTerms, Floats]] = []
        """Terms of gates' rows: the goods, at their node or at -1, and what a unit of them weighs."""
        self.gate_ceilings: list[tuple[Ints, Floats | float]] = []
        """Gates' rows, and the most that other rows let them hold."""
        self.floors: list[tuple[Ints, Floats]] = []
        """Columns that a minimum may force up, and how far."""
        self.switches: list[Ints] = []
        """Whole-number columns that are needed only as far as their gates are loaded."""
        self.excesses: list[tuple[Ints, Ints, float]] = []
        """Columns that are needed only as far as they make up for a row; those rows; their sign there."""
        self.rules: list[tuple[int, Callable[[], str]]] = []
        """For each sum that a constraint bounds: its row there, and its name in words."""
        self.owed: Owed | None = None
        self.open = self.option = np.zeros(0, np.int64)
        self.in_use = self.open
        """The columns of `open`, but for sites that are out of use."""
        self.throughput = GoodsTerms(self.open, self.open, np.zeros(0))

        self.due_of = self.open
        """For each delivery, its place in the activity `due`."""
        self.exact_demands: Floats = np.zeros(0)
        """For each delivery, its quantity, or NaN where that may vary."""
        self.multiples = Multiples(self.open, self.open, np.zeros(0))
        needs = network.needs(self.alpha)
        self.finest = float(needs.min()) if len(needs) else 1.0
        self.unit = float(comfortable_unit(self.finest, needs.max(initial=0), ceiling=2**11))

    def high(self, number: Floats) -> Floats:
        return high(number, self.alpha)

    def low(self, number: Floats) -> Floats:
        return low(number, self.alpha)

    def rank(self, number: Floats) -> Floats:
        return rank(number, self.purpose.request.uncertainty.ranking)

    def node(self, site: Ints, product: Ints, period: Ints) -> Ints:
        return (site * self.network.product_count + product) * self.network.period_count + period

    def product_at(self, node: Ints) -> Ints:
        return node // self.network.period_count % self.network.product_count

    def site_at(self, node: Ints) -> Ints:
        """A plant's own market is a place after all the sites."""
        return node // (self.network.period_count * self.network.product_count)

    def is_whole(self, product: Ints) -> Bools:
        whole: Bools = self.network.products["whole_units"][product]
        return whole

    def quantities(
        self, of: Labels, lower: Any = 0, upper: Any = np.inf, whole: Any = False, role: Role = Role.FLOW
    ) -> Ints:
        """A column for each product that `of` lists."""
        labels = of._replace(family=self._families[of.product], role=role)
        return self.builder.columns(len(of.product), lower, upper, whole, self.unit, labels)

    @cached_property
    def _families(self) -> Ints:
        """All that customers ask for makes one family. Ingredients and returns stay apart."""
        families = np.full(self.network.product_count, NONE)
        families[np.maximum(self.network["demands"]["product"], 0)] = 0
        return families

    @cached_property
    def main_products(self) -> dict[str, Ints]:
        """By row. A process belongs to the first product that it makes, or else the first that it uses."""
        main = {
            number: next(iter(each.produces or each.consumes))
            for number, each in self.network.recipes.items()
        }
        return {
            "supplies": np.maximum(self.network["supplies"]["product"], 0),
            "processes": np.array([main[n] for n in self.network["processes"]["recipe"].tolist()], np.int64),
        }

    @cached_property
    def whole_outputs(self) -> dict[str, list[list[float]]]:
        """By row: how much a unit gives of each `whole_units` product that no `multiple` keeps whole."""
        whole, network = self.network.products["whole_units"], self.network
        outputs = {
            "supplies": [{product: 1.0} for product in self.main_products["supplies"].tolist()],
            "processes": [network.recipes[n].produces for n in network["processes"]["recipe"].tolist()],
        }
        return {
            table: [
                sorted({amount for p, amount in own.items() if whole[p] and not (amount * step).is_integer()})
                for own, step in zip(outputs[table], network[table]["multiple"].tolist(), strict=True)
            ]
            for table in outputs
        }

    def counts_pieces(self, table: str) -> Bools:
        """For each row of `supplies` or `processes`, whether its quantity itself must be whole."""
        return np.array([1 in amounts for amounts in self.whole_outputs[table]], bool)

    def labels(self, table: str, row: Ints, period: Ints, product: Ints) -> Labels:
        return Labels(site=self.network[table]["site"][row], product=product, period=period)

    def periods_of(self, table: str) -> tuple[Ints, Ints, Ints]:
        """A row, a period and a product for each period in which each of the table's rows holds."""
        rows = self.network[table]
        named = rows["period"] if "period" in rows.columns else np.full(len(rows), -1)
        row, period = multiplied_out(named, self.network.period_count)
        return row, period, np.maximum(rows["product"][row], 0) if "product" in rows.columns else row * 0

    def activity(
        self, table: str, lead: Ints | None = None, whole: Bools | None = None, **by_row: Ints
    ) -> Activity:
        """A column for each row and period, with the table's `unit_*` charged on it.

        It is zero where its `lead` would end after the horizon. `whole` tells for each row whether its
        columns are integer, and `by_row` are labels beside the table's own.
        """
        row, period, product = self.periods_of(table)
        labels = self.labels(table, row, period, product)._replace(**{k: v[row] for k, v in by_row.items()})
        upper = (
            np.inf if lead is None else np.where(period + lead[row] < self.network.period_count, np.inf, 0)
        )
        columns = self.quantities(labels, 0, upper, False if whole is None else whole[row], Role.PIECE)
        self.activities[table] = activity = Activity(row, period, product, columns)
        self.charge(table, "unit", row, activity.column)
        return activity

    def terms(
        self, table: str, activity: Activity, later: Any = 0, amount: Any = 1.0, site: str = "site"
    ) -> GoodsTerms:
        place = self.network[table][site][activity.row]
        if table == "demands" or site == "destination":
            place = self.network.receiver(place, activity.product)
        node = self.node(place, activity.product, activity.period + later)
        return GoodsTerms(node, activity.column, np.broadcast_to(amount, len(node)))

    def charge(self, table: str, per: str, rows: Ints, columns: Ints, times: Any = 1.0) -> None:
        for metric, cells in self.network.rows(table).charged(per).items():
            self.builder.charge(metric, columns, self.rank(cells)[rows] * times)

    @cached_property
    def watched(self) -> list[tuple[str, int]]:
        """The purpose's metrics, and `cost` where it stands in one of them."""
        watched = self.purpose.watched
        return watched + [("cost", -sign) for metric, sign in watched if self.network.cost_in(metric) < 0]

    def is_rewarded(self, table: str, per: str) -> Bools:
        """For each row, whether some objective or limit gains from its charge."""
        rows = self.network.rows(table)
        found = np.zeros(len(rows), bool)
        for metric, sign in self.watched:
            if (per, metric) in rows.charges:
                found |= sign * self.rank(rows.charges[per, metric]) < 0
        return found

    def bound(
        self,
        table: str,
        column: str,
        direction: str,
        of: Activity,
        rows: Ints,
        value: Floats,
        **details: Any,
    ) -> None:
        self.builder.bound(
            Bounds(table, column, direction, of.row, of.period, rows, value, **details), self.unit
        )

    def maximum(self, table: str, activity: Activity, stretch: Any = 0.0) -> tuple[Activity, Ints]:
        """Bounds each column by its row's `max_quantity`. Gives those that have one, and their new rows."""
        rows = self.network[table]
        bounded = activity.where(rows.has("max_quantity")[activity.row])
        most = self.low(rows["max_quantity"])
        made = self.builder.rows(len(bounded.row), upper=(most + stretch)[bounded.row])
        self.builder.put(made, bounded.column)
        self.bound(table, "max_quantity", "raise", bounded, made, most[bounded.row])
        return bounded, made

    def minimum_while_open(self, table: str, activity: Activity, column: str = "min_quantity") -> None:
        rows = self.network[table]
        least = self.high(rows[column])
        bounded = activity.where(least[activity.row] > 0)
        least, is_open = least[bounded.row], self.in_use[rows["site"][bounded.row]]
        made = self.builder.rows(len(least), lower=0)
        self.builder.put(made, bounded.column)
        self.builder.put(made, is_open, -least)
        self.bound(table, column, "lower", bounded, made, least, times=is_open)
        self.floors.append((bounded.column, least))

    def least_lots(self, table: str, column: str) -> Floats:
        """For each row. A fixed charge that is a gain gets a token lot, as it counts only with use."""
        rows = self.network[table]
        lot = np.nan_to_num(self.high(rows[column]))
        rewarded = self.is_rewarded(table, "fixed") & (lot == 0)
        if self.purpose.charges_unused or not rewarded.any():
            return lot
        message = (
            f"An objective or a limit gains from this row's fixed charge, so a plan may move a token "
            f"{amount(self.token)} to earn it. Give such rows a `{column}`."
        )
        self.warnings.append(
            Fault(pointer=rows.pointer(rewarded.argmax()), code="token_flow", message=message)
        )
        return np.where(rewarded, self.token, lot)

    @property
    def token(self) -> float:
        return float(10.0 ** np.ceil(np.log10(1e-3 * self.unit)))

    def ids_of(self, table: str, row: int, *columns: str) -> dict[str, Any]:
        """For a plan's line."""
        rows = self.network[table]
        return {name: self.network.id(rows.table.id_columns[name], rows[name][row]) for name in columns}

    def load(self, rows: Ints, terms: GoodsTerms, weight: Any = 1.0) -> None:
        """Puts goods behind gates. Within one row, those of one node must have the same weight."""
        self.builder.put(rows, terms.column, terms.amount * weight)
        self.loads.append((rows, terms, np.broadcast_to(weight, len(rows))))
