"""Machines: how many there are, and the hours that they offer."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds, Entries
from engine.model.precision import rounded_sum
from engine.problems.network.calendar import machine_days
from engine.problems.network.network_builder import Activity, GoodsTerms, Lines, NetworkBuilder
from engine.problems.network.routes import matching, routes
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Bools, Floats


@step(Phase.RULES)
def machines(build: NetworkBuilder) -> None:
    """A machine's column counts the installed ones too."""
    builder, rows = build.builder, build.network["machines"]
    every = np.arange(len(rows))
    count = builder.columns(
        len(rows), lower=rows["installed"], whole=True, of=Labels(site=rows["site"], way=rows["id"])
    )
    build.activities["machines"] = Activity(every, every * 0 - 1, every * 0, count)
    build.switches.append(count)
    build.writers["machines"] = partial(_machine_lines, build)
    build.charge("machines", "fixed", every, count)
    for metric, cells in rows.charged("fixed").items():
        builder.add_constant(metric, -float(build.rank(cells) @ rows["installed"]))

    for relaxable in (True, False):
        bounded = np.flatnonzero(rows.has("max_count") & (_is_scheduled(build) != relaxable))
        most = rows["max_count"][bounded]
        builder.put(made := builder.rows(len(bounded), upper=most), count[bounded])
        details = Bounds("machines", "max_count", "raise", bounded, bounded * 0 - 1, made, most)
        builder.bound(replace(details, whole=True, priced=False, relaxable=relaxable))

    # Only a machine that is its own reward would be bought for a site that is not open.
    has_paid_overtime = rows.has("overtime_cost") & (("cost", -1) in build.watched)
    coveted = np.flatnonzero(build.is_rewarded("machines", "fixed") | has_paid_overtime)
    gates = builder.rows(len(coveted), upper=rows["installed"][coveted])
    build.load(gates, GoodsTerms(coveted * 0 - 1, count[coveted], np.ones(len(coveted))))
    builder.gate(gates, build.open[rows["site"][coveted]])


def _is_scheduled(build: NetworkBuilder) -> Bools:
    """In a study, the remedy for too few hours is another machine. In a production plan, more hours."""
    network, rows = build.network, build.network["machines"]
    columns = {
        "machines": ["overtime_hours"],
        "processes": ["setup_hours", "min_lot", "multiple", "min_quantity"],
        "routings": ["hours"],
        "calendar": ["availability"],
        "demands": ["backorder_cost"],
        "storage": ["final", "safety_stock"],
    }
    processes = network["processes"]
    is_plan = any(network[table].has(column).any() for table, own in columns.items() for column in own)
    is_plan |= bool(processes.has_charge("fixed").any() or processes["lead_periods"].any())
    scheduled: Bools = is_plan & (rows["installed"] > 0) & rows.has("max_count")
    return scheduled


@step(Phase.RULES)
def hours(build: NetworkBuilder) -> None:
    """runs + set-ups − overtime <= hours × availability × count"""
    builder, rows, periods = build.builder, build.network["machines"], build.network.period_count
    machine, period = np.divmod(np.arange(len(rows) * periods), periods)
    slots = Activity(machine, period, machine, build.activities["machines"].column[machine])
    days, regular = machine_days(build.network).at(machine, period), build.low(rows["hours"])[machine]
    extra = np.nan_to_num(build.low(rows["overtime_hours"]))[machine]
    builder.gate(gates := builder.rows(len(machine), upper=0), slots.column, regular * days.factor)
    is_held = build.held.machines > 0 if build.held else False
    relaxable = (_is_scheduled(build) | is_held)[machine]
    days.bound(build, "machines", "hours", slots, gates, regular, relaxable, regular + extra)

    loads, taken = [], routes(build)
    for name, each in (("processes", taken.hours), ("setups of processes", taken.setup_hours)):
        at, route = matching((activity := build.activities[name]).row, taken.process)
        load = Entries(taken.machine[route] * periods + activity.period[at], activity.column[at], each[route])
        loads.append(load := load.where(load.value > 0))
        build.load(gates[load.row], GoodsTerms(load.row * 0 - 1, load.column, load.value))

    has_extra = extra * days.factor > 0
    late_shifts = slots.where(has_extra)
    labels = Labels(
        site=rows["site"][late_shifts.row], way=rows["id"][late_shifts.row], period=late_shifts.period
    )
    overtime = builder.columns(len(late_shifts.row), of=labels, unit=build.unit)
    builder.charge("cost", overtime, np.nan_to_num(build.rank(rows["overtime_cost"]))[late_shifts.row])
    builder.put(gates[has_extra], overtime, -1)
    build.excesses.append((overtime, gates[has_extra], -1))
    made = builder.rows(len(overtime), upper=0)
    build.load(made, GoodsTerms(overtime * 0 - 1, overtime, np.ones(len(overtime))))
    builder.gate(made, late_shifts.column, (extra * days.factor)[has_extra])
    details = {"times": late_shifts.column, "per": days.factor[has_extra], "relaxable": False}
    build.bound("machines", "overtime_hours", "raise", late_shifts, made, extra[has_extra], **details)

    loads.append(Entries(np.flatnonzero(has_extra), overtime, np.ones(len(overtime))))
    loads.append(Entries(np.arange(len(machine)), slots.column, regular * days.factor))
    build.writers["machine_hours"] = partial(_hour_lines, build, slots, loads)


def _machine_lines(build: NetworkBuilder, values: Floats) -> Lines:
    installed, counts = build.network["machines"]["installed"], values[build.activities["machines"].column]
    return [
        build.ids_of("machines", row, "site", "id")
        | {"count": int(counts[row]), "bought": int(counts[row] - installed[row]), "row": row}
        for row in np.flatnonzero(counts).tolist()
    ]


def _hour_lines(build: NetworkBuilder, slots: Activity, loads: list[Entries], values: Floats) -> Lines:
    names = ("hours", "setup_hours", "overtime", "available")
    totals = {
        name: load.times(values, len(slots.row)).tolist() for name, load in zip(names, loads, strict=True)
    }
    return [
        build.ids_of("machines", row := int(slots.row[at]), "site", "id")
        | {"period": build.network.id("period", slots.period[at])}
        | {name: rounded_sum(totals[name][at]) for name in names}
        | {"row": row}
        for at in np.flatnonzero(values[slots.column])
    ]
