"""Processes, their shares, and the machines that they run on."""

from functools import partial

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds
from engine.problems.network.network_builder import Activity, GoodsTerms, Lines, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Floats, high, low
from schemas.problems.network.rules import machine_rows, share_groups


@step(Phase.GOODS)
def processes(build: NetworkBuilder) -> None:
    rows, recipes = build.network["processes"], build.network.recipes
    # A process belongs to the first product that it makes, or else to the first that it uses up.
    main = {number: next(iter(recipe.produces or recipe.consumes)) for number, recipe in recipes.items()}
    product_of = np.array([main[number] for number in rows["recipe"].tolist()], np.int64)
    runs = build.activity("processes", product=product_of, way=rows["machine"])
    build.maximum("processes", runs)
    nothing = GoodsTerms(runs.row[:0], runs.row[:0], np.zeros(0))
    consumed, produced = [nothing], [nothing]
    recipe_of = rows["recipe"][runs.row]
    order = np.argsort(recipe_of, kind="stable")
    numbers, starts = np.unique(recipe_of[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        recipe, own = recipes[number], runs.where(members)
        for terms, amounts in ((consumed, recipe.consumes), (produced, recipe.produces)):
            for product, amount in amounts.items():
                of_product = Activity(own.row, own.period, own.product + product, own.column)
                terms.append(build.terms("processes", of_product, amount=amount))
    build.leaving["processes"], build.entering["processes"] = (
        GoodsTerms.joined(consumed),
        GoodsTerms.joined(produced),
    )


@step(Phase.RULES)
def shares(build: NetworkBuilder) -> None:
    """An equality at level α/2: each process takes from high(share) to low(share) of the whole."""
    network, builder, rows = build.network, build.builder, build.network["processes"]
    runs, has_share = build.activities["processes"], rows.has("share")
    if not has_share.any():
        return
    column_of = dict(
        zip(zip(runs.row.tolist(), runs.period.tolist(), strict=True), runs.column.tolist(), strict=True)
    )
    least, most = high(rows["share"], build.alpha / 2), low(rows["share"], build.alpha / 2)
    for (_, product, period), members in share_groups(network).items():
        columns = [column_of[row, period] for row in members]
        amounts = np.array([network.recipes[rows["recipe"][row]].consumes[product] for row in members])
        leeway = float(network.products["whole_units"][product])
        for at in np.flatnonzero(has_share[members]):
            own = np.arange(len(members)) == at
            builder.put(builder.rows(1, lower=-leeway), columns, amounts * (own - least[members[at]]))
            builder.put(builder.rows(1, upper=leeway), columns, amounts * (own - most[members[at]]))


@step(Phase.RULES)
def machines(build: NetworkBuilder) -> None:
    """A machine's column counts the installed ones too."""
    network, builder, rows = build.network, build.builder, build.network["machines"]
    every, periods = np.arange(len(rows)), network.period_count
    count = builder.columns(
        len(rows), lower=rows["installed"], whole=True, of=Labels(site=rows["site"], way=rows["id"])
    )
    build.activities["machines"] = Activity(every, every * 0 - 1, every * 0, count)
    build.writers["machines"] = partial(_machine_lines, build)
    build.charge("machines", "fixed", every, count)
    for metric, cells in rows.charged("fixed").items():
        builder.add_constant(metric, -float(build.rank(cells) @ rows["installed"]))

    bounded = np.flatnonzero(rows.has("max_count"))
    most = rows["max_count"][bounded]
    made = builder.rows(len(bounded), upper=most)
    builder.put(made, count[bounded])
    builder.bound(
        Bounds(
            "machines", "max_count", "raise", bounded, bounded * 0 - 1, made, most, whole=True, priced=False
        )
    )

    # Only a machine that is its own reward would be bought for a site that is not open.
    coveted = np.flatnonzero(build.is_rewarded("machines", "fixed"))
    gates = builder.rows(len(coveted), upper=rows["installed"][coveted])
    build.load(gates, GoodsTerms(coveted * 0 - 1, count[coveted], np.ones(len(coveted))))
    builder.gate(gates, build.open[rows["site"][coveted]])

    machine, period = np.divmod(np.arange(len(rows) * periods), periods)
    offered = build.low(rows["hours"])[machine]
    gates = builder.rows(len(machine), upper=0)
    builder.gate(gates, count[machine], offered)
    slots = Activity(machine, period, machine, machine)
    # More machines are the remedy for too few hours, unless their number is held.
    is_held = build.held.machines[machine] > 0 if build.held else np.zeros(len(machine), bool)
    for relaxable, own in ((True, is_held), (False, ~is_held)):
        details = {"times": count[machine[own]], "relaxable": relaxable}
        build.bound("machines", "hours", "raise", slots.where(own), gates[own], offered[own], **details)
    runs, on = build.activities["processes"], machine_rows(network)
    hours = build.high(network["processes"]["hours"])
    timed = runs.where((on >= 0)[runs.row] & (hours > 0)[runs.row])
    build.load(
        gates[on[timed.row] * periods + timed.period],
        GoodsTerms(timed.row * 0 - 1, timed.column, hours[timed.row]),
    )


def _machine_lines(build: NetworkBuilder, values: Floats) -> Lines:
    network, rows = build.network, build.network["machines"]
    counts = values[build.activities["machines"].column]
    return [
        {
            "site": network.id("site", rows["site"][row]),
            "id": network.id("machine", rows["id"][row]),
            "count": int(counts[row]),
            "bought": int(counts[row] - rows["installed"][row]),
            "row": row,
        }
        for row in np.flatnonzero(counts).tolist()
    ]
