"""Reads a plan's lines back into numbers, and checks that each is one that its row allows."""

from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from engine.verification.audit import WrongPlanError
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Names, canonical
from schemas.problems.network.declaration import NetworkTable, Quantities
from schemas.problems.network.network import Network

_UNKNOWN = -2


class Lines(NamedTuple):
    """One of the plan's tables, by numbers."""

    table: str
    """The request's table, of which `row` are rows."""
    row: Ints
    product: Ints
    period: Ints
    quantity: Floats

    def where(self, keep: Any) -> "Lines":
        return Lines(self.table, self.row[keep], self.product[keep], self.period[keep], self.quantity[keep])


class _Numbers(dict[str | None, int]):
    """Looks each spelling up once, however many lines have it."""

    def __init__(self, names: Names) -> None:
        super().__init__({None: ABSENT})
        self._names = names

    def __missing__(self, name: str) -> int:
        self[name] = number = self._names.numbers.get(canonical(name), _UNKNOWN)
        return number


def numbered(listed: list[dict[str, Any]], key: str, names: Names) -> Ints:
    return np.fromiter(map(_Numbers(names).__getitem__, map(itemgetter(key), listed)), np.int64, len(listed))


def read_lines(
    network: Network, table: NetworkTable, line: Quantities, listed: list[dict[str, Any]], may_be_late: bool
) -> Lines:
    rows = network[table.name]
    row = np.fromiter(map(itemgetter("row"), listed), np.int64, len(listed))
    quantity = np.fromiter(map(itemgetter("quantity"), listed), float, len(listed))
    if not listed:
        return Lines(table.name, row, row, row, quantity)
    period, product = numbered(listed, "period", network.names["period"]), np.full(len(row), ABSENT)
    fits = (quantity > 0) & (row >= 0)
    for column in line.ids:
        if column == "product":
            product = numbered(listed, column, network.names["product"])
        else:
            fits &= numbered(listed, column, network.names[table.id_columns[column]]) == rows[column][row]
    goods = table.enters or table.leaves
    for column, given in (("period", period), (goods.column if goods else "product", product)):
        fits &= given != _UNKNOWN
        if table.id_columns.get(column) in ("period", "product"):
            is_late = may_be_late and column == "period" and (given > rows[column][row])
            fits &= (rows[column][row] == ABSENT) | (rows[column][row] == given) | is_late
    if not fits.all():
        raise WrongPlanError(f"line {fits.argmin()} from {table.name} does not fit its row")
    return Lines(table.name, row, np.maximum(product, 0), np.maximum(period, 0), quantity)
