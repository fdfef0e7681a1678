"""The examination of one network plan, and the moves that the checks of its tables share."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.verification.audit import TOLERANCE, Audit
from engine.verification.network.lines import Lines, lanes_of, numbered, read_lines
from schemas.columns.fuzzy import Bools, Floats, Ints, high, low, negated
from schemas.problems.network.declaration import Quantities
from schemas.problems.network.network import Network
from schemas.problems.network.tables import PLAN_TABLES, PROFIT, REVENUE
from schemas.request.request import Request, Run


class Move(NamedTuple):
    """Goods that enter a site or, where the quantity is negative, leave it."""

    site: Ints
    product: Ints
    period: Ints
    quantity: Floats
    table: str = ""
    line: Any = None
    """The plan's table and its lines, unless the goods are there from the start."""


class Charge(NamedTuple):
    metric: str
    table: str
    """As in the plan's `breakdown`."""
    kind: str
    on: str
    lines: Ints
    """The plan's table and its lines that bear it."""
    amounts: Floats


class Exposure(NamedTuple):
    """Cells of the request, and the plan's quantities that they multiply in a metric."""

    metric: str
    table: str
    column: str | tuple[str, str]
    """Its name, or a key of the table's `charges`."""
    rows: Ints
    quantities: Floats


class Totals(NamedTuple):
    """What a plan has for each of a table's rows, in each period in which that row holds."""

    row: Ints
    period: Ints
    quantity: Floats


