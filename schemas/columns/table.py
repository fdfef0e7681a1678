"""A table's declaration, and the marshmallow field that reads its rows column by column."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, repeat
from typing import Any

import numpy as np
from marshmallow import fields

from schemas.columns.faults import pointer, shown, suggestion
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.columns.kinds import ABSENT, COEFFICIENT, BadValueError, Id, Kind
from schemas.columns.reading import Reading, canonical, current_reading

SHORTAGE = "shortage"
# From about here on, it pays to try a column as a whole.
_MANY_ROWS = 64


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    note: str
    required: bool = False
    default: Any = None
    not_above: str | None = None
    """A column of the same row that it may not exceed."""
    adds_to: str | None = None
    """The metric of which it is a coefficient."""
    subtracts_from: str | None = None
    counts_in: str | None = None
    """The metric that counts one for each unit that this column is charged on."""
    is_descriptive: bool = False
    """It is only repeated to people, and neither the model nor the verification need read it."""

    @property
    def empty(self) -> Any:
        return self.kind.absent if self.default is None else self.default

    def repeated(self, count: int) -> Any:
        """The column of a table whose rows all leave it out."""
        return self.kind.repeat(self.empty, count)


@dataclass(frozen=True)
class Table:
    name: str
    note: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """Columns whose values no two rows may share."""
    charges: tuple[str, ...] = ()
    """Which of `unit_<metric>`, `fixed_<metric>` and the like it takes. See `charge_name`."""
    lists: str | None = None
    """The kind of thing whose ids are exactly those in this table."""
    implied: bool = False
    """Whether, without this table, those things are whatever other rows name."""
    is_partial: bool = False
    """Whether it may leave some of them out. A rule then says which."""

    @cached_property
    def id_columns(self) -> dict[str, str]:
        """The columns that hold ids, and the kind of thing that each names."""
        return {column.name: column.kind.of for column in self.columns if isinstance(column.kind, Id)}


def charge_name(per: str, metric: str) -> str:
    """The charge `unit_per_distance` of the metric `cost` has the column `unit_cost_per_distance`."""
    first, *rest = per.split("_", 1)
    return "_".join([first, metric, *rest])


def charge_note(per: str) -> str:
    return (
        ("For each unit" if per.startswith("unit") else "Once") + ", times the distance" * ("_" in per) + "."
    )


@dataclass
class Rows:
    """A table as read: an array for each column, with NaN or ABSENT for an empty cell."""

    table: Table
    count: int
    faulty: Bools
    columns: dict[str, Any] = field(default_factory=dict)
    charges: dict[tuple[str, str], Floats] = field(default_factory=dict)
    """By ("unit" or "fixed", metric), with zero for an empty cell."""

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, column: str) -> Any:
        return self.columns[column]

    def has(self, column: str) -> Bools:
        cells = self.columns[column]
        given: Bools = (
            cells != ABSENT
            if cells.dtype == np.int64
            else ~np.isnan(cells if cells.ndim == 1 else cells[:, 0])
        )
        return given

    def charged(self, per: str) -> dict[str, Floats]:
        return {metric: cells for (kind, metric), cells in self.charges.items() if kind == per}

    def has_charge(self, per: str) -> Bools:
        found = np.zeros(self.count, bool)
        for cells in self.charged(per).values():
            found |= cells.any(axis=1)
        return found

    def where(self, condition: Bools) -> Ints:
        """The rows that meet a condition, less those whose cells already have a fault."""
        return np.flatnonzero(condition & ~self.faulty)

    def pointer(self, *parts: object) -> str:
        return pointer("problem", self.table.name, *parts)


class TableField(fields.Field[Rows]):
    """Many times as fast as nested schemas. Its faults go straight to the current reading."""

    def __init__(self, table: Table) -> None:
        super().__init__(load_default=lambda: self._deserialize([], None, None))
        self.table = table

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> Rows:
        return read_table(self.table, value, current_reading.get())


def read_table(table: Table, given: Any, reading: Reading) -> Rows:
    if type(given) is not list:
        where = pointer("problem", table.name)
        reading.faults.add(where, "wrong_type", f"Expected a list of rows, not {shown(given)}.")
        given = []
    rows = Rows(table, len(given), np.zeros(len(given), bool))
    strays = [index for index, row in enumerate(given) if type(row) is not dict]
    reading.faults.add_each(
        strays, "wrong_type", lambda row: (rows.pointer(row), f"A row is an object, not {shown(given[row])}.")
    )
    rows.faulty[strays] = True
    records = [row if type(row) is dict else _NO_ROW for row in given] if strays else given

    unread = dict.fromkeys(chain.from_iterable(records))
    for column in table.columns:
        if column.name in unread or column.required:
            unread.pop(column.name, None)
            rows.columns[column.name] = _read_column(rows, column, records, reading)
        else:
            rows.columns[column.name] = column.repeated(len(records))
    _read_charges(rows, unread, records, reading)
    if table.lists and not table.is_partial and (records or not table.implied):
        reading.names[table.lists].complete = True
    return rows


_NO_ROW: dict[str, Any] = {}


def _read_column(rows: Rows, column: Column, records: list[dict[str, Any]], reading: Reading) -> Any:
    if len(records) >= _MANY_ROWS:
        values = list(map(dict.get, records, repeat(column.name)))
        if not (column.required and None in values):
            with suppress(BadValueError):
                if (cells := column.kind.read_plain(values, column.empty, reading)) is not None:
                    return cells
    return _read_cells(rows, column, records, reading)


def _read_cells(rows: Rows, column: Column, records: list[dict[str, Any]], reading: Reading) -> Any:
    name, read, empty = column.name, column.kind.reader(reading), column.empty
    # Exports write "" for a mode or a period that does not apply.
    blank_is_absent = isinstance(column.kind, Id) and not column.required
    missing = BadValueError("required", f"The column `{name}` is required.")
    cells = [empty] * len(records)
    for index, record in enumerate(records):
        value = record.get(name)
        if value is None:
            if column.required and record is not _NO_ROW:
                _report(rows, index, name, missing, reading)
            continue
        try:
            cells[index] = read(value)
        except BadValueError as error:
            if not (blank_is_absent and error.code == "empty_id"):
                _report(rows, index, name, error, reading)
        except ExceptionGroup as group:
            for member in group.exceptions:
                _report(rows, index, name, member, reading)
    return column.kind.gather(cells)


def _report(rows: Rows, row: int, column: str, error: Any, reading: Reading) -> None:
    rows.faulty[row] = True
    reading.faults.add_each([error], error.code, lambda e: (rows.pointer(row, column, *e.below), e.message))


def _read_charges(
    rows: Rows, unread: dict[str, None], records: list[dict[str, Any]], reading: Reading
) -> None:
    """Reads the `unit_*` and `fixed_*` columns, and reports any other that is left."""
    metrics = reading.names["metric"].spellings[: reading.settings.max_metrics]
    known = {
        canonical(charge_name(per, metric)): (per, metric)
        for per in rows.table.charges
        for metric in metrics
        if metric != SHORTAGE
    }
    for name in list(unread):
        if (charge := known.get(canonical(name))) and charge not in rows.charges:
            del unread[name]
            rows.charges[charge] = _read_column(
                rows, Column(name, COEFFICIENT, "", default=(0.0,) * 4), records, reading
            )
    if not unread:
        return
    names = [column.name for column in rows.table.columns] + list(known)

    def describe(cell: tuple[int, str]) -> tuple[str, str]:
        row, name = cell
        advice = suggestion(name, names)
        if name.partition("_")[0] in rows.table.charges:
            advice += " A metric of your own must be listed in `metrics`."
        return rows.pointer(row, name), f"`{rows.table.name}` has no column {shown(name)}.{advice}"

    cells = [(row, name) for row, record in enumerate(records) for name in record if name in unread]
    rows.faulty[[row for row, _ in cells]] = True
    reading.faults.add_each(cells, "unknown_column", describe)
