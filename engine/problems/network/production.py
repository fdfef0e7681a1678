"""Processes, their shares, and the machines that they run on."""

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds
from engine.problems.network.draft import Activity, Draft, Legs, joined
from schemas.columns.fuzzy import high, low
from schemas.problems.network.rules import machine_rows, share_groups


def processes(draft: Draft) -> None:
    rows, recipes = draft.network["processes"], draft.network.recipes
    # A process belongs to the first product that it makes, or else to the first that it uses up.
    main = {number: next(iter(recipe.produces or recipe.consumes)) for number, recipe in recipes.items()}
    product_of = np.array([main[number] for number in rows["recipe"].tolist()], np.int64)
    runs = draft.activity("processes", product=product_of, way=rows["machine"])
    draft.maximum("processes", runs)
    nothing = Legs(runs.row[:0], runs.row[:0], np.zeros(0))
    consumed, produced = [nothing], [nothing]
    recipe_of = rows["recipe"][runs.row]
    order = np.argsort(recipe_of, kind="stable")
    numbers, starts = np.unique(recipe_of[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        recipe, own = recipes[number], runs.where(members)
        for legs, amounts in ((consumed, recipe.consumes), (produced, recipe.produces)):
            for product, amount in amounts.items():
                of_product = Activity(own.row, own.period, own.product + product, own.column)
                legs.append(draft.legs("processes", of_product, amount=amount))
    draft.leaving["processes"], draft.entering["processes"] = joined(consumed), joined(produced)


def shares(draft: Draft) -> None:
    """An equality at level α/2: each process takes from high(share) to low(share) of the whole."""
    network, builder, rows = draft.network, draft.builder, draft.network["processes"]
    runs, has_share = draft.activities["processes"], rows.has("share")
    if not has_share.any():
        return
    column_of = dict(
        zip(zip(runs.row.tolist(), runs.period.tolist(), strict=True), runs.column.tolist(), strict=True)
    )
    least, most = high(rows["share"], draft.alpha / 2), low(rows["share"], draft.alpha / 2)
    for (_, product, period), members in share_groups(network).items():
        columns = [column_of[row, period] for row in members]
        amounts = np.array([network.recipes[rows["recipe"][row]].consumes[product] for row in members])
        leeway = float(network.products["whole_units"][product])
        for at in np.flatnonzero(has_share[members]):
            own = np.arange(len(members)) == at
            builder.put(builder.rows(1, lower=-leeway), columns, amounts * (own - least[members[at]]))
            builder.put(builder.rows(1, upper=leeway), columns, amounts * (own - most[members[at]]))


def machines(draft: Draft) -> None:
    """A machine's column counts the installed ones too."""
    network, builder, rows = draft.network, draft.builder, draft.network["machines"]
    every, periods = np.arange(len(rows)), network.period_count
    count = builder.columns(
        len(rows), lower=rows["installed"], whole=True, of=Labels(site=rows["site"], way=rows["id"])
    )
    draft.activities["machines"] = Activity(every, every * 0 - 1, every * 0, count)
    draft.charge("machines", "fixed", every, count)
    for metric, cells in rows.charged("fixed").items():
        builder.add_constant(metric, -float(draft.rank(cells) @ rows["installed"]))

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
    coveted = np.flatnonzero(draft.is_rewarded("machines", "fixed"))
    gates = builder.rows(len(coveted), upper=rows["installed"][coveted])
    draft.load(gates, Legs(coveted * 0 - 1, count[coveted], np.ones(len(coveted))))
    builder.gate(gates, draft.open[rows["site"][coveted]])

    machine, period = np.divmod(np.arange(len(rows) * periods), periods)
    offered = draft.low(rows["hours"])[machine]
    gates = builder.rows(len(machine), upper=0)
    builder.gate(gates, count[machine], offered)
    slots = Activity(machine, period, machine, machine)
    # More machines are the remedy for too few hours, unless their number is held.
    is_held = draft.held.machines[machine] > 0 if draft.held else np.zeros(len(machine), bool)
    for relaxable, own in ((True, is_held), (False, ~is_held)):
        details = {"times": count[machine[own]], "relaxable": relaxable}
        draft.bound("machines", "hours", "raise", slots.where(own), gates[own], offered[own], **details)
    runs, on = draft.activities["processes"], machine_rows(network)
    hours = draft.high(network["processes"]["hours"])
    timed = runs.where((on >= 0)[runs.row] & (hours > 0)[runs.row])
    draft.load(
        gates[on[timed.row] * periods + timed.period], Legs(timed.row * 0 - 1, timed.column, hours[timed.row])
    )
