"""Checks a network's plan: each table's rules, then the balances."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from engine.verification.audit import TOLERANCE, Audit
from engine.verification.held_design import audit_held_sites
from schemas.columns.fuzzy import Bools, Floats, Ints, high, low, negated, round_up
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import canonical
from schemas.columns.table import SHORTAGE
from schemas.problems.network.network import Network
from schemas.request.request import Request, Run


class _Lines(NamedTuple):
    """One of the plan's tables, by numbers."""

    row: Ints
    site: Ints
    product: Ints
    period: Ints
    quantity: Floats


def audit_network(network: Network, request: Request, run: Run, plan: dict[str, Any]) -> Audit:
    demanded = high(network.demanded, run.alpha)
    # A double holds 16 digits, so the largest quantity limits how exact any other can be.
    largest = max((line["quantity"] for line in plan["flows"] + plan["supplies"]), default=0)
    least_amount = float(demanded[demanded > 0].min(initial=1)) + 1e-15 / TOLERANCE * largest
    audit = Audit(request, run, plan, least_amount)
    _NetworkAudit(network, audit).run()
    if design := request.held_design:
        audit_held_sites(audit, network, design)
    return audit


class _NetworkAudit:
    def __init__(self, network: Network, audit: Audit) -> None:
        self.network = network
        self.audit = audit
        self.alpha = audit.run.alpha
        self.periods = network.period_count
        self.moves: list[tuple[Ints, Ints, Ints, Floats]] = []
        """Site, product, period, and the quantity that enters (or, if negative, leaves)."""
        listed = audit.plan["sites"]
        audit.require([site["site"] for site in listed] == network.ids("site"), lambda: "the sites differ")
        self.is_open: Bools = np.array([site["open"] for site in listed], bool)

    def run(self) -> None:
        self.supplies()
        self.returns(self.demands())
        self.outlets()
        self.storage()
        self.machines(self.processes())
        self.throughput(self.lanes(), self.sites())
        self.balances()

    def number(self, of: str, names: list[str | None]) -> Ints:
        numbers = self.network.names[of].numbers
        return np.array(
            [ABSENT if name is None else numbers.get(canonical(name), -2) for name in names], np.int64
        )

    def lines(self, name: str, table: str, site: str = "site", product: str = "product") -> _Lines:
        """Reads one of the plan's tables, and checks that each line is one that its row allows."""
        listed, rows = self.audit.plan[name], self.network[table]

        def cells(key: str) -> list[Any]:
            return [line.get(key) for line in listed]

        row, quantity = np.array(cells("row"), np.int64), np.array(cells("quantity"), float)
        at, what = self.number("site", cells(site)), self.number("product", cells("product"))
        when = self.number("period", cells("period"))
        fits = (at == rows[site][row]) & (quantity > 0) & (what >= ABSENT) & (when >= ABSENT)
        for column, given in ((product, what), ("period", when)):
            if column in rows.columns:
                fits &= (rows[column][row] == ABSENT) | (rows[column][row] == given)
        self.audit.require(fits.all(), lambda: f"{name} {fits.argmin()} does not fit its row")
        lines = _Lines(row, at, np.maximum(what, 0), np.maximum(when, 0), quantity)
        for metric, coefficients in rows.charged("unit").items():
            self.audit.book(metric, table, coefficients[row], quantity)
        return lines

    def by_period(self, table: str, lines: _Lines) -> Floats:
        """A quantity for each of the table's rows and each period."""
        totals = np.zeros((len(self.network[table]), self.periods))
        np.add.at(totals, (lines.row, lines.period), lines.quantity)
        return totals

    def holds(self, table: str) -> Bools:
        """For each of the table's rows and each period, whether the row holds then."""
        rows = self.network[table]
        named = rows["period"][:, None] if "period" in rows.columns else np.full((len(rows), 1), ABSENT)
        holds: Bools = (named == ABSENT) | (named == np.arange(self.periods))
        return holds

    def leeway(self, table: str) -> Floats:
        rows = self.network[table]
        leeway = np.zeros(len(rows))
        for row in np.flatnonzero(rows.has("tolerance")).tolist():
            leeway[row] = (1 - self.audit.level(table, row)) * rows["tolerance"][row]
        return leeway

    def within_bounds(self, table: str, lines: _Lines, leeway: Any = 0.0) -> None:
        rows, totals = self.network[table], self.by_period(table, lines)
        places = np.arange(totals.size) // self.periods
        most = low(rows["max_quantity"], self.alpha) + leeway
        self.audit.at_most(totals, most[:, None], f"a maximum of {table}", rows=places)
        if "min_quantity" in rows.columns:
            binds = self.holds(table) & self.is_open[rows["site"]][:, None]
            least = np.nan_to_num(high(rows["min_quantity"], self.alpha))[:, None] * binds
            self.audit.at_most(least, totals, f"a minimum of {table}", rows=places)

    def move(self, lines: _Lines, sign: int) -> None:
        self.moves.append((lines.site, lines.product, lines.period, sign * lines.quantity))

    def supplies(self) -> None:
        supplied = self.lines("supplies", "supplies")
        self.within_bounds("supplies", supplied, self.leeway("supplies"))
        self.move(supplied, 1)

    def demands(self) -> _Lines:
        rows, audit = self.network["demands"], self.audit
        delivered, short = self.lines("deliveries", "demands"), self.lines("shortages", "demands")
        quantity = high(self.network.demanded, self.alpha)
        whole = self.network.products["whole_units"][np.maximum(rows["product"], 0)]
        owed = np.where(whole, round_up(quantity), quantity)[:, None] * self.holds("demands")
        settled = self.by_period("demands", delivered) + self.by_period("demands", short)
        places = np.arange(owed.size) // self.periods
        audit.at_most(settled, owed, "more than a demand", rows=places)
        audit.at_most(owed, settled + self.leeway("demands")[:, None], "less than a demand", rows=places)
        audit.require(
            rows.has("shortage_cost")[short.row].all(), lambda: "a demand that must be met is short"
        )
        audit.book("cost", "shortages", rows["shortage_cost"][short.row], short.quantity)
        audit.book(SHORTAGE, "shortages", np.ones((len(short.row), 4)), short.quantity)
        self.move(delivered, -1)
        return delivered

    def returns(self, delivered: _Lines) -> None:
        rows, returned = self.network["returns"], self.lines("returns", "returns", product="returned_as")
        totals: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(self.periods))
        for _, site, product, period, quantity in zip(*delivered, strict=True) if len(rows) else ():
            totals[site, product][period] += quantity
        due = np.zeros((len(rows), self.periods))
        for row, rate in enumerate(high(rows["rate"], self.alpha)):
            if (lag := int(rows["lag"][row])) < self.periods:
                due[row, lag:] = rate * totals[rows["site"][row], rows["product"][row]][: self.periods - lag]
        found, places = self.by_period("returns", returned), np.arange(due.size) // self.periods
        whole = self.network.products["whole_units"][rows["returned_as"]][:, None]
        self.audit.at_most(due, found, "less than is returned", rows=places)
        self.audit.at_most(found, np.where(whole, round_up(due), due), "more than is returned", rows=places)
        self.audit.require(
            (~whole | (found == np.round(found))).all(), lambda: "a whole return is fractional"
        )
        self.move(returned, 1)

    def outlets(self) -> None:
        sold = self.lines("outlets", "outlets")
        self.within_bounds("outlets", sold)
        self.audit.book("cost", "outlets", negated(self.network["outlets"]["price"][sold.row]), sold.quantity)
        self.move(sold, -1)

    def storage(self) -> None:
        rows, stock = self.network["storage"], self.lines("storage", "storage")
        self.within_bounds("storage", stock)
        self.move(stock, -1)
        kept = stock.period + 1 < self.periods
        self.moves.append(
            (stock.site[kept], stock.product[kept], stock.period[kept] + 1, stock.quantity[kept])
        )
        initial = rows["initial"] * self.is_open[rows["site"]]
        self.moves.append((rows["site"], np.maximum(rows["product"], 0), rows["site"] * 0, initial))

    def processes(self) -> _Lines:
        network, rows, runs = self.network, self.network["processes"], self.lines("processes", "processes")
        self.within_bounds("processes", runs)
        consumed: dict[tuple[int, int, int], float] = defaultdict(float)
        moves = []
        for row, site, _, period, quantity in zip(*runs, strict=True):
            recipe = network.recipes[rows["recipe"][row]]
            moves += [
                (site, product, period, quantity * amount) for product, amount in recipe.produces.items()
            ]
            for product, amount in recipe.consumes.items():
                moves.append((site, product, period, -quantity * amount))
                consumed[site, product, period] += quantity * amount
        if moves:
            sites, products, periods, quantities = map(np.array, zip(*moves, strict=True))
            self.moves.append((sites, products, periods, quantities))

        totals, holds = self.by_period("processes", runs), self.holds("processes")
        for row in np.flatnonzero(rows.has("share")):
            ((product, amount),) = network.recipes[rows["recipe"][row]].consumes.items()
            whole = np.array([consumed[rows["site"][row], product, period] for period in range(self.periods)])
            whole, taken = whole * holds[row], totals[row] * amount
            leeway = float(network.products["whole_units"][product])
            least, most = (crisp(rows["share"][row], self.alpha / 2) for crisp in (high, low))
            self.audit.at_most(least * whole - leeway, taken, f"less than the share of process {row}", whole)
            self.audit.at_most(taken, most * whole + leeway, f"more than the share of process {row}", whole)
        return runs

    def machines(self, runs: _Lines) -> None:
        rows, processes, audit = self.network["machines"], self.network["processes"], self.audit
        count = np.zeros(len(rows))
        for line in audit.plan["machines"]:
            count[line["row"]] = int(line["count"])
        bought = count - rows["installed"]
        audit.require(
            ((bought == 0) | ((bought > 0) & self.is_open[rows["site"]])).all(), lambda: "machines bought"
        )
        audit.at_most(count, rows["max_count"], "a machine's count")
        for metric, coefficients in rows.charged("fixed").items():
            audit.book(metric, "machines", coefficients, bought)
        row_of = {key: row for row, key in enumerate(zip(rows["site"], rows["id"], strict=True))}
        hours, worked = (
            np.nan_to_num(high(processes["hours"], self.alpha)),
            np.zeros((len(rows), self.periods)),
        )
        for row, site, _, period, quantity in zip(*runs, strict=True):
            if processes["machine"][row] != ABSENT:
                worked[row_of[site, processes["machine"][row]], period] += hours[row] * quantity
        audit.require(not worked[count == 0].any(), lambda: "a machine works that is not there")
        audit.at_most(worked, (low(rows["hours"], self.alpha) * count)[:, None], "a machine's hours")

    def lanes(self) -> tuple[_Lines, _Lines]:
        """The departures and the arrivals."""
        network, rows, audit = self.network, self.network["lanes"], self.audit
        flows = self.lines("flows", "lanes", site="origin")
        destination = self.number("site", [line["destination"] for line in audit.plan["flows"]])
        mode = self.number("mode", [line["mode"] for line in audit.plan["flows"]])
        arrival = flows.period + rows["lead_periods"][flows.row]
        fits = (destination == rows["destination"][flows.row]) & (mode == rows["mode"][flows.row])
        audit.require(
            (fits & (arrival < self.periods)).all(), lambda: "a flow is on no lane, or arrives too late"
        )
        fractional = network.products["whole_units"][flows.product] & (
            flows.quantity != np.round(flows.quantity)
        )
        audit.require(not fractional.any(), lambda: "a whole flow is fractional")

        trips, trip_of = np.unique(flows.row * self.periods + flows.period, return_inverse=True)
        lane, carried = trips // self.periods, np.bincount(trip_of, flows.quantity, len(trips))
        audit.at_most(carried, low(rows["max_quantity"][lane], self.alpha), "a lane's maximum", rows=lane)
        least = np.nan_to_num(high(rows["min_quantity"][lane], self.alpha))
        audit.at_most(least, carried, "a lane's least lot", rows=lane)
        for metric, coefficients in rows.charged("fixed").items():
            audit.book(metric, "lanes", coefficients[lane], 1)

        pairs = np.unique(destination * network.site_count + flows.site)
        origins = np.bincount(pairs // network.site_count, minlength=network.site_count)
        audit.require(
            (origins <= 1)[network.sites["single_source"]].all(), lambda: "a site has several sources"
        )
        arrivals = flows._replace(site=destination, period=arrival.astype(np.int64))
        self.move(flows, -1)
        self.move(arrivals, 1)
        return flows, arrivals

    def sites(self) -> Floats:
        """Each site's capacity, or NaN."""
        network, audit, is_open = self.network, self.audit, self.is_open
        audit.require(not (is_open & network.is_closed).any(), lambda: "a closed site is open")
        audit.require(is_open[network.must_open].all(), lambda: "a site that must be open is not")
        for metric, coefficients in network.sites.charged("fixed").items():
            audit.book(metric, "sites", coefficients, is_open)

        groups, member = network["groups"], network.sites.has("group")
        counts = np.bincount(network.sites["group"][member & is_open], minlength=len(groups))
        audit.at_most(counts, groups["max_open"], "a group's most open sites")
        audit.at_most(np.nan_to_num(groups["min_open"]), counts, "a group's fewest open sites")

        options, named = (
            network["site_options"],
            self.number("option", [s["option"] for s in audit.plan["sites"]]),
        )
        taken = named[options["site"]] == options["id"]
        has_one = network.sites_in("site_options", where=taken)
        audit.require(
            (has_one == (is_open & network.sites_in("site_options"))).all(), lambda: "a site's option"
        )
        for metric, coefficients in options.charged("fixed").items():
            audit.book(metric, "site_options", coefficients, taken)
        capacity = low(network.sites["capacity"], self.alpha)
        capacity[options["site"][taken]] = low(options["capacity"][taken], self.alpha)
        return capacity

    def throughput(self, flows: tuple[_Lines, _Lines], capacity: Floats) -> None:
        sites, audit = self.network.sites, self.audit
        units, volume = np.zeros(len(sites)), np.zeros((len(sites), self.periods))
        for direction, lines in zip(("outbound", "inbound"), flows, strict=True):
            counted = lines.quantity * (sites["throughput"] == direction)[lines.site]
            np.add.at(units, lines.site, counted)
            np.add.at(
                volume, (lines.site, lines.period), counted * self.network.products["volume"][lines.product]
            )
        audit.at_most(
            volume, capacity[:, None], "a site's capacity", rows=np.arange(volume.size) // self.periods
        )
        audit.equal(
            [site["throughput"] for site in audit.plan["sites"]], volume.sum(axis=1), "a site's throughput"
        )
        for metric, coefficients in sites.charged("unit").items():
            audit.book(metric, "sites", coefficients, units)
        idle = np.maximum(np.nan_to_num(capacity) * self.periods - volume.sum(axis=1), 0) * self.is_open
        audit.book("cost", "sites", sites["idle_cost"], idle)

    def balances(self) -> None:
        site, product, period, quantity = map(np.concatenate, zip(*self.moves, strict=True))
        self.audit.require(
            self.is_open[site[quantity != 0]].all(), lambda: "goods move at a site that is not open"
        )
        slots = self.network.product_count * self.periods
        nodes, node_of = np.unique(site * slots + product * self.periods + period, return_inverse=True)
        entering, leaving = (
            np.bincount(node_of, np.maximum(sign * quantity, 0), len(nodes)) for sign in (1, -1)
        )
        self.audit.equal(entering, leaving, "the balance of a site", rows=nodes // slots)
