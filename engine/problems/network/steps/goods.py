"""Where goods enter, leave and wait: supplies, returns, outlets and storage."""

import numpy as np
from scipy.sparse import csr_array

from engine.model.labels import Role
from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.numbering import distinct

# A whole return is less than one unit above rate × deliveries. This stands for "less than".
_ALMOST_ONE = 1 - 1e-5


@step(Phase.GOODS)
def supplies(build: NetworkBuilder) -> None:
    rows, supplied = (
        build.network["supplies"],
        build.activity("supplies", whole=build.counts_pieces("supplies")),
    )
    build.entering["supplies"] = build.terms("supplies", supplied)
    build.minimum_while_open("supplies", supplied)
    tolerance, levels = np.nan_to_num(rows["tolerance"]), build.builder.level_columns("supplies")
    bounded, made = build.maximum("supplies", supplied, stretch=tolerance)
    flexible = levels[bounded.row] >= 0
    build.builder.put(made[flexible], levels[bounded.row[flexible]], tolerance[bounded.row[flexible]])


@step(Phase.GOODS)
def returns(build: NetworkBuilder) -> None:
    builder, rows, periods = build.builder, build.network["returns"], build.network.period_count
    row, period, product = build.periods_of("returns")
    arrival = period + np.minimum(rows["lag"][row], periods).astype(np.int64)
    row, period, product, arrival = (each[arrival < periods] for each in (row, period, product, arrival))
    returned_as, rate = rows["returned_as"][row], build.high(rows["rate"])[row]
    whole = build.is_whole(returned_as)

    deliveries = build.leaving["demands"]
    nodes, number = distinct(
        np.concatenate(
            [build.node(build.network.receiver(rows["site"][row], product), product, period), deliveries.node]
        )
    )

    def at_nodes(numbers: np.ndarray) -> csr_array:
        return csr_array(
            (np.ones(len(numbers)), (np.arange(len(numbers)), numbers)), (len(numbers), len(nodes))
        )

    follows = (at_nodes(number[: len(row)]) @ at_nodes(number[len(row) :]).T).tocoo()
    labels = build.labels("returns", row, arrival, returned_as)
    returned = Activity(row, arrival, returned_as, build.quantities(labels, whole=whole))
    build.activities["returns"] = returned
    build.entering["returns"] = build.terms("returns", returned)
    made = builder.rows(len(row), 0, np.where(whole, _ALMOST_ONE, 0))
    builder.put(made, returned.column)
    builder.put(made[follows.row], deliveries.column[follows.col], -rate[follows.row])


@step(Phase.GOODS)
def outlets(build: NetworkBuilder) -> None:
    sold = build.activity("outlets")
    build.leaving["outlets"] = build.terms("outlets", sold)
    build.maximum("outlets", sold)
    price = np.nan_to_num(build.rank(build.network["outlets"]["price"]))
    build.builder.charge("cost", sold.column, -price[sold.row])


@step(Phase.GOODS)
def storage(build: NetworkBuilder) -> None:
    builder, rows, stock = build.builder, build.network["storage"], build.activity("storage")
    build.leaving["storage"] = build.terms("storage", stock)
    carried = stock.where(stock.period + 1 < build.network.period_count)
    build.entering["storage"] = build.terms("storage", carried, later=1)
    build.minimum_while_open("storage", stock)
    build.minimum_while_open("storage", stock.where(stock.period + 1 == build.network.period_count), "final")
    build.maximum("storage", stock)

    first = stock.where((stock.period == 0) & (rows["initial"][stock.row] > 0))
    initial, is_open = rows["initial"][first.row], build.in_use[rows["site"][first.row]]
    labels = build.labels("storage", first.row, first.period, first.product)
    opening = Activity(first.row, first.period, first.product, build.quantities(labels, 0, initial))
    build.entering["initial"] = build.terms("storage", opening)
    made = builder.rows(len(initial), 0, 0)
    builder.put(made, opening.column)
    builder.put(made, is_open, -initial)
    undated = Activity(first.row, first.period - 1, first.product, opening.column)
    build.bound("storage", "initial", "lower", undated, made, initial, times=is_open, priced=False)


@step(Phase.RULES)
def safety_stock(build: NetworkBuilder) -> None:
    """stock + shortfall >= safety stock, while the site is open"""
    builder, rows = build.builder, build.network["storage"]
    aim = np.nan_to_num(build.high(rows["safety_stock"]))
    stock = build.activities["storage"].where(aim[build.activities["storage"].row] > 0)
    aim, is_open = aim[stock.row], build.in_use[rows["site"][stock.row]]
    labels = build.labels("storage", stock.row, stock.period, stock.product)
    build.activities["stock_shortfalls"] = short = stock.on(build.quantities(labels, 0, aim))
    builder.charge("cost", short.column, build.rank(rows["safety_cost"])[short.row])
    made = builder.rows(len(aim), lower=0)
    builder.put(made, np.stack([stock.column, short.column]))
    builder.put(made, is_open, -aim)
    build.bound("storage", "safety_stock", "lower", stock, made, aim, times=is_open, relaxable=False)
    build.floors.append((stock.column, aim))
    build.excesses.append((short.column, made, 1))
    if ("cost", -1) in build.watched and len(aim):
        # Where cost is a gain, a plan would claim a shortfall that it does not have.
        below, above = (
            builder.columns(len(aim), 0, 1, whole=True, of=labels._replace(role=Role.SETUP)) for _ in range(2)
        )
        builder.put(either := builder.rows(len(aim), 0, 0), np.stack([below, above]))
        builder.put(either, is_open, -1)
        builder.put(only_below := builder.rows(len(aim), upper=0), short.column)
        builder.put(only_below, below, -aim)
        builder.put(no_more := builder.rows(len(aim), upper=aim), short.column)
        build.load(no_more, build.terms("storage", stock))
        builder.gate(no_more, above)


@step(Phase.BALANCES)
def balances(build: NetworkBuilder) -> None:
    """At each node, all that enters leaves."""
    entering, leaving = (
        GoodsTerms.joined(build.entering.values()),
        GoodsTerms.joined(build.leaving.values()),
    )
    nodes, number = distinct(np.concatenate([entering.node, leaving.node]))
    made = build.builder.rows(len(nodes), 0, 0)[number]
    build.builder.put(made[: len(entering.node)], entering.column, entering.amount)
    build.builder.put(made[len(entering.node) :], leaving.column, -leaving.amount)
