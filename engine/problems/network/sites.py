"""Sites: which are open, in what size, and what passes through them."""

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds
from engine.problems.network.draft import Activity, Draft, Legs, joined, part
from schemas.columns.fuzzy import Bools, Ints


def sites(draft: Draft) -> None:
    network, builder = draft.network, draft.builder
    is_set = network.sites["status"] != "candidate"
    liftable = is_set & draft.purpose.elastic
    draft.open = builder.columns(
        network.site_count,
        network.must_open & ~liftable,
        ~network.is_closed | liftable,
        whole=True,
        of=Labels(site=np.arange(network.site_count)),
    )
    draft.charge("sites", "fixed", np.arange(network.site_count), draft.open)
    for closed in (True, False):
        ruled = np.flatnonzero(liftable & (network.is_closed == closed))
        made = builder.rows(len(ruled), *((-np.inf, 0) if closed else (1, np.inf)))
        builder.put(made, draft.open[ruled])
        direction = "raise" if closed else "lower"
        builder.bound(
            Bounds(
                "sites", "status", direction, ruled, ruled * 0 - 1, made, np.zeros(len(ruled)), is_rule=True
            )
        )


def site_options(draft: Draft) -> None:
    builder, rows = draft.builder, draft.network["site_options"]
    draft.option = builder.columns(
        len(rows),
        0,
        ~draft.network.is_closed[rows["site"]] | draft.purpose.elastic,
        whole=True,
        of=Labels(site=rows["site"], way=rows["id"]),
    )
    draft.charge("site_options", "fixed", np.arange(len(rows)), draft.option)
    sized, site_of = np.unique(rows["site"], return_inverse=True)
    one = builder.rows(len(sized), 0, 0)
    builder.put(one[site_of], draft.option)
    builder.put(one, draft.open[sized], -1)


def groups(draft: Draft) -> None:
    builder, rows, group = draft.builder, draft.network["groups"], draft.network.sites["group"]
    for column, side, direction in (("min_open", "lower", "lower"), ("max_open", "upper", "raise")):
        source = np.flatnonzero(rows.has(column))
        made = builder.rows(len(source), **{side: rows[column][source]})
        members = np.flatnonzero(np.isin(group, source))
        builder.put(made[np.searchsorted(source, group[members])], draft.open[members])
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


def throughput(draft: Draft) -> None:
    """A site's `unit_*`, capacity and idle cost, on the lane flows in its direction."""
    network, builder = draft.network, draft.builder
    inbound = network.sites["throughput"] == "inbound"
    arrivals, departures = draft.entering["flows"], draft.leaving["flows"]
    passing = joined(
        [
            part(arrivals, inbound[draft.site_at(arrivals.node)]),
            part(departures, ~inbound[draft.site_at(departures.node)]),
        ]
    )
    site = draft.site_at(passing.node)
    draft.charge("sites", "unit", site, passing.column)
    draft.throughput = volumes = passing._replace(
        amount=network.products["volume"][draft.product_at(passing.node)]
    )

    idle_cost = np.nan_to_num(draft.rank(network.sites["idle_cost"]))
    builder.charge("cost", volumes.column, -idle_cost[site] * volumes.amount)
    periods, limited = network.period_count, _has_capacity(draft)
    first_row = np.full(network.site_count, -1)
    first_row[limited] = builder.rows(int(limited.sum()) * periods, upper=0)[::periods]
    counted = limited[site]
    draft.load(
        (first_row[site] + passing.node % periods)[counted], part(passing, counted), volumes.amount[counted]
    )

    def capacities(table: str, source: Ints, at: Ints, switch: Ints) -> None:
        capacity = draft.low(network[table]["capacity"][source])
        builder.charge("cost", switch, idle_cost[at] * capacity * periods)
        each, period = np.divmod(np.arange(len(source) * periods), periods)
        made = first_row[at[each]] + period
        builder.gate(made, switch[each], capacity[each])
        slots = Activity(source[each], period, each, each)
        draft.bound(
            table,
            "capacity",
            "raise",
            slots,
            made,
            capacity[each],
            times=switch[each],
            cost=idle_cost[at[each]],
        )

    own = np.flatnonzero(network.sites.has("capacity"))
    capacities("sites", own, own, draft.open[own])
    capacities("site_options", np.arange(len(draft.option)), network["site_options"]["site"], draft.option)


def only_while_open(draft: Draft) -> None:
    """Nothing enters a site that is not open. By its balances, nothing then leaves or stays."""
    network = draft.network
    may_shut = (~network.must_open | draft.purpose.elastic) & ~_is_shut_by_capacity(draft)
    entering: Legs = joined([legs for name, legs in draft.entering.items() if name != "storage"])
    entering = part(entering, may_shut[draft.site_at(entering.node)])
    nodes, gate_of = np.unique(entering.node, return_inverse=True)
    gates = draft.builder.rows(len(nodes), upper=0)
    draft.load(gates[gate_of], entering)
    draft.builder.gate(gates, draft.open[draft.site_at(nodes)])


def _has_capacity(draft: Draft) -> Bools:
    return draft.network.sites.has("capacity") | draft.network.sites_in("site_options")


def _is_shut_by_capacity(draft: Draft) -> Bools:
    """The sites where all goods count as throughput, so that the capacity's gate is enough."""
    network = draft.network
    if draft.purpose.elastic or not network.products["volume"].all():
        return np.zeros(network.site_count, bool)

    def off_lanes(side: dict[str, Legs]) -> Bools:
        nodes = np.concatenate([legs.node for name, legs in side.items() if name != "flows"])
        return np.bincount(draft.site_at(nodes), minlength=network.site_count) > 0

    bypassed = np.where(
        network.sites["throughput"] == "inbound", off_lanes(draft.entering), off_lanes(draft.leaving)
    )
    return _has_capacity(draft) & ~bypassed