class NetworkAudit(Audit):
    def __init__(self, network: Network, request: Request, run: Run, plan: dict[str, Any]) -> None:
        self.network = network
        self.alpha = run.alpha
        self.periods = network.period_count
        self.moves: list[Move] = []
        self.charges: list[Charge] = []
        self.exposures: list[Exposure] = []
        self.lines = {
            name: read_lines(network, name, table, planned.line, plan[name])
            for name, (planned, table) in PLAN_TABLES.items()
            if isinstance(planned.line, Quantities)
        }
        demanded = high(network.demanded, run.alpha)
        # A double holds 16 digits, so the largest quantity limits how exact any other can be.
        largest = max(self.lines[name].quantity.max(initial=0) for name in ("flows", "supplies"))
        least_amount = float(demanded[demanded > 0].min(initial=1) + 1e-15 / TOLERANCE * largest)
        super().__init__(request, run, plan, least_amount)
        self.require(
            [site["site"] for site in plan["sites"]] == network.ids("site"), lambda: "the sites differ"
        )
        self.is_open: Bools = np.array([site["open"] for site in plan["sites"]], bool)
        self.is_in_use: Bools = self.is_open & ~network.is_out

    @cached_property
    def is_option_taken(self) -> Bools:
        options = self.network["site_options"]
        named = numbered(self.plan["sites"], "option", self.network.names["option"])
        taken: Bools = named[options["site"]] == options["id"]
        return taken

    @cached_property
    def arrivals(self) -> Lines:
        """The flows, by period of arrival."""
        flows = self.lines["flows"]
        arrival = flows.period + self.network["lanes"]["lead_periods"][flows.row]
        self.require((arrival < self.periods).all(), lambda: "a flow arrives too late")
        return flows._replace(period=arrival.astype(np.int64))

    @cached_property
    def vehicle_lanes(self) -> Ints:
        return lanes_of(self.network, self.plan["vehicles"])

    def book(
        self,
        metric: str,
        table: str,
        coefficients: Floats,
        quantities: Any,
        kind: str = "",
        on: str = "",
        lines: Any = None,
    ) -> None:
        """On the lines of the plan's table of that name, in their order, unless others are named."""
        entries = {metric: coefficients}
        if metric in ("cost", REVENUE) and PROFIT in self.network.derived_metrics:
            entries[PROFIT] = negated(coefficients) if metric == "cost" else coefficients
        for name, own in entries.items():
            if (amounts := self._add(name, table, own, quantities)).any():
                places = np.arange(len(amounts)) if lines is None else lines
                self.charges.append(Charge(name, table, kind, on or table, places, amounts))

    def book_column(
        self, table: str, column: str, rows: Any, quantities: Any, under: str, kind: str = ""
    ) -> None:
        """A column that adds to a metric, or subtracts from it. `under` is the plan's table."""
        own = self.network.rows(table)
        declared = next(each for each in own.table.columns if each.name == column)
        metric, cells = declared.adds_to or declared.subtracts_from or "", own[column][rows]
        self.book(metric, under, cells if declared.adds_to else negated(cells), quantities, kind)
        self._expose(metric, table, column, rows, np.multiply(quantities, 1 if declared.adds_to else -1))

    def _expose(self, metric: str, table: str, column: Any, rows: Any, quantities: Any) -> None:
        rows = np.arange(len(self.network.rows(table))) if isinstance(rows, slice) else np.asarray(rows, int)
        quantities = np.broadcast_to(np.asarray(quantities, float), len(rows))
        self.exposures.append(Exposure(metric, table, column, rows, quantities))

    def availability(self, site: Ints, machine: Ints) -> Floats:
        """By the calendar, a line of periods for each. A machine that is absent stands for the site."""
        rows, factors = self.network["calendar"], np.ones((len(site), self.periods))
        place = {key: at for at, key in enumerate(zip(site, machine, strict=True))} if len(rows) else {}
        for *key, period, factor in zip(
            *(rows[c] for c in ("site", "machine", "period", "availability")), strict=True
        ):
            if tuple(key) in place:
                factors[place[tuple(key)], period] = factor
        return factors

    def in_lots(self, lines: Lines) -> None:
        """`min_lot`, `multiple`, and `fixed_*` for each period of use."""
        row, _, quantity = self.totals(lines)
        rows, row, quantity = self.network[lines.table], row[quantity > 0], quantity[quantity > 0]
        self.at_most(np.nan_to_num(high(rows["min_lot"][row], self.alpha)), quantity, "a least lot", rows=row)
        step = rows["multiple"][row]
        self.equal(
            quantity,
            np.where(np.isnan(step), quantity, step * np.round(quantity / step)),
            "a multiple",
            rows=row,
        )
        self.charge(lines.table, "fixed", 1, lines.row)

    def cells(self, lines: Lines, column: str) -> Any:
        """For each line, its row's cell."""
        return self.network[lines.table][column][lines.row]

    def totals(self, lines: Lines) -> Totals:
        rows = self.network[lines.table]
        is_dated = rows.has("period") if "period" in rows.columns else np.zeros(len(rows), bool)
        lengths = np.where(is_dated, 1, self.periods)
        starts, row = np.cumsum(lengths) - lengths, np.repeat(np.arange(len(rows)), lengths)
        period = np.arange(len(row)) - starts[row]
        if is_dated.any():
            period[starts[is_dated]] = rows["period"][is_dated]
        place = starts[lines.row] + np.where(is_dated[lines.row], 0, lines.period)
        return Totals(row, period, np.bincount(place, lines.quantity, len(row)).astype(float))

    def leeway(self, table: str) -> Floats:
        """For each row, what is left of its tolerance at its level."""
        rows = self.network[table]
        leeway = np.zeros(len(rows))
        for row in np.flatnonzero(rows.has("tolerance")).tolist():
            leeway[row] = (1 - self.level(table, row)) * rows["tolerance"][row]
        return leeway

    def within_bounds(self, lines: Lines, leeway: Any = 0.0) -> None:
        """`max_quantity`, and any `min_quantity` while the site is open."""
        rows, (row, period, quantity) = self.network[lines.table], self.totals(lines)
        most = low(rows["max_quantity"], self.alpha) + leeway
        self.at_most(quantity, most[row], f"a maximum of {lines.table}", rows=row)
        if "min_quantity" in rows.columns:
            least = np.nan_to_num(high(rows["min_quantity"], self.alpha)) * self.is_in_use[rows["site"]]
            can_start = (
                period + rows["lead_periods"][row] < self.periods if "lead_periods" in rows.columns else True
            )
            self.at_most(least[row] * can_start, quantity, f"a minimum of {lines.table}", rows=row)

    def charge(self, table: str, per: str, quantities: Any, rows: Any = slice(None), **borne: Any) -> None:
        """Books a table's `unit_*` or `fixed_*`."""
        for metric, coefficients in self.network.rows(table).charged(per).items():
            self.book(metric, table, coefficients[rows], quantities, per, **borne)
            self._expose(metric, table, (per, metric), rows, quantities)

    def charge_units(self, lines: Lines) -> None:
        self.charge(lines.table, "unit", lines.quantity, lines.row, on=lines.name)

    def enter(self, lines: Lines, at: str = "site") -> None:
        place = self.cells(lines, at)
        if lines.table == "demands" or at == "destination":
            place = self.network.receiver(place, lines.product)
        self.moves.append(Move(place, lines.product, lines.period, lines.quantity, lines.name, lines.line))

    def leave(self, lines: Lines, at: str = "site") -> None:
        self.enter(lines._replace(quantity=-lines.quantity), at)
