"""Finds a model's order lines. In a nightly job they make nearly all of its rows and columns."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from engine.model.labels import Role
from engine.model.model import Entries, Model
from schemas.columns.fuzzy import Bools, Floats, Ints

_FEWEST_ORDERS = 3000
_ORDERS_PER_OTHER_ROW = 1


@dataclass(frozen=True)
class Orders:
    """Demands that are filled straight from lanes, or not at all. Those ways are their options."""

    quantity: Floats
    delivered: Ints
    """The column that counts what each gets."""
    order: Ints
    """For each option, ascending."""
    column: Ints
    """Each option's flow, or its shortage."""
    is_lane: Bools
    gate: Ints
    """The row that lets an option be used only under a choice of source, or -1."""
    source: Ints
    """That choice's column, or -1."""
    choice: Ints
    """The row that allows one of the site's sources, or -1."""
    other_rows: Ints
    """All rows but those that the above stand for."""
    other_columns: Ints
    usage: csc_array
    """What a unit of each option puts into the other rows."""

    @property
    def have_few_options(self) -> bool:
        """With dozens to each order, as in a study of sites, column generation takes thousands of rounds."""
        return len(self.order) < 8 * len(self.quantity) or bool(self.source.max() >= 0)


def orders_of(model: Model) -> Orders | None:
    """None unless the model is mostly orders, each with a few options."""
    orders = any_orders_of(model)
    return orders if orders and orders.have_few_options else None


def any_orders_of(model: Model) -> Orders | None:
    """An order has two rows: `delivered + short = quantity`, and `arrivals − delivered = 0`.

    None unless the model is mostly orders.
    """
    if model.height < 2 * _FEWEST_ORDERS:
        return None
    demand, balance, delivered = _order_rows(model)
    if len(demand) < _FEWEST_ORDERS:
        return None
    matrix, order_of_row = model.matrix, np.full(model.height, -1)
    order_of_row[demand] = order_of_row[balance] = np.arange(len(demand))
    own = matrix.where(order_of_row[matrix.row] >= 0)
    own = own.where(own.column != delivered[order_of_row[own.row]])
    ranked = np.argsort(order_of_row[own.row], kind="stable")
    row, column = own.row[ranked], own.column[ranked]
    order = order_of_row[row]
    is_lane = row == balance[order]
    order_of_column = np.full(model.width, -1)
    order_of_column[column] = order
    if (order_of_column[column] != order).any() or (order_of_column[delivered] >= 0).any():
        return None

    gate, source, choice, source_rows = _source_gates(model, order_of_column)
    other_rows = np.flatnonzero((order_of_row < 0) & ~source_rows)
    if len(other_rows) * _ORDERS_PER_OTHER_ROW > len(demand):
        return None
    is_other = order_of_column < 0
    is_other[delivered] = is_other[source[source >= 0]] = False
    place = np.full(model.height, -1)
    place[other_rows] = np.arange(len(other_rows))
    shared = matrix.where(place[matrix.row] >= 0)
    rows = csc_array((shared.value, (place[shared.row], shared.column)), (len(other_rows), model.width))
    return Orders(
        quantity=model.row_upper[demand],
        delivered=delivered,
        order=order,
        column=column,
        is_lane=is_lane,
        gate=gate[column],
        source=source[column],
        choice=choice[column],
        other_rows=other_rows,
        other_columns=np.flatnonzero(is_other),
        usage=csc_array(rows[:, column] + rows[:, delivered[order]].multiply(is_lane[None])),
    )


def _count(model: Model, entries: Entries, where: Bools) -> Ints:
    return np.bincount(entries.row[where], minlength=model.height)


def _order_rows(model: Model) -> tuple[Ints, Ints, Ints]:
    """Each order's two rows, and the column that they share."""
    matrix = model.matrix.where((model.row_lower == model.row_upper)[model.matrix.row])
    is_odd = (np.abs(matrix.value) != 1) | (model.integer | (model.lower < 0))[matrix.column]
    is_plain, leaving = _count(model, matrix, is_odd) == 0, _count(model, matrix, matrix.value < 0)
    taken = matrix.where(
        (is_plain & (leaving == 1) & (model.row_upper == 0))[matrix.row] & (matrix.value < 0)
    )
    owed = matrix.where((is_plain & (leaving == 0) & (model.row_upper >= 0))[matrix.row])
    balance_of = np.full(model.width, -1)
    balance_of[taken.column] = taken.row
    shared = owed.where(balance_of[owed.column] >= 0)
    demand, balance, delivered = shared.row, balance_of[shared.column], shared.column
    # Options are neither forced nor bounded, and each order has at least one.
    is_bounded = ((model.lower > 0) | np.isfinite(model.upper))[matrix.column]
    is_bounded[np.isin(matrix.column, delivered, kind="table")] = False
    bounded, size = _count(model, matrix, is_bounded), np.bincount(matrix.row, minlength=model.height)
    quantity, may_fall_short = model.row_upper[demand], size[demand] > 1
    sound = (
        (np.bincount(demand, minlength=model.height)[demand] == 1)
        & (np.bincount(balance, minlength=model.height)[balance] == 1)
        & (bounded[demand] + bounded[balance] == 0)
        & (may_fall_short | (size[balance] > 1))
        & (model.upper[delivered] >= quantity)
        & (model.lower[delivered] <= np.where(may_fall_short, 0, quantity))
    )
    return demand[sound], balance[sound], delivered[sound]


def _source_gates(model: Model, order_of_column: Ints) -> tuple[Ints, Ints, Ints, Bools]:
    """Where a site chooses one source: each column's gate, switch and row of choice, and all such rows."""
    matrix, gates, labels = model.matrix, model.gates, model.labels
    is_source = model.integer & (labels.origin >= 0) & (labels.role == Role.ASSIGNMENT)
    # A source that stands in a second row does more than choose, and its rows stay.
    is_source &= np.bincount(matrix.column, minlength=model.width) == 1
    gates = gates.where(is_source[gates.switch])
    switch_of = np.full(model.height, -1)
    switch_of[gates.row] = gates.switch
    gated = matrix.where(switch_of[matrix.row] >= 0)
    # A site that also receives for other ends than its orders keeps its rows.
    is_leaf = np.ones(labels.site.max() + 2, bool)
    is_leaf[labels.site[switch_of[gated.row[order_of_column[gated.column] < 0]]]] = False
    is_source &= is_leaf[labels.site]
    gated = gated.where(is_source[switch_of[gated.row]])
    gate, source, rows = np.full(model.width, -1), np.full(model.width, -1), np.zeros(model.height, bool)
    gate[gated.column], source[gated.column] = gated.row, switch_of[gated.row]
    rows[gated.row] = rows[matrix.row[is_source[matrix.column]]] = True
    choices, choice_of = matrix.where(is_source[matrix.column]), np.full(model.width + 1, -1)
    choice_of[choices.column] = choices.row
    return gate, source, choice_of[source], rows
