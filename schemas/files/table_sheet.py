"""A sheet as one of the request's tables: its header, and its rows as JSON objects."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from schemas.columns.faults import Faults, Place, pointer, shown, suggestion
from schemas.columns.kinds import COEFFICIENT, BadValueError, Fuzzy, Kind, Number
from schemas.columns.table import SHORTAGE, Table
from schemas.files.cells import marks_in, read_cell
from schemas.files.sheet import Sheet, squashed, unreadable
from schemas.request.file_options import FileOptions

_CORNERS = ("low", "likely_low", "likely", "likely_high", "high")
_SHAPES = (
    ("likely",),
    ("low", "high"),
    ("low", "likely", "high"),
    ("low", "", "high"),
    ("low", "likely_low", "likely_high", "high"),
    ("",),
)
_FRACTIONS = ("rate", "share", "slack")
_TITLE_ROWS = 50


class Headers:
    """What a table's columns may be called."""

    def __init__(self, table: Table, metrics: Sequence[str]) -> None:
        self.table = table
        self.kinds: dict[str, Kind] = {column.name: column.kind for column in table.columns}
        self.kinds |= {f"{per}_{m}": COEFFICIENT for per in table.charges for m in metrics if m != SHORTAGE}
        fuzzy = [name for name, kind in self.kinds.items() if isinstance(kind, Fuzzy)]
        self._exact = {f"{name}_{corner}": (name, corner) for name in fuzzy for corner in _CORNERS}
        self._exact |= {name: (name, "") for name in self.kinds}
        if table.name == "periods":
            self._exact["period"] = ("id", "")
        alike = Counter(map(squashed, self._exact))
        self._loose = {
            squashed(name): found for name, found in self._exact.items() if alike[squashed(name)] == 1
        }

    def column_of(self, header: Any) -> tuple[str, str] | None:
        """The column, and the corner of it or ""."""
        return (
            (self._exact.get(header.strip()) or self._loose.get(squashed(header)))
            if type(header) is str
            else None
        )

    def knows(self, header: Any) -> bool:
        return self.column_of(header) is not None


