"""A model with fewer orders: those that lie alike are replaced by one of them, with all their quantity."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from engine.model.model import Entries, Expression, Model, Orders
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.rules import combined


class Sample(NamedTuple):
    model: Model
    columns: Ints
    rows: Ints
    """Those of the whole model."""
    stand_in: Ints
    """For each order, the one that stands for it."""
    means: csr_array
    """Takes coefficients of the whole model's columns to the sample's."""

    def of(self, expression: Expression) -> Expression:
        return replace(expression, coefficients=expression.padded(self.means.shape[0]) @ self.means)


def sampled(model: Model, costs: Floats, depth: int) -> Sample:
    """Orders lie alike if their `depth` cheapest options, by these `costs`, do."""
    orders = model.orders
    assert orders
    group, middle = _groups(model, orders, costs, depth)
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
        scaled: Floats = np.where((order >= 0) & (limits > 0) & np.isfinite(limits), quantity[order], limits)
        return scaled

    names = ("lower", "upper", "implied_lower", "implied_upper", "row_lower", "row_upper")
    means, (row, column, value) = _means(model, orders, columns, group), model.matrix.where(is_shared)
    shared = (csr_array((value, (row, column)), (model.height, model.width)) @ means)[rows].tocoo()
    own = part.matrix.where(row_order[rows][part.matrix.row] >= 0)
    matrix = Entries.joined([own, Entries(shared.row, shared.col, shared.data)])
    matrix = Entries._make(each[np.argsort(matrix.row, kind="stable")] for each in matrix)
    limits: dict[str, Any] = {name: scaled(name) for name in names}
    return Sample(replace(part, matrix=matrix, **limits), columns, rows, middle[group], means)


def _groups(model: Model, orders: Orders, costs: Floats, depth: int) -> tuple[Ints, Ints]:
    """Each order's group, and each group's middle order."""
    counts = np.bincount(orders.order)
    ranked, starts = np.lexsort((costs, ~orders.is_lane, orders.order)), np.cumsum(counts) - counts
    cheapest = ranked[starts + np.minimum(np.arange(depth)[:, None], counts - 1)]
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
