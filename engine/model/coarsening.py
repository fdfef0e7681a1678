"""A smaller model of the same network, with each family of products merged into one.

It is neither a relaxation nor a restriction, so it proves nothing. It has the same sites, lanes and machines,
and so its design can be tried on the whole. What is decided for one period is no integer there.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from engine.model.model import Entries, Expression, Gates, Model
from engine.model.precision import significant
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.rules import combined


def merged_columns(model: Model) -> Ints:
    """Each column's number in the coarse model."""
    labels, is_merged = model.labels, model.labels.family >= 0
    number = np.zeros(model.width, np.int64)
    number[~is_merged] = np.arange((~is_merged).sum())
    alike = (labels.kind, labels.site, labels.origin, labels.way, labels.family, labels.period)
    key = combined(*(label[is_merged] for label in alike))
    number[is_merged] = (~is_merged).sum() + np.unique(key, return_inverse=True)[1]
    return number


class CoarseModel:
    """A merged column stands for its members in fixed proportions. A merged row is the sum of its members."""

    def __init__(self, model: Model, column_of: Ints) -> None:
        self._column_of, self._width = column_of, model.width
        volume = _volumes(model)[model.labels.product]
        self._share = share = volume / np.bincount(column_of, volume)[column_of]
        row_of = _merged_rows(model, column_of)
        matrix, gates = model.matrix, model.gates
        shape = int(row_of.max()) + 1, int(column_of.max()) + 1
        member = np.zeros(shape[1], np.int64)
        member[column_of] = np.arange(model.width)

        def summed(rows: Ints, columns: Ints, values: Floats) -> Entries:
            found = csr_array((values, (row_of[rows], column_of[columns])), shape).tocoo()
            # Shares add up to 1, and order lines are known by that very number.
            return Entries(
                found.row.astype(np.int64), found.col.astype(np.int64), significant(found.data, 12)
            )

        def by_gate(values: Floats) -> Entries:
            return summed(gates.row, gates.switch, values * share[gates.switch])

        entries, needed = (
            summed(matrix.row, matrix.column, matrix.value * share[matrix.column]),
            by_gate(gates.needed),
        )
        self.model = Model(
            lower=self._added(model.lower),
            upper=self._added(model.upper),
            implied_lower=self._added(model.implied_lower),
            implied_upper=self._added(model.implied_upper),
            integer=(model.integer & (model.labels.period < 0))[member],
            unit=model.unit[member],
            labels=model.labels.at(member)._replace(family=np.full(shape[1], -1)),
            matrix=entries.where(entries.value != 0),
            row_lower=np.bincount(row_of, model.row_lower).astype(float),
            row_upper=np.bincount(row_of, model.row_upper).astype(float),
            row_kinds=np.zeros(shape[0], np.int64),
            gates=Gates(*by_gate(gates.capacity), needed.value, needed.value),
            metrics={},
            bounds=[],
        )

    def _added(self, by_column: Floats) -> Floats:
        return np.bincount(self._column_of, by_column).astype(float)

    def expression(self, whole: Expression) -> Expression:
        return replace(whole, coefficients=self._added(whole.padded(self._width) * self._share))

    def spread(self, point: Floats) -> Floats:
        """Over the whole model's columns. Only the design means the same there."""
        return np.asarray(point[self._column_of])


def _volumes(model: Model) -> Floats:
    """How much is asked for of each product. The last stands for columns that have none."""
    matrix, product = model.matrix, model.labels.product
    asked = matrix.where((model.row_lower > 0)[matrix.row] & (product >= 0)[matrix.column])
    volumes = np.bincount(product[asked.column], model.row_lower[asked.row], product.max() + 2)
    return np.asarray(volumes + 1e-6 * (volumes.max() or 1))


def _merged_rows(model: Model, column_of: Ints) -> Ints:
    """Rows of one product each are merged where they were made together, and use a merged column alike."""
    labels, matrix = model.labels, model.matrix
    product = np.where(labels.family >= 0, labels.product, np.where(labels.product >= 0, -2, -1))[
        matrix.column
    ]
    most, least = np.full(model.height, -1), np.full(model.height, np.iinfo(np.int32).max)
    np.maximum.at(most, matrix.row, product)
    np.minimum.at(least, matrix.row[product != -1], product[product != -1])
    own = matrix.where((most == least)[matrix.row] & (product >= 0))
    kinds = model.row_kinds[own.row].astype(np.int64)
    way = (column_of[own.column] * (kinds.max(initial=0) + 1) + kinds) * 2 + (own.value > 0)
    use = np.unique(way, return_inverse=True)[1]
    size = model.height + len(own.row)
    graph = csr_array((np.ones(len(use), np.int8), (own.row, model.height + use)), (size, size))
    part = connected_components(graph, directed=False)[1][: model.height]
    return np.unique(part, return_inverse=True)[1]
