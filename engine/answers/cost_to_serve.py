"""Carries each of a plan's charges downstream, in proportion to quantity, to the deliveries it serves."""

from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import splu

from engine.answers.accounts import line_metrics
from engine.model.model import Entries
from engine.model.precision import rounded_sum
from engine.problems.network.routes import matching
from engine.verification.network.lines import Lines, numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.network.tables import PLAN_TABLES


def cost_to_serve(audit: NetworkAudit) -> dict[str, Any]:
    network, metrics, graph = audit.network, audit.network.metrics, _Graph(audit)
    own = np.zeros((graph.size, len(metrics)))
    for table, first in graph.first.items():
        own[first : first + len(audit.plan[table])] = line_metrics(audit, table, metrics)
    delivered = audit.lines["deliveries"]
    carried, lost = _carried(graph.shares(), own, graph.first["deliveries"] + np.arange(len(delivered.row)))
    key = audit.cells(delivered, "site") * network.product_count + delivered.product
    keys, line_of = np.unique(key, return_inverse=True)
    totals = np.zeros((len(keys), len(metrics)))
    np.add.at(totals, line_of, carried)
    quantities = np.bincount(line_of, delivered.quantity)
    return {
        "deliveries": [
            {"site": network.id("site", site), "product": network.product_id(product)}
            | {
                "quantity": rounded_sum(quantity),
                "metrics": dict(zip(metrics, map(rounded_sum, parts), strict=True)),
            }
            for key, quantity, parts in zip(keys.tolist(), quantities.tolist(), totals.tolist(), strict=True)
            for site, product in [divmod(key, network.product_count)]
        ],
        "unallocated": {
            m: rounded_sum(float(v), audit.magnitudes[m]) for m, v in zip(metrics, lost, strict=True)
        },
    }


def _carried(shares: csr_array, own: Floats, ends: Ints) -> tuple[Floats, Floats]:
    """What arrives at each end, and what goes astray. Goods may go round in circles, so it takes a solve."""
    size = len(own)
    back = shares.T.tocoo()
    edges = np.append(back.row, np.full(len(ends), size)), np.append(back.col, ends)
    upstream = breadth_first_order(
        csr_array((np.ones(len(edges[0])), edges), (size + 1,) * 2), size, True, False
    )
    serves, totals = np.sort(upstream[1:]), own.copy()
    onward = np.zeros(size)
    if len(serves):
        within = shares[serves][:, serves]
        totals[serves] = splu(csc_array(eye_array(len(serves)) - within.T)).solve(own[serves])
        onward[serves] = within.sum(axis=1)
    onward[ends] = 1
    return totals[ends], (1 - onward) @ totals


class _Graph:
    """Its vertices are the plan's lines, and then the nodes at which goods meet. Edges weigh a quantity."""

    def __init__(self, audit: NetworkAudit) -> None:
        self._audit, self._network = audit, audit.network
        sizes = [len(audit.plan[table]) for table in PLAN_TABLES]
        self.first = dict(zip(PLAN_TABLES, (np.cumsum(sizes) - sizes).tolist(), strict=True))
        self._edges: list[Entries] = []
        self._goods(sum(sizes))
        self._sites()
        self._machines()
        self._vehicles()
        self._backorders()

    def shares(self) -> csr_array:
        tail, head, weight = Entries.joined(self._edges)
        return csr_array((weight / np.bincount(tail, weight)[tail], (tail, head)), (self.size,) * 2)

    def _goods(self, line_count: int) -> None:
        audit, moves = self._audit, [move for move in self._audit.moves if move.table]
        site, product, period, quantity = (np.concatenate([move[at] for move in moves]) for at in range(4))
        line = np.concatenate([self.first[move.table] + move.line for move in moves])
        key = (site * self._network.product_count + product) * audit.periods + period
        nodes, node = np.unique(key, return_inverse=True)
        node, enters, self.size = line_count + node, quantity > 0, line_count + len(nodes)
        self._edges.append(
            Entries(np.where(enters, line, node), np.where(enters, node, line), np.abs(quantity))
        )

    def _spread(self, table: str, own: Ints, lines: Lines, theirs: Ints) -> Ints:
        """From each line of a table to those with the same key. Gives the lines that have found some."""
        at, line = matching(own, theirs)
        self._edges.append(
            Entries(self.first[table] + at, self.first[lines.name] + lines.line[line], lines.quantity[line])
        )
        return at

    def _sites(self) -> None:
        """Over their throughput, or else over what is delivered there."""
        audit, flows, delivered = self._audit, self._audit.lines["flows"], self._audit.lines["deliveries"]
        sites, is_inbound = (
            np.arange(self._network.site_count),
            self._network.sites["throughput"] == "inbound",
        )
        arriving = self._network.receiver(audit.cells(flows, "destination"), flows.product)
        left = sites.copy()
        left[self._spread("sites", np.where(is_inbound, -1, sites), flows, audit.cells(flows, "origin"))] = -1
        left[self._spread("sites", np.where(is_inbound, sites, -1), flows, arriving)] = -1
        self._spread("sites", left, delivered, audit.cells(delivered, "site"))

    def _machines(self) -> None:
        """Over the runs that take them, and overtime over those of its period."""
        audit, runs, routings = self._audit, self._audit.lines["processes"], self._network["routings"]
        site, recipes = audit.cells(runs, "site"), len(self._network.ids("recipe"))
        at, routing = matching(
            site * recipes + audit.cells(runs, "recipe"), routings["site"] * recipes + routings["recipe"]
        )
        machine = np.append(audit.cells(runs, "machine"), routings["machine"][routing])
        runs, kinds = runs.where(np.append(runs.line, at)), 1 + len(self._network.ids("machine"))
        taken, rows = audit.cells(runs, "site") * kinds + machine, self._network["machines"]
        for table, periods in (("machines", 1), ("machine_hours", audit.periods)):
            row = np.array([line["row"] for line in audit.plan[table]], np.int64)
            own = (rows["site"][row] * kinds + rows["id"][row]) * periods + self._periods(
                table, "period", periods
            )
            self._spread(table, own, runs, taken * periods + runs.period % periods)

    def _vehicles(self) -> None:
        audit, flows = self._audit, self._audit.lines["flows"]
        own = audit.vehicle_lanes * audit.periods + self._periods("vehicles", "period", audit.periods)
        self._spread("vehicles", own, flows, flows.row * audit.periods + flows.period)

    def _backorders(self) -> None:
        audit, delivered = self._audit, self._audit.lines["deliveries"]
        row = np.array([line["row"] for line in audit.plan["backorders"]], np.int64)
        own = row * audit.periods + self._periods("backorders", "period_delivered", audit.periods)
        self._spread("backorders", own, delivered, delivered.row * audit.periods + delivered.period)

    def _periods(self, table: str, column: str, periods: int) -> Ints | int:
        return numbered(self._audit.plan[table], column, self._network.names["period"]) if periods > 1 else 0
