"""Where goods enter, leave and wait: supplies, demands, returns, outlets and storage."""

import numpy as np
from scipy.sparse import csr_array

from engine.problems.network.draft import Activity, Draft, joined
from schemas.columns.fuzzy import round_up
from schemas.columns.table import SHORTAGE

# A whole return is less than one unit above rate × deliveries. This stands for "less than".
_ALMOST_ONE = 1 - 1e-5


def supplies(draft: Draft) -> None:
    rows, supplied = draft.network["supplies"], draft.activity("supplies")
    draft.entering["supplies"] = draft.legs("supplies", supplied)
    draft.minimum_while_open("supplies", supplied)
    tolerance, levels = np.nan_to_num(rows["tolerance"]), draft.builder.level_columns("supplies")
    bounded, made = draft.maximum("supplies", supplied, stretch=tolerance)
    flexible = levels[bounded.row] >= 0
    draft.builder.put(made[flexible], levels[bounded.row[flexible]], tolerance[bounded.row[flexible]])


def demands(draft: Draft) -> None:
    """delivered + short + waived under a tolerance = quantity"""
    builder, rows = draft.builder, draft.network["demands"]
    row, period, product = draft.periods_of("demands")
    quantity, whole = draft.high(draft.network.demanded)[row], draft.is_whole(product)
    quantity = np.where(whole, round_up(quantity), quantity)
    may_fall_short, flexible = rows.has("shortage_cost")[row], rows.has("tolerance")[row]
    is_exact = ~may_fall_short & ~flexible & (not draft.purpose.elastic)

    labels = draft.labels("demands", row, period, product).spread(len(row))
    delivered = Activity(row, period, product, draft.quantities(labels, quantity * is_exact, quantity))
    draft.activities["deliveries"], draft.exact_demands = delivered, np.where(is_exact, quantity, np.nan)
    draft.leaving["deliveries"] = draft.legs("demands", delivered)
    made = builder.rows(len(row), quantity, quantity)
    builder.put(made, delivered.column)
    draft.bound("demands", "quantity", "lower", delivered, made, quantity, whole=whole, priced=False)

    short = delivered.where(may_fall_short)
    short = Activity(short.row, short.period, short.product, draft.quantities(labels.at(may_fall_short)))
    draft.activities["shortages"] = short
    builder.put(made[may_fall_short], short.column)
    builder.charge("cost", short.column, draft.rank(rows["shortage_cost"])[short.row])
    builder.charge(SHORTAGE, short.column, 1)

    tolerance, waived = rows["tolerance"][row[flexible]], draft.quantities(labels.at(flexible))
    builder.put(made[flexible], waived)
    within = builder.rows(len(waived), upper=tolerance)
    builder.put(within, waived)
    builder.put(within, builder.level_columns("demands")[row[flexible]], tolerance)


def returns(draft: Draft) -> None:
    builder, rows, periods = draft.builder, draft.network["returns"], draft.network.period_count
    row, period, product = draft.periods_of("returns")
    arrival = period + np.minimum(rows["lag"][row], periods).astype(np.int64)
    row, period, product, arrival = (each[arrival < periods] for each in (row, period, product, arrival))
    returned_as, rate = rows["returned_as"][row], draft.high(rows["rate"])[row]
    whole = draft.is_whole(returned_as)

    deliveries = draft.leaving["deliveries"]
    nodes, number = np.unique(
        np.concatenate([draft.node(rows["site"][row], product, period), deliveries.node]), return_inverse=True
    )

    def at_nodes(numbers: np.ndarray) -> csr_array:
        return csr_array(
            (np.ones(len(numbers)), (np.arange(len(numbers)), numbers)), (len(numbers), len(nodes))
        )

    follows = (at_nodes(number[: len(row)]) @ at_nodes(number[len(row) :]).T).tocoo()
    labels = draft.labels("returns", row, arrival, returned_as)
    returned = Activity(row, arrival, returned_as, draft.quantities(labels, whole=whole))
    draft.activities["returns"] = returned
    draft.entering["returns"] = draft.legs("returns", returned)
    made = builder.rows(len(row), 0, np.where(whole, _ALMOST_ONE, 0))
    builder.put(made, returned.column)
    builder.put(made[follows.row], deliveries.column[follows.col], -rate[follows.row])


def outlets(draft: Draft) -> None:
    sold = draft.activity("outlets")
    draft.leaving["outlets"] = draft.legs("outlets", sold)
    draft.maximum("outlets", sold)
    price = np.nan_to_num(draft.rank(draft.network["outlets"]["price"]))
    draft.builder.charge("cost", sold.column, -price[sold.row])


def storage(draft: Draft) -> None:
    builder, rows, stock = draft.builder, draft.network["storage"], draft.activity("storage")
    draft.leaving["storage"] = draft.legs("storage", stock)
    carried = stock.where(stock.period + 1 < draft.network.period_count)
    draft.entering["storage"] = draft.legs("storage", carried, later=1)
    draft.minimum_while_open("storage", stock)
    draft.maximum("storage", stock)

    first = stock.where((stock.period == 0) & (rows["initial"][stock.row] > 0))
    initial, is_open = rows["initial"][first.row], draft.open[rows["site"][first.row]]
    labels = draft.labels("storage", first.row, first.period, first.product)
    opening = Activity(first.row, first.period, first.product, draft.quantities(labels, 0, initial))
    draft.entering["initial"] = draft.legs("storage", opening)
    made = builder.rows(len(initial), 0, 0)
    builder.put(made, opening.column)
    builder.put(made, is_open, -initial)
    undated = Activity(first.row, first.period - 1, first.product, opening.column)
    draft.bound("storage", "initial", "lower", undated, made, initial, times=is_open, priced=False)


def balances(draft: Draft) -> None:
    """At each node, all that enters leaves."""
    entering, leaving = joined(list(draft.entering.values())), joined(list(draft.leaving.values()))
    nodes, number = np.unique(np.concatenate([entering.node, leaving.node]), return_inverse=True)
    made = draft.builder.rows(len(nodes), 0, 0)[number]
    draft.builder.put(made[: len(entering.node)], entering.column, entering.amount)
    draft.builder.put(made[len(entering.node) :], leaving.column, -leaving.amount)
