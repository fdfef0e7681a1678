"""What one more unit of each demand adds to the first objective, with a plan's design held."""

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.orders import Orders
from schemas.columns.fuzzy import Floats, Ints


def demand_rows(model: Model) -> Ints:
    rows = [own.rows[:, 0] for own in model.bounds if (own.table, own.column) == ("demands", "quantity")]
    return np.concatenate([np.zeros(0, np.int64), *rows])


def with_free_deliveries(model: Model) -> Model:
    """Their bounds only repeat the demands' rows, and would take those rows' prices."""
    if not len(rows := demand_rows(model)):
        return model
    columns = model.matrix.column[np.isin(model.matrix.row, rows, kind="table")]
    lower, upper = model.lower.copy(), model.upper.copy()
    lower[columns], upper[columns] = 0, np.inf
    return model.within(lower, upper)


def order_prices(
    model: Model, orders: Orders, goal: Expression, caps: list[Cap], prices: Floats, values: Floats
) -> Floats:
    """Adds those of the orders' own rows to the others' and the caps': what the options in use cost."""
    matrix = model.matrix
    costs = goal.padded(model.width) - np.bincount(
        matrix.column, matrix.value * prices[matrix.row], model.width
    )
    for cap, price in zip(caps, prices[model.height :], strict=True):
        costs -= price * cap.expression.padded(model.width)
    each = costs[orders.column] + costs[orders.delivered][orders.order] * orders.is_lane
    is_used, worth = values[orders.column] > 0, np.full(len(orders.quantity), np.nan)
    np.fmax.at(worth, orders.order[is_used], each[is_used])
    of_column = np.full(model.width, -1)
    of_column[orders.delivered] = np.arange(len(worth))
    own = matrix.where(
        (of_column[matrix.column] >= 0) & ~np.isin(matrix.row, orders.other_rows, kind="table")
    )
    prices = prices.copy()
    prices[own.row] = worth[of_column[own.column]]
    return prices