class TableSheet:
    def __init__(self, sheet: Sheet, headers: Headers, root: str) -> None:
        self.sheet = sheet
        self.root = root
        """The table's pointer in the request."""
        self.kinds = headers.kinds
        self._headers = headers
        self._columns: dict[str, dict[str, int]] = defaultdict(dict)
        self._top = self._header_row() if sheet.rows else 0
        header = sheet.rows[self._top] if sheet.rows else []
        # Printed reports repeat the header on each page.
        self._rows = [at for at in range(self._top + 1, len(sheet.rows)) if sheet.rows[at] != header]
        for at, name in enumerate(header):
            if found := headers.column_of(name):
                if found[1] in self._columns[found[0]]:
                    message = f"The column {shown(name)} is there twice."
                    raise unreadable(sheet.place(self._top, at), "repeated_key", message, where=root)
                self._columns[found[0]][found[1]] = at
        self.marks = {
            name: marks_in(cell for at in places.values() for cell in self._cells(at))
            for name, places in self._columns.items()
            if isinstance(self.kinds[name], Number | Fuzzy)
        }
        """For each column of numbers, the decimal marks that its cells show."""

    def _header_row(self) -> int:
        table, rows = self._headers.table, self.sheet.rows[:_TITLE_ROWS]
        required = {column.name for column in table.columns if column.required}
        named = [{found[0] for found in map(self._headers.column_of, row[:1000]) if found} for row in rows]
        for at, names in enumerate(named):
            if names >= required:
                return at
        best = max(range(len(rows)), key=lambda at: len(named[at]))
        missing = ", ".join(f"`{name}`" for name in sorted(required - named[best]))
        found = ", ".join(shown(str(cell)) for cell in rows[best][:12] if cell)
        message = f"The header of `{table.name}` lacks {missing}. It has {found}."
        raise unreadable(self.sheet.place(best), "required", message, where=self.root)

    def _cells(self, column: int) -> list[Any]:
        rows = self.sheet.rows
        return [rows[at][column] if column < len(rows[at]) else None for at in self._rows]

    def place(self, row: int | None, column: str | None = None) -> Place:
        if row is None or row >= len(self._rows):
            return self.sheet.place()
        places = self._columns.get(column or "") or next(iter(self._columns.values()))
        return self.sheet.place(self._rows[row], min(places.values()))

    def line(self, row: int) -> int | None:
        return self.sheet.lines[self._rows[row]] if row < len(self._rows) else None

    def records(self, marks: dict[str, str | None], faults: Faults) -> list[dict[str, Any]]:
        """`marks` gives each column's decimal mark, where that is known."""
        records: list[dict[str, Any]] = [{} for _ in self._rows]
        for name, places in self._columns.items():
            read = {corner: self._values(name, at, marks.get(name), faults) for corner, at in places.items()}
            values = read[""] if read.keys() == {""} else self._joined(name, read, faults)
            for record, value in zip(records, values, strict=True):
                if value is not None:
                    record[name] = None if isinstance(value, BadValueError) else value
        return records

    def _values(self, name: str, column: int, mark: str | None, faults: Faults) -> list[Any]:
        cells, read = self._cells(column), {}
        for kind, cell in {(type(cell), cell) for cell in cells}:
            try:
                read[kind, cell] = read_cell(cell, self.kinds[name], mark, name in _FRACTIONS)
            except BadValueError as error:
                read[kind, cell] = error
        values = [read[type(cell), cell] for cell in cells]
        for row, value in enumerate(values):
            if type(value) is BadValueError:
                faults.add(
                    self.root + pointer(row, name),
                    value.code,
                    value.message,
                    self.sheet.place(self._rows[row], column),
                )
        return values

    def _joined(self, name: str, read: dict[str, list[Any]], faults: Faults) -> list[Any]:
        """One value from the columns of a fuzzy number's corners."""
        shapes, joined = {frozenset(shape): shape for shape in _SHAPES}, []
        for row, cells in enumerate(zip(*read.values(), strict=True)):
            given = {corner: cell for corner, cell in zip(read, cells, strict=True) if cell is not None}
            value: Any = next((cell for cell in cells if type(cell) is BadValueError), None)
            if given and not value:
                if shape := shapes.get(frozenset(given)):
                    value = [given[corner] for corner in shape] if len(shape) > 1 else given[shape[0]]
                else:
                    message = (
                        f"Fill in `{name}` alone, or `{name}_low` and `{name}_high` with `{name}_likely`, "
                        f"with `{name}_likely_low` and `{name}_likely_high`, or with neither."
                    )
                    value = BadValueError("bad_fuzzy_number", message)
                    faults.add(self.root + pointer(row, name), value.code, message, self.place(row, name))
            joined.append(value)
        return joined

    def check_extra_columns(self, options: FileOptions, faults: Faults, warnings: Faults) -> None:
        sheet, known = self.sheet, {at for places in self._columns.values() for at in places.values()}
        header = sheet.rows[self._top] if sheet.rows else []
        first_filled: dict[int, int] = {}
        for row in self._rows:
            for at, cell in enumerate(sheet.rows[row]):
                if at not in known and at not in first_filled and cell is not None and str(cell).strip():
                    first_filled[at] = row
            if len(first_filled) > 1000:
                break
        for at, row in sorted(first_filled.items()):
            if at >= len(header) and sheet.delimiter:
                advice = f"Put quotation marks around a cell that holds {shown(sheet.delimiter)}."
                message = f"This row has more cells than the header. {advice}"
                faults.add(self.root, "malformed_csv", message, sheet.place(row, at))
                return
            name = ""
            with suppress(IndexError):
                name = str(header[at] or "").strip()
            place = sheet.place(self._top if name else row, at)
            what = (
                f"`{self._headers.table.name}` has no column {shown(name)}"
                if name
                else "This column has no header"
            )
            advice = suggestion(name, list(self.kinds)) if name else ""
            if options.extra_columns == "ignore":
                warnings.add(self.root, "ignored_column", f"{what}, so it is ignored.{advice}", place)
            else:
                option = 'To ignore such columns with a warning, set `files.extra_columns` to "ignore".'
                faults.add(self.root, "unknown_column", f"{what}.{advice} {option}", place)
