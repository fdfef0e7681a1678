"""The maxima and capacities that hold when a plan's flows are set anew, as rows over its columns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.model.model import Entries
from engine.problems.network.calendar import machine_days, site_days
from engine.problems.network.routes import matching, routes
from engine.problems.network.steps.lanes import measures
from engine.problems.network.sums import Sums
from engine.stress.held_plan import HeldPlan
from schemas.columns.fuzzy import Ints
from schemas.problems.network.constraints import constraints_of

Term = tuple[Any, str, str, Ints, Any]
"""As `DrawnSums.add` takes it: places, a table, a column, its rows and factors."""


@dataclass
class Limits:
    """load <= constant + drawn numbers, for each of `source`."""

    table: str
    column: str
    """Empty if they are no number that a planner could raise."""
    source: Ints
    """As in the model's `Bounds`."""
    period: Ints
    load: Entries
    drawn: list[Term] = field(default_factory=list)
    constant: Any = 0.0
    drawn_load: list[Term] = field(default_factory=list)
    """These add to the values of `load`."""


def all_limits(plan: HeldPlan) -> Iterator[Limits]:
    for kind in (_maxima, _lanes, _sites, _machines, _constraints, _stock_and_returns):
        yield from kind(plan)


def planned_quantities(plan: HeldPlan) -> Iterator[Limits]:
    for table in ("supplies", "processes"):
        own = plan.in_play(table)
        yield Limits(table, "planned", own.row, own.period, _each(own.column), [], plan.planned[own.column])


def _each(columns: Ints) -> Entries:
    return Entries(np.arange(len(columns)), columns, np.ones(len(columns)))


def _own(table: str, column: str, row: Ints, period: Ints, load: Entries, factor: Any = 1.0) -> Limits:
    """Each is one drawn number."""
    return Limits(table, column, row, period, load, [(np.arange(len(row)), table, column, row, factor)])


def _maxima(plan: HeldPlan) -> Iterator[Limits]:
    for table in ("supplies", "processes", "storage"):
        own = plan.in_play(table)
        own = own.where(plan.network[table].has("max_quantity")[own.row])
        limits = _own(table, "max_quantity", own.row, own.period, _each(own.column))
        limits.constant = plan.audit.leeway(table)[own.row] if table == "supplies" else 0
        yield limits


def _lanes(plan: HeldPlan) -> Iterator[Limits]:
    flows = plan.in_play("flows")
    for column in ("max_quantity", "vehicle_capacity"):
        own = flows.where(plan.network["lanes"].has(column)[flows.row])
        trips, trip = np.unique(plan.slot(own), return_inverse=True)
        load, (lane, period) = (
            Entries(trip, own.column, measures(plan.build, own)),
            np.divmod(trips, plan.audit.periods),
        )
        yield _own(
            "lanes", column, lane, period, load, 1 if column == "max_quantity" else plan.vehicles(trips)
        )


def _sites(plan: HeldPlan) -> Iterator[Limits]:
    network, passing, periods = plan.network, plan.build.throughput, plan.audit.periods
    slot = plan.build.site_at(passing.node) * periods + passing.node % periods
    sized, taken = network.sites.has("capacity") & plan.audit.is_open, plan.audit.is_option_taken
    for table, rows, sites in (
        ("sites", np.flatnonzero(sized), np.flatnonzero(sized)),
        ("site_options", np.flatnonzero(taken), network["site_options"]["site"][taken]),
    ):
        each, period = np.divmod(np.arange(len(rows) * periods), periods)
        at, term = matching(sites[each] * periods + period, slot)
        load = Entries(at, passing.column[term], passing.amount[term])
        yield _own(
            table, "capacity", rows[each], period, load, site_days(network).at(sites[each], period).factor
        )


def _machines(plan: HeldPlan) -> Iterator[Limits]:
    """The planned set-ups take their drawn hours first. All overtime may be used."""
    network, periods, runs, taken = (
        plan.network,
        plan.audit.periods,
        plan.in_play("processes"),
        routes(plan.build),
    )
    count = np.zeros(len(network["machines"]))
    for line in plan.audit.plan["machines"]:
        count[line["row"]] = line["count"]
    machine, period = np.divmod(every := np.arange(len(count) * periods), periods)
    offered = count[machine] * machine_days(network).at(machine, period).factor
    run, route = matching(runs.row, taken.process)
    slot = taken.machine[route] * periods + runs.period[run]
    limits = Limits("machines", "hours", machine, period, Entries(slot, runs.column[run], np.zeros(len(run))))
    limits.drawn = [(every, "machines", column, machine, offered) for column in ("hours", "overtime_hours")]
    is_set_up, routing = plan.planned[runs.column[run]] > 0, taken.routing[route]
    for table, is_own, rows in (
        ("processes", routing < 0, runs.row[run]),
        ("routings", routing >= 0, routing),
    ):
        limits.drawn_load.append((np.flatnonzero(is_own), table, "hours", rows[is_own], 1))
        limits.drawn.append((slot[is_own & is_set_up], table, "setup_hours", rows[is_own & is_set_up], -1))
    yield limits


def _constraints(plan: HeldPlan) -> Iterator[Limits]:
    for rule in constraints_of(plan.network):
        if rule.has("penalty") or rule.of in ("open_sites", "sources"):
            continue
        sums = Sums(plan.build, rule, 0)
        named = np.flatnonzero([row == rule.row for row, _ in plan.build.rules])
        if rule.has("max"):
            drawn = (np.arange(sums.count), "constraints", "max", np.full(sums.count, rule.row), 1)
            yield Limits("constraints", "max", named, sums.period, sums.entries(), [drawn])
        if rule.has("max_mean_distance"):
            beyond = plan.network.lane_distances[sums.terms.of.row] - rule["max_mean_distance"]
            yield Limits("constraints", "max_mean_distance", named, sums.period, sums.entries(beyond))


def _stock_and_returns(plan: HeldPlan) -> Iterator[Limits]:
    build, network, rows = plan.build, plan.network, plan.network["returns"]
    stocked = np.flatnonzero(network["storage"]["initial"] > 0)
    initial = network["storage"]["initial"][stocked]
    yield Limits("storage", "", stocked, stocked * 0, _each(build.entering["initial"].column), [], initial)

    own, deliveries = build.activities["returns"], build.leaving["demands"]
    product, period = rows["product"][own.row], own.period - rows["lag"][own.row].astype(np.int64)
    at, term = matching(
        build.node(network.receiver(rows["site"][own.row], product), product, period), deliveries.node
    )
    load = Entries.joined([_each(own.column), Entries(at, deliveries.column[term], np.zeros(len(at)))])
    due = (
        np.bincount(at, plan.planned[deliveries.column[term]], len(own.row))
        * build.high(rows["rate"])[own.row]
    )
    rounded_up = np.maximum(plan.planned[own.column] - due, 0) * build.is_whole(own.product)
    rates = (len(own.row) + np.arange(len(at)), "returns", "rate", own.row[at], -1)
    yield Limits("returns", "", own.row, own.period, load, [], rounded_up, [rates])
