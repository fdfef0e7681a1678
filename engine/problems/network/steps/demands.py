"""Demands: what is delivered in time, what comes late, and what never comes."""

from functools import partial

import numpy as np

from engine.problems.network.network_builder import Activity, Lines, NetworkBuilder, Owed
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Floats, Ints, round_up
from schemas.columns.table import SHORTAGE
from schemas.problems.network.tables import LATENESS, PROFIT, REVENUE


@step(Phase.GOODS)
def demands(build: NetworkBuilder) -> None:
    """in time + late + short + waived under a tolerance = quantity"""
    builder, rows = build.builder, build.network["demands"]
    row, period, product = build.periods_of("demands")
    quantity, whole = build.high(build.network.demanded)[row], build.is_whole(product)
    quantity = np.where(whole, round_up(quantity), quantity)
    may_fall_short, flexible = rows.has("shortage_cost")[row], rows.has("tolerance")[row]
    delay = np.minimum(build.network.late_periods[row], build.network.period_count - 1 - period)
    is_exact = ~may_fall_short & ~flexible & (delay == 0) & (not build.purpose.elastic)

    labels = build.labels("demands", row, period, product).spread(len(row))
    in_time = Activity(row, period, product, build.quantities(labels, quantity * is_exact, quantity, whole))
    made = builder.rows(len(row), quantity, quantity)
    builder.put(made, in_time.column)
    build.bound("demands", "quantity", "lower", in_time, made, quantity, whole=whole, priced=False)

    build.activities["due"] = in_time
    late = _backorders(build, in_time, made, quantity, delay)
    build.activities["deliveries"] = delivered = in_time.joined(late) if len(late.row) else in_time
    build.due_of = np.append(every := np.arange(len(row)), np.repeat(every, delay))
    build.exact_demands = np.append(np.where(is_exact, quantity, np.nan), np.full(len(late.row), np.nan))
    build.leaving["demands"] = build.terms("demands", delivered)
    if REVENUE in build.network.derived_metrics:
        builder.charge(REVENUE, delivered.column, np.nan_to_num(build.rank(rows["revenue"]))[delivered.row])
        builder.differences[PROFIT] = REVENUE, "cost"

    build.activities["shortages"] = short = in_time.where(may_fall_short).on(
        build.quantities(labels.at(may_fall_short))
    )
    builder.put(made[may_fall_short], short.column)
    builder.charge("cost", short.column, build.rank(rows["shortage_cost"])[short.row])
    builder.charge(SHORTAGE, short.column, 1)

    tolerance, waived = rows["tolerance"][row[flexible]], build.quantities(labels.at(flexible))
    builder.put(made[flexible], waived)
    within = builder.rows(len(waived), upper=tolerance)
    builder.put(within, waived)
    builder.put(within, builder.level_columns("demands")[row[flexible]], tolerance)

    nodes, excused = build.terms("demands", in_time).node, short.joined(in_time.where(flexible).on(waived))
    terms = partial(build.terms, "demands")
    build.owed = Owed(nodes, quantity, terms(excused), terms(late), np.repeat(nodes, delay))


def _backorders(build: NetworkBuilder, due: Activity, made: Ints, quantity: Floats, delay: Ints) -> Activity:
    """A column for each demand and each later period in which it may still come."""
    of = np.repeat(np.arange(len(delay)), delay)
    after = 1 + np.arange(len(of)) - (np.cumsum(delay) - delay)[of]
    row, period, product = due.row[of], due.period[of] + after, due.product[of]
    labels = build.labels("demands", row, period, product)._replace(way=after)
    late = Activity(row, period, product, build.quantities(labels, 0, quantity[of], build.is_whole(product)))
    build.builder.put(made[of], late.column)
    if len(of):
        build.builder.charge(
            "cost", late.column, after * build.rank(build.network["demands"]["backorder_cost"])[row]
        )
        build.builder.charge(LATENESS, late.column, after)
    build.writers["backorders"] = partial(_backorder_lines, build, late, after)
    return late


def _backorder_lines(build: NetworkBuilder, late: Activity, after: Ints, values: Floats) -> Lines:
    periods = build.network.ids("period")
    return [
        build.ids_of("demands", row := int(late.row[at]), "site", "product", "id")
        | {"period_due": periods[late.period[at] - after[at]], "period_delivered": periods[late.period[at]]}
        | {"quantity": float(values[late.column[at]]), "row": row}
        for at in np.flatnonzero(values[late.column])
    ]
