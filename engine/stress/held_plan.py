"""A plan as columns of the run's model, and the columns that its on/off choices leave in play."""

import numpy as np

from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.routes import matching
from engine.problems.network.sums import Sums
from engine.verification.network.lines import numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Bools, Ints
from schemas.problems.network.constraints import constraints_of


class HeldPlan:
    def __init__(self, build: NetworkBuilder, audit: NetworkAudit) -> None:
        self.build, self.audit, self.network = build, audit, build.network
        self.planned = np.zeros(build.builder.width)
        for name in ("flows", "supplies", "processes", "returns", "deliveries"):
            self._read(name)
        self.leaving = GoodsTerms.joined(terms for name, terms in build.leaving.items() if name != "outlets")
        self.entering = GoodsTerms.joined(build.entering.values())
        self.is_free: Bools = np.zeros(build.builder.width, bool)
        self.is_free[self.leaving.column] = self.is_free[self.entering.column] = True
        self._hold_sites()
        self._hold_lanes()
        for table in ("supplies", "processes"):
            own = build.activities[table]
            has_setup = np.isin(self.slot(own), self.slot(build.activities[f"setups of {table}"]))
            self._hold(own.column[has_setup], own.column[has_setup])

    def slot(self, of: Activity) -> Ints:
        """A row and a period, as one number."""
        return of.row * self.network.period_count + of.period

    def in_play(self, name: str) -> Activity:
        own = self.build.activities[name]
        return own.where(self.is_free[own.column])

    def vehicles(self, trips: Ints) -> Ints:
        """For slots of lanes, each of which has some."""
        listed, periods = self.audit.plan["vehicles"], self.network.period_count
        period = np.maximum(numbered(listed, "period", self.network.names["period"]), 0)
        counts = dict(zip(self.audit.vehicle_lanes * periods + period, listed, strict=True))
        return np.array([counts[trip]["count"] for trip in trips], np.int64)

    def _read(self, name: str) -> None:
        own, lines, products = self.build.activities[name], self.audit.lines[name], self.network.product_count
        keys = self.slot(own), lines.row * self.network.period_count + lines.period
        if name == "flows":
            keys = keys[0] * products + own.product, keys[1] * products + lines.product
        # A late delivery has the key of one in time.
        distinct, first = np.unique(keys[0], return_index=True)
        line, place = matching(keys[1], distinct)
        self.planned[own.column[first[place]]] = lines.quantity[line]

    def _hold(self, columns: Ints, choices: Ints) -> None:
        """Each column needs its choice, which is on if the plan uses any column that needs it."""
        self.is_free[columns[~np.isin(choices, choices[self.planned[columns] > 0])]] = False

    def _hold_sites(self) -> None:
        is_open = self.network.by_place(self.audit.is_open, True)
        for terms in (self.entering, self.leaving):
            self.is_free[terms.column[~is_open[self.build.site_at(terms.node)]]] = False

    def _hold_lanes(self) -> None:
        network, activities, count = self.network, self.build.activities, self.network.site_count
        flows, lanes = activities["flows"], network["lanes"]
        switched = [self.slot(activities[name]) for name in ("uses", "vehicles")]
        own = flows.where(np.isin(self.slot(flows), np.concatenate(switched)))
        self._hold(own.column, self.slot(own))

        origin = lanes["origin"][flows.row]
        receiver = network.receiver(lanes["destination"][flows.row], flows.product)
        chooses = np.isin(receiver % count, lanes["destination"][activities["sources"].row])
        chooses &= np.bincount(np.unique(receiver * count + origin) // count)[receiver] > 1
        self._hold(flows.column[chooses], (receiver * count + origin)[chooses])
        for rule in constraints_of(network):
            if rule.of == "sources" and not rule.has("penalty"):
                sums = Sums(self.build, rule, 0)
                self._hold(sums.terms.of.column, sums.sum_of * count + origin[sums.terms.is_counted])
