"""Sites: which are open, in what size, and what passes through them."""

from functools import partial

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds
from engine.model.precision import rounded_sum
from engine.problems.network.calendar import site_days
from engine.problems.network.network_builder import Activity, GoodsTerms, Lines, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.columns.numbering import distinct


@step(Phase.DESIGN)
def sites(build: NetworkBuilder) -> None:
    network, builder = build.network, build.builder
    is_set = network.sites["status"] != "candidate"
    liftable = is_set & build.purpose.elastic
    build.open = builder.columns(
        network.site_count,
        network.must_open & ~liftable,
        ~network.is_closed | liftable,
        whole=True,
        of=Labels(site=np.arange(network.site_count)),
    )
    build.charge("sites", "fixed", np.arange(network.site_count), build.open)
    build.writers["sites"] = partial(_site_lines, build)
    for closed in (True, False):
        _hold_status(build, np.flatnonzero(liftable & (network.is_closed == closed)), build.open, closed)

    out, build.in_use = np.flatnonzero(network.is_out), build.open.copy()
    build.in_use[out] = builder.columns(len(out), 0, build.purpose.elastic, whole=True, of=Labels(site=out))
    if build.purpose.elastic:
        builder.put(within_design := builder.rows(len(out), upper=0), build.in_use[out])
        builder.put(within_design, build.open[out], -1)
        _hold_status(build, out, build.in_use, closed=True)


def _hold_status(build: NetworkBuilder, sites: Ints, columns: Ints, closed: bool) -> None:
    """By rows, which a diagnosis may lift."""
    made = build.builder.rows(len(sites), *((-np.inf, 0) if closed else (1, np.inf)))
    build.builder.put(made, columns[sites])
    direction = "raise" if closed else "lower"
    build.builder.bound(
        Bounds("sites", "status", direction, sites, sites * 0 - 1, made, np.zeros(len(sites)), is_rule=True)
    )


def _site_lines(build: NetworkBuilder, values: Floats) -> Lines:
    network, options, passing = build.network, build.network["site_options"], build.throughput
    throughput = np.bincount(
        build.site_at(passing.node), passing.amount * values[passing.column], network.site_count
    )
    capacity, option = build.low(network.sites["capacity"]), np.full(network.site_count, -1)
    taken = np.flatnonzero(values[build.option])
    capacity[options["site"][taken]] = build.low(options["capacity"][taken])
    option[options["site"][taken]] = options["id"][taken]
    offered = capacity * site_days(network).totals(network.site_count) * values[build.in_use]
    return [
        {
            "site": name,
            "name": network.sites["name"][site],
            "open": bool(values[build.open[site]]),
            **({} if network.outages is None else {"in_use": bool(values[build.in_use[site]])}),
            "option": network.id("option", option[site]),
            "throughput": rounded_sum(float(throughput[site])),
            "utilization": round(float(throughput[site] / offered[site]), 9) if offered[site] > 0 else None,
            **{axis: _or_none(network.sites[axis][site]) for axis in ("latitude", "longitude")},
        }
        for site, name in enumerate(network.ids("site"))
    ]


def _or_none(number: float) -> float | None:
    return None if np.isnan(number) else float(number)


@step(Phase.DESIGN)
def site_options(build: NetworkBuilder) -> None:
    builder, rows = build.builder, build.network["site_options"]
    build.option = builder.columns(
        len(rows),
        0,
        ~build.network.is_closed[rows["site"]] | build.purpose.elastic,
        whole=True,
        of=Labels(site=rows["site"], way=rows["id"]),
    )
    build.charge("site_options", "fixed", np.arange(len(rows)), build.option)
    sized, site_of = distinct(rows["site"])
    one = builder.rows(len(sized), 0, 0)
    builder.put(one[site_of], build.option)
    builder.put(one, build.open[sized], -1)


