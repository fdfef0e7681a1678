"""The network model written out naively, sharing nothing with the engine, to check its optima.

It makes every variable and uses one constant big-M, which is sound only for small generated requests.
"""

import math
from collections import defaultdict

import highspy

BIG = 3000


def corners(number):
    given = sorted(number) if isinstance(number, list) else [number]
    return {1: given * 4, 2: given[:1] * 2 + given[1:] * 2, 3: given[:2] + given[1:], 4: given}[len(given)]


def high(number, alpha):
    a, b, c, d = corners(number)
    return alpha * (c + d) / 2 + (1 - alpha) * (a + b) / 2


def low(number, alpha):
    return high(number, 1 - alpha)


def centroid(number):
    a, b, c, d = corners(number)
    return a if a == d else (d * d + c * d + c * c - a * a - a * b - b * b) / (3 * (d + c - a - b))


class Reference:
    def __init__(self, request, highs=None):
        self.request = request
        self.tables = defaultdict(list) | {
            name: [{k: v for k, v in row.items() if v is not None} for row in rows]
            for name, rows in request["problem"].items()
            if name not in ("type", "periods", "geography")
        }
        self.periods = request["problem"]["periods"]
        self.alpha = request["uncertainty"]["alpha"]
        self.rank = centroid if request["uncertainty"]["ranking"] == "centroid" else lambda n: high(n, 0.5)
        self.products = {row["id"]: row for row in self.tables["products"]}
        self.highs = highs or highspy.Highs()
        self.highs.silent()
        for option, value in (("mip_rel_gap", 0), ("mip_feasibility_tolerance", 1e-9), ("threads", 1)):
            self.highs.setOptionValue(option, value)
        self.zero = self.variable(0) * 1
        self.metrics = defaultdict(lambda: self.zero)
        self.balance = defaultdict(lambda: self.zero)
        self.open = {site["id"]: self.variable(1, whole=True) for site in self.tables["sites"]}
        self.design = {}
        """By a key that begins with its site: a row, and its variable."""
        self.passing = defaultdict(list)
        self.amounts = defaultdict(list)
        """By what a constraint may be `of`: a row with its product, its period and its variable."""
        for step in (self.goods, self.lanes, self.production, self.sites):
            step()
        for total in self.balance.values():
            self.add(total == 0)
        for limit in request.get("limits", ()):
            self.add(self.metrics[limit["metric"]] <= limit["max"])

    def optimum(self):
        """The lexicographic optimum, or None if there is no plan."""
        objectives = [objective["metric"] for objective in self.request["objectives"]]
        used = {column for row in self.tables["demands"] for column in row}
        guarded = [
            m
            for m, column in (("shortage", "shortage_cost"), ("lateness", "backorder_cost"))
            if column in used
        ]
        self.metrics["loss"] = self.metrics["cost"] - self.metrics["revenue"]
        held = []
        for metric in ["loss", *guarded] if guarded else ():
            if (least := self.least(metric)) is None:
                return None
            held.append(self.add(self.metrics[metric] <= least + 1e-8))
        if held:
            self.highs.changeRowBounds(held[0].index, -math.inf, math.inf)
        found = {}
        for metric in ("loss" if metric == "profit" else metric for metric in objectives):
            found[metric] = self.least(metric)
            if found[metric] is None:
                return None
            self.add(self.metrics[metric] <= found[metric] + 1e-8)
        return dict(("profit", -v) if metric == "loss" else (metric, v) for metric, v in found.items())

    def least(self, metric):
        self.highs.minimize(self.metrics[metric])
        status = self.highs.getModelStatus().name
        assert status in ("kOptimal", "kInfeasible", "kUnboundedOrInfeasible"), status
        return self.highs.getObjectiveValue() if status == "kOptimal" else None

    def variable(self, most=BIG, whole=False):
        return (self.highs.addIntegral if whole else self.highs.addVariable)(0, most)

    def add(self, constraint):
        return self.highs.addConstr(constraint)

    def charge(self, row, per, amount):
        for metric in ("cost", "co2"):
            self.metrics[metric] = self.metrics[metric] + self.rank(row.get(f"{per}_{metric}", 0)) * amount

    def cost(self, number, amount):
        self.charge({"unit_cost": number}, "unit", amount)

    def each(self, table):
        for row in self.tables[table]:
            for t, period in enumerate(self.periods):
                if row.get("period", period) == period:
                    yield row, t

    def move(self, site, product, t, amount):
        self.balance[site, product, t] = self.balance[site, product, t] + amount

    def lot(self, row, amount):
        """Its set-up."""
        is_set_up = self.variable(1, whole=True)
        self.add(amount <= BIG * is_set_up)
        self.add(amount >= high(row.get("min_lot", 0), self.alpha) * is_set_up)
        if "multiple" in row:
            self.add(amount == row["multiple"] * self.variable(whole=True))
        self.charge(row, "fixed", is_set_up)
        return is_set_up

    def availability(self, site, machine, t):
        days = {
            (row["site"], row.get("machine"), row["period"]): row["availability"]
            for row in self.tables["calendar"]
        }
        return days.get((site, machine, self.periods[t]), 1)

    def quantity(self, row, whole=False):
        amount = self.variable(whole=whole)
        self.add(amount <= BIG * self.open[row["site"]])
        self.charge(row, "unit", amount)
        if "max_quantity" in row:
            self.add(
                amount <= low(row["max_quantity"], self.alpha) + (1 - self.alpha) * row.get("tolerance", 0)
            )
        if "min_quantity" in row:
            self.add(amount >= high(row["min_quantity"], self.alpha) * self.open[row["site"]])
        return amount

    def is_whole(self, product):
        return self.products[product].get("whole_units", False)

    def goods(self):
        for row, t in self.each("supplies"):
            self.lot(row, supplied := self.quantity(row, self.is_whole(row["product"])))
            self.amounts["supplies"].append((row, t, supplied))
            self.move(row["site"], row["product"], t, supplied)
        for row, t in self.each("outlets"):
            sold = self.quantity(row)
            self.amounts["outlets"].append((row, t, sold))
            self.move(row["site"], row["product"], t, -1 * sold)
            self.cost(row.get("price", 0), -1 * sold)
        for row, t in self.each("storage"):
            stock = self.quantity(row)
            self.amounts["storage"].append((row, t, stock))
            self.move(row["site"], row["product"], t, -1 * stock)
            if t == 0:
                self.move(row["site"], row["product"], 0, row.get("initial", 0) * self.open[row["site"]])
            if t + 1 < len(self.periods):
                self.move(row["site"], row["product"], t + 1, stock)
            else:
                self.add(stock >= high(row.get("final", 0), self.alpha) * self.open[row["site"]])
            below = self.variable()
            self.add(stock + below >= high(row.get("safety_stock", 0), self.alpha) * self.open[row["site"]])
            self.cost(row.get("safety_cost", 0), below)
        delivered = defaultdict(lambda: self.zero)
        for row, t in self.each("demands"):
            curve = row.get("quantity") or [
                row["scale"] * p ** -row["elasticity"] for p in corners(row["price"])
            ]
            owed = high(curve, self.alpha)
            owed = math.ceil(owed - 1e-9) if self.is_whole(row["product"]) else owed
            self.amounts["due"].append((row, t, owed))
            given, short = self.zero, self.variable(BIG if "shortage_cost" in row else 0)
            most_late = row.get("max_late_periods", BIG) if "backorder_cost" in row else 0
            for when in range(t, min(t + most_late + 1, len(self.periods))):
                given = given + (part := self.quantity(row, self.is_whole(row["product"])))
                self.amounts["deliveries"].append((row, when, part))
                self.move(row["site"], row["product"], when, -1 * part)
                delivered[row["site"], when] = delivered[row["site"], when] + part
                self.cost(row.get("backorder_cost", 0), (when - t) * part)
                self.metrics["lateness"] = self.metrics["lateness"] + (when - t) * part
            self.metrics["revenue"] = self.metrics["revenue"] + self.rank(row.get("revenue", 0)) * given
            self.add(given + short <= owed)
            self.add(given + short >= owed - (1 - self.alpha) * row.get("tolerance", 0))
            self.cost(row.get("shortage_cost", 0), short)
            self.metrics["shortage"] = self.metrics["shortage"] + short
        for row, t in self.each("returns"):
            if t + row["lag"] < len(self.periods):
                due = high(row["rate"], self.alpha) * delivered[row["site"], t]
                returned = self.quantity(row, whole := self.is_whole(row["returned_as"]))
                self.add(returned >= due)
                self.add(returned <= due + whole * (1 - 1e-5))
                self.move(row["site"], row["returned_as"], t + row["lag"], returned)

    def lanes(self):
        sources = defaultdict(lambda: defaultdict(lambda: self.variable(1, whole=True)))
        single = {site["id"] for site in self.tables["sites"] if site.get("single_source")}
        for row, t in self.each("lanes"):
            origin, destination, arrival = row["origin"], row["destination"], t + row.get("lead_periods", 0)
            if arrival >= len(self.periods):
                continue
            carried, used = self.zero, self.variable(1, whole=True)
            for product in [row["product"]] if "product" in row else self.products:
                flow = self.variable(whole=self.is_whole(product))
                self.amounts["flows"].append((row | {"product": product}, t, flow))
                carried = carried + self.products[product].get(row.get("basis"), 1) * flow
                self.move(origin, product, t, -1 * flow)
                self.move(destination, product, arrival, flow)
                self.passing[origin, "outbound", t].append((product, flow))
                self.passing[destination, "inbound", arrival].append((product, flow))
            self.add(carried <= low(row.get("max_quantity", BIG), self.alpha) * used)
            self.add(carried >= high(row.get("min_quantity", 0), self.alpha) * used)
            for site in (origin, destination):
                self.add(carried <= BIG * self.open[site])
            if destination in single:
                self.add(carried <= BIG * sources[destination][origin])
            self.charge(row, "unit", carried)
            if "vehicle_capacity" in row:
                used = self.variable(whole=True)
                self.add(carried <= low(row["vehicle_capacity"], self.alpha) * used)
            self.charge(row, "fixed", used)
        for chosen in sources.values():
            self.add(sum(chosen.values(), self.zero) <= 1)

    def production(self):
        worked, consumed, sharing = defaultdict(lambda: self.zero), defaultdict(lambda: self.zero), []
        for row, t in self.each("processes"):
            if (end := t + row.get("lead_periods", 0)) >= len(self.periods):
                continue
            runs, site = self.quantity(row), row["site"]
            self.amounts["processes"].append((row, t, runs))
            is_set_up = self.lot(row, runs)
            routings = [
                r for r in self.tables["routings"] if (r["site"], r["recipe"]) == (site, row["recipe"])
            ]
            for route in (row, *routings):
                each, once = (high(route.get(column, 0), self.alpha) for column in ("hours", "setup_hours"))
                key = site, route.get("machine"), t
                worked[key] = worked[key] + each * runs + once * is_set_up
            for item in (item for item in self.tables["recipes"] if item["recipe"] == row["recipe"]):
                product, taken = item["product"], item.get("consumes", 0) * runs
                if "produces" in item and self.is_whole(product):
                    self.add(item["produces"] * runs == self.variable(whole=True))
                self.move(site, product, t, -1 * taken)
                self.move(site, product, end, item.get("produces", 0) * runs)
                consumed[site, product, t] = consumed[site, product, t] + taken
                if "share" in row and "consumes" in item:
                    sharing.append((row["share"], taken, (site, product, t)))
        for share, taken, key in sharing:
            self.add(taken >= high(share, self.alpha / 2) * consumed[key] - float(self.is_whole(key[1])))
            self.add(taken <= low(share, self.alpha / 2) * consumed[key] + float(self.is_whole(key[1])))
        for row in self.tables["machines"]:
            installed = row.get("installed", 0)
            bought = self.variable(row.get("max_count", 100) - installed, whole=True)
            self.charge(row, "fixed", bought)
            self.design[row["site"], "machine", row["id"]] = row, bought
            for t in range(len(self.periods)):
                there, overtime = (
                    (bought + installed) * self.availability(row["site"], row["id"], t),
                    self.variable(),
                )
                self.add(overtime <= low(row.get("overtime_hours", 0), self.alpha) * there)
                self.add(
                    worked[row["site"], row["id"], t] <= low(row["hours"], self.alpha) * there + overtime
                )
                self.cost(row.get("overtime_cost", 0), overtime)

    def sites(self):
        for row in self.tables["sites"]:
            site, is_open = row["id"], self.open[row["id"]]
            options = [option for option in self.tables["site_options"] if option["site"] == site]
            stocked = any(stock["site"] == site and stock.get("initial") for stock in self.tables["storage"])
            optional = options or row.keys() & {"fixed_cost", "fixed_co2", "idle_cost", "group", "counted"}
            if row.get("status") == "closed":
                self.add(is_open * 1 == 0)
            elif row.get("status") == "open" or stocked or not optional:
                self.add(is_open * 1 == 1)
            self.charge(row, "fixed", is_open)
            self.design[site, "open"] = row, is_open
            capacity = low(row["capacity"], self.alpha) * is_open if "capacity" in row else None
            if options:
                taken = [self.variable(1, whole=True) for _ in options]
                self.add(sum(taken, self.zero) == is_open)
                capacity = sum(
                    (low(o["capacity"], self.alpha) * t for o, t in zip(options, taken, strict=True)),
                    self.zero,
                )
                for option, flag in zip(options, taken, strict=True):
                    self.charge(option, "fixed", flag)
                    self.design[site, "option", option["id"]] = option, flag
            for t in range(len(self.periods)):
                flows = self.passing[site, row.get("throughput", "outbound"), t]
                self.charge(row, "unit", sum((flow for _, flow in flows), self.zero))
                volume = sum((self.products[p].get("volume", 1) * flow for p, flow in flows), self.zero)
                if capacity is not None:
                    self.add(volume <= (offered := capacity * self.availability(site, None, t)))
                    self.cost(row.get("idle_cost", 0), offered - volume)
        for row in self.tables["groups"]:
            count = sum(
                (self.open[s["id"]] for s in self.tables["sites"] if s.get("group") == row["id"]), self.zero
            )
            self.add(count >= row.get("min_open", 0))
            self.add(count <= row.get("max_open", BIG))
