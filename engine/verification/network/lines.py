"""Reads a plan's lines back into numbers, and checks that each is one that its row allows."""

from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from engine.verification.audit import WrongPlanError
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Names, canonical
from schemas.problems.network.declaration import NetworkTable, Quantities
from schemas.problems.network.network import Network
from schemas.problems.rules import combined, first_with

_UNKNOWN = -2
_ROUTE = ("origin", "destination", "product")


class Lines(NamedTuple):
    """One of the plan's tables, by numbers."""

    table: str
    """The request's table, of which `row` are rows."""
    row: Ints
    product: Ints
    period: Ints
    quantity: Floats
    name: str = ""
    """The plan's table."""
    places: Ints | None = None

    @property
    def line(self) -> Ints:
        """Their places in the plan's table."""
        return np.arange(len(self.row)) if self.places is None else self.places

    def where(self, keep: Any) -> "Lines":
        own = (self.row[keep], self.product[keep], self.period[keep], self.quantity[keep])
        return Lines(self.table, *own, self.name, self.line[keep])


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


def lanes_of(network: Network, listed: list[dict[str, Any]]) -> Ints:
    """For flows or vehicles. A rate makes one lane for two sites, or one for each of its products."""
    lanes = network.lanes
    lane = np.fromiter(map(dict.get, listed, repeat("row"), repeat(ABSENT)), np.int64, len(listed))
    is_sound = lane < lanes.listed
    if len(made := [listed[at] for at in np.flatnonzero(lane == ABSENT)]):
        rate = np.array([line["rate"] for line in made])
        ids = {
            c: numbered(made, c, network.names[of]) for c, of in lanes.table.id_columns.items() if c in _ROUTE
        }
        ids["product"] = np.where(network["rates"].has("product")[rate], ids["product"], ABSENT)
        near = np.flatnonzero(np.isin(lanes["origin"], ids["origin"], kind="table")[lanes.listed :])
        columns = [np.append(lanes[column][lanes.listed + near], own) for column, own in ids.items()]
        key = combined(np.append(lanes.rate[near], rate), *columns)
        found = first_with(key, np.arange(len(near)), len(near) + np.arange(len(made)))
        lane[lane == ABSENT] = np.append(lanes.listed + near, ABSENT)[found]
    if not (is_sound & (lane >= 0)).all():
        raise WrongPlanError("a line is on a lane that is not there")
    return lane


def read_lines(
    network: Network, name: str, table: NetworkTable, line: Quantities, listed: list[dict[str, Any]]
) -> Lines:
    rows, may_be_late = network[table.name], name == "deliveries"
    row = (
        lanes_of(network, listed)
        if name == "flows"
        else np.fromiter(map(itemgetter("row"), listed), np.int64, len(listed))
    )
    quantity = np.fromiter(map(itemgetter("quantity"), listed), float, len(listed))
    if not listed:
        return Lines(table.name, row, row, row, quantity, name)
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
    return Lines(table.name, row, np.maximum(product, 0), np.maximum(period, 0), quantity, name)