@step(Phase.DESIGN)
def groups(build: NetworkBuilder) -> None:
    builder, rows, group = build.builder, build.network["groups"], build.network.sites["group"]
    for column, side, direction in (("min_open", "lower", "lower"), ("max_open", "upper", "raise")):
        source = np.flatnonzero(rows.has(column))
        made = builder.rows(len(source), **{side: rows[column][source]})
        members = np.flatnonzero(np.isin(group, source))
        builder.put(made[np.searchsorted(source, group[members])], build.open[members])
        builder.bound(
            Bounds(
                "groups",
                column,
                direction,
                source,
                source * 0 - 1,
                made,
                rows[column][source],
                whole=True,
                priced=False,
            )
        )


@step(Phase.RULES)
def throughput(build: NetworkBuilder) -> None:
    """A site's `unit_*`, capacity and idle cost, on the lane flows in its direction."""
    network, builder = build.network, build.builder
    inbound = network.by_place(network.sites["throughput"] == "inbound", False)
    arrivals, departures = build.entering["lanes"], build.leaving["lanes"]
    passing = GoodsTerms.joined(
        [
            arrivals.where(inbound[build.site_at(arrivals.node)]),
            departures.where(~inbound[build.site_at(departures.node)]),
        ]
    )
    site = build.site_at(passing.node)
    build.charge("sites", "unit", site, passing.column)
    build.throughput = volumes = passing._replace(
        amount=network.products["volume"][build.product_at(passing.node)]
    )

    idle_cost = np.nan_to_num(build.rank(network.sites["idle_cost"])) * ~network.is_out
    builder.charge("cost", volumes.column, -idle_cost[site] * volumes.amount)
    periods, limited = network.period_count, _has_capacity(build)
    first_row = np.full(network.site_count, -1)
    first_row[limited] = builder.rows(int(limited.sum()) * periods, upper=0)[::periods]
    counted = limited[site]
    build.load(
        (first_row[site] + passing.node % periods)[counted], passing.where(counted), volumes.amount[counted]
    )

    def capacities(table: str, source: Ints, at: Ints, switch: Ints) -> None:
        capacity = build.low(network[table]["capacity"][source])
        each, period = np.divmod(np.arange(len(source) * periods), periods)
        made, days = first_row[at[each]] + period, site_days(network).at(at[each], period)
        builder.charge("cost", switch[each], (idle_cost[at] * capacity)[each] * days.factor)
        builder.gate(made, switch[each], capacity[each] * days.factor)
        slots = Activity(source[each], period, each, switch[each])
        days.bound(build, table, "capacity", slots, made, capacity[each], cost=idle_cost[at[each]])

    own = np.flatnonzero(network.sites.has("capacity"))
    capacities("sites", own, own, build.open[own])
    capacities("site_options", np.arange(len(build.option)), network["site_options"]["site"], build.option)


@step(Phase.RULES)
def only_while_open(build: NetworkBuilder) -> None:
    """Nothing enters a site that is not open. By its balances, nothing then leaves or stays."""
    network = build.network
    may_shut = (~network.must_open | build.purpose.elastic) & ~_is_shut_by_capacity(build) | network.is_out
    entering: GoodsTerms = GoodsTerms.joined(
        [terms for name, terms in build.entering.items() if name != "storage"]
    )
    entering = entering.where(network.by_place(may_shut, False)[build.site_at(entering.node)])
    nodes, gate_of = distinct(entering.node)
    gates = build.builder.rows(len(nodes), upper=0)
    build.load(gates[gate_of], entering)
    build.builder.gate(gates, build.in_use[build.site_at(nodes)])


def _has_capacity(build: NetworkBuilder) -> Bools:
    return build.network.sites.has("capacity") | build.network.sites_in("site_options")


def _is_shut_by_capacity(build: NetworkBuilder) -> Bools:
    """The sites where all goods count as throughput, so that the capacity's gate is enough."""
    network = build.network
    if build.purpose.elastic or not network.products["volume"].all():
        return np.zeros(network.site_count, bool)

    def off_lanes(side: dict[str, GoodsTerms]) -> Bools:
        nodes = np.concatenate([terms.node for name, terms in side.items() if name != "lanes"])
        return np.bincount(build.site_at(nodes), minlength=network.site_count)[: network.site_count] > 0

    bypassed = np.where(
        network.sites["throughput"] == "inbound", off_lanes(build.entering), off_lanes(build.leaving)
    )
    return _has_capacity(build) & ~bypassed
