"""A smaller model of the same network, in which one order stands for all that lie alike.

It is neither a relaxation nor a restriction, so it proves nothing. It has the same sites and machines, and so
its design can be tried on the whole.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from engine.model.model import Entries, Expression, Model
from engine.model.orders import Orders
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.rules import combined

# Orders lie alike if so many of their cheapest options do.
_DEPTH = 2


class SampledModel:
    """The order that is kept has the quantity of all that it stands for, and their mean coefficients."""

    def __init__(self, model: Model, orders: Orders, costs: Floats) -> None:
        """`costs` has an entry for each of the model's columns."""
        group, middle = _groups(model, orders, costs[orders.column])
        # The last place is for rows and columns of no order.
        quantity, is_kept = np.zeros(len(group) + 1), np.arange(len(group) + 1) == len(group)
        quantity[middle], is_kept[middle] = np.bincount(group, orders.quantity), True

        column_order, row_order = np.full(model.width, -1), np.full(model.height, -1)
        column_order[orders.column], column_order[orders.delivered] = orders.order, np.arange(len(group))
        is_shared = np.isin(model.matrix.row, orders.other_rows, kind="table")
        row_order[model.matrix.row[~is_shared]] = column_order[model.matrix.column[~is_shared]]
        columns, rows = np.flatnonzero(is_kept[column_order]), np.flatnonzero(is_kept[row_order])
        part = model.part(columns, rows)

        def scaled(name: str) -> Floats:
            limits, order = getattr(part, name), row_order[rows] if "row" in name else column_order[columns]
            is_quantity = (order >= 0) & (limits > 0) & np.isfinite(limits)
            return np.asarray(np.where(is_quantity, quantity[order], limits))

        self._columns, self._means = columns, _means(model, orders, columns, group)
        row, column, value = model.matrix.where(is_shared)
        shared = (csr_array((value, (row, column)), (model.height, model.width)) @ self._means)[rows].tocoo()
        own = part.matrix.where(row_order[rows][part.matrix.row] >= 0)
        means = Entries(shared.row, shared.col, shared.data)
        # Coefficients of both signs may cancel in a mean, all but a rounding error.
        largest = np.zeros(len(rows))
        np.maximum.at(largest, means.row, np.abs(means.value))
        matrix = Entries.joined([own, means.where(np.abs(means.value) > 1e-6 * largest[means.row])])
        matrix = Entries._make(each[np.argsort(matrix.row, kind="stable")] for each in matrix)
        names = ("lower", "upper", "implied_lower", "implied_upper", "row_lower", "row_upper")
        limits: dict[str, Any] = {name: scaled(name) for name in names}
        self.model = replace(part, matrix=matrix, **limits)

    def expression(self, whole: Expression) -> Expression:
        return replace(whole, coefficients=whole.padded(self._means.shape[0]) @ self._means)

    def spread(self, point: Floats) -> Floats:
        """Over the whole model's columns. Only the design means the same there."""
        whole = np.zeros(self._means.shape[0])
        whole[self._columns] = point
        return whole


def _groups(model: Model, orders: Orders, costs: Floats) -> tuple[Ints, Ints]:
    """Each order's group, and each group's middle order."""
    counts = np.bincount(orders.order)
    ranked, starts = np.lexsort((costs, ~orders.is_lane, orders.order)), np.cumsum(counts) - counts
    cheapest = ranked[starts + np.minimum(np.arange(_DEPTH)[:, None], counts - 1)]
    # Options are alike if they draw on the same rows, and help or harm the same rules.
    marks = orders.usage.sign().T @ np.random.default_rng(0).integers(2**30, size=len(orders.other_rows))
    own, shortages = model.labels.at(orders.delivered), np.bincount(orders.order, ~orders.is_lane)
    key = combined(*marks[cheapest].astype(np.int64), own.product, own.period, shortages.astype(np.int64))
    _, group, sizes = np.unique(key, return_inverse=True, return_counts=True)
    return group, np.lexsort((costs[cheapest].sum(axis=0), group))[np.cumsum(sizes) - sizes + sizes // 2]


def _means(model: Model, orders: Orders, columns: Ints, group: Ints) -> csr_array:
    """An option that is kept is the mean of its like: a fifth of those customers may be near its site."""
    member, order = np.append(orders.column, orders.delivered), np.append(orders.order, np.arange(len(group)))
    labels, others = model.labels.at(member), np.setdiff1d(columns, member)
    like = np.unique(combined(group[order], labels.kind, labels.origin, labels.way), return_inverse=True)[1]
    place, target = np.full(model.width, -1), np.full(like.max() + 1, -1)
    place[columns] = np.arange(len(columns))
    np.maximum.at(target, like, place[member])
    weight, is_kept = orders.quantity[order] + 1e-9, target[like] >= 0
    share = np.append((weight / np.bincount(like, weight)[like])[is_kept], np.ones(len(others)))
    places = np.append(member[is_kept], others), np.append(target[like[is_kept]], place[others])
    return csr_array((share, places), (model.width, len(columns)))
