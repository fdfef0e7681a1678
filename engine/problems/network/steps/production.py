"""Processes, and their shares."""

import numpy as np

from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import high, low
from schemas.problems.network.rules import share_groups


@step(Phase.GOODS)
def processes(build: NetworkBuilder) -> None:
    rows, recipes = build.network["processes"], build.network.recipes
    lead = np.minimum(rows["lead_periods"], build.network.period_count).astype(np.int64)
    whole, main = build.counts_pieces("processes"), build.main_products["processes"]
    runs = build.activity("processes", lead, whole, product=main, way=rows["machine"])
    in_time = runs.period + lead[runs.row] < build.network.period_count
    build.minimum_while_open("processes", runs.where(in_time))
    build.maximum("processes", runs)
    nothing = GoodsTerms(runs.row[:0], runs.row[:0], np.zeros(0))
    consumed, produced = [nothing], [nothing]
    runs = runs.where(in_time)
    recipe_of = rows["recipe"][runs.row]
    order = np.argsort(recipe_of, kind="stable")
    numbers, starts = np.unique(recipe_of[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        recipe, own = recipes[number], runs.where(members)
        for terms, amounts, later in (
            (consumed, recipe.consumes, 0),
            (produced, recipe.produces, lead[own.row]),
        ):
            for product, amount in amounts.items():
                of_product = Activity(own.row, own.period, own.product + product, own.column)
                terms.append(build.terms("processes", of_product, later, amount))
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
