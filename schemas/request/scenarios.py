"""What-ifs: each scenario is the request's problem with some rows changed."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from marshmallow import fields, post_load

from schemas.columns.faults import Faults, pointer, shown, suggestion
from schemas.columns.fields import Keyed, Raw, Section, Several, Value, invalid
from schemas.columns.kinds import (
    COEFFICIENT,
    COUNT,
    LEVEL,
    BadValueError,
    Flag,
    Fuzzy,
    LinearSum,
    Number,
    Tags,
    Text,
)
from schemas.columns.reading import Reading, canonical
from schemas.columns.table import SHORTAGE, Column, charge_name
from schemas.problems.problem import Problem

Row = dict[str, Any]


@dataclass(frozen=True)
class Change:
    table: str
    where: dict[str, Any] = field(default_factory=dict)
    set: dict[str, Any] = field(default_factory=dict)
    scale: dict[str, float] = field(default_factory=dict)
    remove: bool = False
    row: float | None = None


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: list[Change] = field(default_factory=list)
    probability: float | None = None


class ChangeSchema(Section):
    table = Value(Text(), "One of the problem's tables.", required=True)
    where = Keyed(Text(), Raw(), "The rows that have all these values. Every row if absent.")
    row = Value(COUNT, "Only the row at this place in the request's table, counted from 0.")
    set = Keyed(Text(), Raw(), "New values. Null empties a cell.")
    scale = Keyed(Text(), Value(Number()), "Factors.")
    remove = Value(Flag(), "Takes the rows out.")

    @post_load
    def _as_change(self, data: dict[str, Any], **kwargs: Any) -> Change:
        change = Change(**data)
        if change.remove == bool(change.set or change.scale):
            raise invalid(
                BadValueError("conflict", 'A change takes `set` or `scale`, or else "remove": true.')
            )
        return change


class ScenarioSchema(Section):
    name = Value(Text(), "Names its runs.", required=True)
    changes = Several(
        fields.Nested(ChangeSchema), "Made in order. Without any, it is the base.", most="max_runs"
    )
    probability = Value(LEVEL, "For `hedge`. All are equal if none has one, and else they must total 1.")

    @post_load
    def _as_scenario(self, data: dict[str, Any], **kwargs: Any) -> Scenario:
        return Scenario(**data)


class Variant:
    """A problem's JSON while a scenario's changes are made. The base is left as it is."""

    def __init__(self, document: dict[str, Any], base: Problem, reading: Reading) -> None:
        self.document = dict(document)
        self.places: dict[str, list[int]] = {}
        """For each table that has lost rows, where the others stand in the base."""
        self._base = base
        self._reading = reading
        for name, rows in base.tables.items():
            if rows.table.is_partial and len(rows):
                self.document[name] = self._rows(name)

    def apply(self, change: Change, at: str, faults: Faults) -> None:
        if change.table not in self._base.tables:
            advice = suggestion(change.table, list(self._base.tables))
            faults.add(f"{at}/table", "unknown_key", f"There is no table {shown(change.table)}.{advice}")
            return
        before, columns = faults.total, self._columns(change.table)
        self._check(change, columns, at, faults)
        if faults.total > before:
            return
        rows = self._rows(change.table)
        chosen = self._matching(rows, change, columns, at, faults)
        if change.remove:
            places = self.places.get(change.table) or range(len(rows))
            self.places[change.table] = [place for row, place in enumerate(places) if row not in chosen]
            rows = [row for place, row in enumerate(rows) if place not in chosen]
        for place in () if change.remove else chosen:
            rows[place] = rows[place] | {canonical(name): value for name, value in change.set.items()}
        for name, factor in change.scale.items():
            scaled = [_scale(rows, place, columns[canonical(name)], factor) for place in chosen]
            if chosen and not any(scaled):
                faults.add(
                    at + pointer("scale", name), "no_match", f"None of these rows has a `{name}` to scale."
                )
        self.document[change.table] = rows

    def in_base(self, text: str) -> str:
        """With each pointer to a row turned into one to that row of the base."""

        def moved(row: re.Match[str]) -> str:
            return (
                f"/problem/{row[1]}/{self.places[row[1]][int(row[2])]}" if self.places.get(row[1]) else row[0]
            )

        return re.sub(r"(?<![^ ])/problem/(\w+)/(\d+)", moved, text)

    def _rows(self, name: str) -> list[Row]:
        table, rows = self._base[name].table, self.document.get(name)
        rows = list(rows or ())
        if table.implied and table.lists and name not in self.places:
            rows += [{"id": implied} for implied in self._base.ids(table.lists)[len(rows) :]]
        return rows

    def _columns(self, name: str) -> dict[str, Column]:
        table = self._base[name].table
        charges = [
            charge_name(per, metric)
            for per in table.charges
            for metric in self._base.metrics
            if metric != SHORTAGE
        ]
        return {
            canonical(c.name): c for c in (*table.columns, *(Column(n, COEFFICIENT, "") for n in charges))
        }

    def _check(self, change: Change, columns: dict[str, Column], at: str, faults: Faults) -> None:
        for key, values in (("where", change.where), ("set", change.set), ("scale", change.scale)):
            for name, value in values.items():
                where, column = at + pointer(key, name), columns.get(canonical(name))
                if column is None:
                    message = (
                        f"`{change.table}` has no column {shown(name)}.{suggestion(name, list(columns))}"
                    )
                    faults.add(where, "unknown_column", message)
                elif key == "scale" and not isinstance(column.kind, Number | Fuzzy | LinearSum):
                    faults.add(where, "wrong_type", f"`{name}` holds no numbers.")
                elif key != "scale" and value is not None:
                    try:
                        column.kind.read(value, self._reading)
                    except* BadValueError as group:
                        error: Any = group.exceptions[0]
                        faults.add(where, error.code, error.message)

    def _reader(self, column: Column) -> Callable[[Any], Any]:
        """Two ways to write one value read alike. None stands for an empty cell."""
        read, empty = (
            column.kind.reader(self._reading),
            False if isinstance(column.kind, Flag) else column.default,
        )

        def read_cell(cell: Any) -> Any:
            try:
                return empty if cell is None or (type(cell) is str and not cell.strip()) else read(cell)
            except (BadValueError, ExceptionGroup):
                # An earlier change has scaled it out of range, which is reported later.
                return cell

        return read_cell

    def _matching(
        self, rows: list[Row], change: Change, columns: dict[str, Column], at: str, faults: Faults
    ) -> set[int]:
        places = self.places.get(change.table) or range(len(rows))
        chosen = {at for at, place in enumerate(places) if change.row in (None, place)}
        covering: dict[int, str] = {}
        for name, value in change.where.items():
            column = columns[canonical(name)]
            read = self._reader(column)
            wanted, cells = read(value), {place: read(rows[place].get(column.name)) for place in chosen}
            if column.name in ("period", "product") and wanted is not None:
                covering |= {place: column.name for place, cell in cells.items() if cell is None}
                cells = {place: wanted if cell is None else cell for place, cell in cells.items()}
            if isinstance(column.kind, Tags) and wanted:
                cells = {place: wanted for place, cell in cells.items() if set(wanted) <= set(cell or ())}
            chosen = {place for place, cell in cells.items() if cell == wanted}
        if covered := chosen & covering.keys():
            first = min(covered)
            row = pointer("problem", change.table, places[first])
            message = (
                f"{row} holds for every {covering[first]}. To change one alone, give each a row of its own."
            )
            faults.add(at + pointer("where", covering[first]), "overlapping_rows", message)
        elif not chosen:
            faults.add(
                f"{at}/where",
                "no_match",
                f"No row of `{change.table}` matches.{self._advice(change, columns)}",
            )
        return chosen

    def _advice(self, change: Change, columns: dict[str, Column]) -> str:
        for name, value in change.where.items():
            of = getattr(columns[canonical(name)].kind, "of", None)
            if of and value is not None and canonical(str(value)) not in self._base.names[of].numbers:
                return suggestion(str(value), self._base.ids(of))
        return ""


def _scale(rows: list[Row], place: int, column: Column, factor: float) -> bool:
    """False if the cell is empty. A demand on a price curve scales by its `scale`."""
    row = rows[place]
    name = "scale" if column.name == "quantity" and row.get("quantity") is None else column.name
    cell = column.default if row.get(name) is None else row[name]
    if cell is not None:
        rows[place] = row | {name: _times(cell, factor)}
    return cell is not None


def _times(cell: Any, factor: float) -> Any:
    if isinstance(cell, dict):
        return {name: _times(value, factor) for name, value in cell.items()}
    if isinstance(cell, list | tuple):
        return [_times(corner, factor) for corner in cell]
    # Rounded, so that a tenth more than 100 is 110.
    return cell if cell is None or cell == "-inf" else float(f"{float(cell) * factor:.15g}")
