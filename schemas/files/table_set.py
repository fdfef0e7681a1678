"""The tables that came as CSV files and as a workbook's sheets, and how they enter the request."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from schemas.columns.faults import Faults, Place, pointer
from schemas.columns.table import Table
from schemas.files.cells import LONE_POINT
from schemas.files.csv_file import read_csv
from schemas.files.respelling import respell
from schemas.files.sheet import Sheet, unreadable
from schemas.files.table_sheet import Headers, TableSheet
from schemas.files.tables import BESIDE_PROBLEM, PERIODS
from schemas.problems import linear
from schemas.problems.network import tables as network
from schemas.request.file_options import FileOptions
from schemas.settings import Settings


@dataclass
class TableSet:
    settings: Settings
    faults: Faults
    warnings: Faults
    options: FileOptions = field(default_factory=FileOptions)
    texts: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Each CSV file's name and text. Its delimiter can be told only once its headers are known."""
    sheets: dict[str, Sheet] = field(default_factory=dict)
    read: dict[str, TableSheet] = field(default_factory=dict)
    """By the table's pointer."""

    @property
    def names(self) -> set[str]:
        return self.texts.keys() | self.sheets.keys()

    def add_sheet(self, name: str, sheet: Sheet) -> None:
        # The template has a header for every table, and a table without rows gives way to one with some.
        if (earlier := self.sheets.get(name)) and len(earlier.rows) > 1:
            raise unreadable(sheet.place(), "conflict", f"`{name}` is given here and in {earlier.file}.")
        self.sheets[name] = sheet
        if sum(len(each.rows) for each in self.sheets.values()) > self.settings.max_rows + 1000:
            message = f"A request may have {self.settings.max_rows:,} rows."
            raise unreadable(sheet.place(), "too_many_rows", message, 413)

    def take(self, name: str, is_header: Callable[[str], bool]) -> Sheet | None:
        if name in self.texts:
            file, text = self.texts.pop(name)
            sheet = read_csv(text, file, is_header, self.options, self.settings)
            if not sheet.rows:
                message = "The file is empty. A table without rows still has its header."
                raise unreadable(sheet.place(), "empty_file", message)
            self.add_sheet(name, sheet)
        return self.sheets.get(name)

    def add_to(self, request: dict[str, Any]) -> None:
        problem = request["problem"] = dict(request.get("problem") or {})
        is_linear = problem.get("type") == "linear" or "variables" in self.names | problem.keys()
        kind = "linear" if is_linear else "network"
        problem.setdefault("type", kind)
        declared = list(linear.TABLES if is_linear else network.TABLES)
        self._read_headers([*declared, *BESIDE_PROBLEM.values(), *([] if is_linear else [PERIODS])], problem)
        for name in sorted(self.names - {root.rpartition("/")[2] for root in self.read}):
            place = self.sheets[name].place() if name in self.sheets else Place(file=self.texts[name][0])
            self.faults.add("/problem", "conflict", f"A {kind} problem has no table `{name}`.", place)
        for root, table in list(self.read.items()):
            name = root.rpartition("/")[2]
            table.check_extra_columns(self.options, self.faults, self.warnings)
            records = table.records(self._marks(table), self.faults)
            holder = request if name in BESIDE_PROBLEM else problem
            if records and not holder.get(name):
                holder[name] = [record.get("id") for record in records] if name == "periods" else records
                continue
            if records and holder is problem:
                self.faults.add(root, "conflict", f"`{name}` is in the request too.", table.place(None))
            del self.read[root]
        respell(problem, declared, self.options, self.faults, self.warnings)
        for name in BESIDE_PROBLEM.keys() & {root[1:] for root in self.read}:
            request[name] = [
                {k: str(v) if isinstance(v, str) else v for k, v in r.items()} for r in request[name]
            ]

    def _read_headers(self, tables: list[Table], problem: dict[str, Any]) -> None:
        """A network's `metrics` come first, since they name the other tables' columns."""
        metrics = list(network.STANDING_METRICS)
        for table in tables:
            headers = Headers(table, metrics[: self.settings.max_metrics])
            root = pointer(table.name) if table.name in BESIDE_PROBLEM else pointer("problem", table.name)
            if sheet := self.take(table.name, headers.knows):
                self.read[root] = TableSheet(sheet, headers, root)
            if table is network.METRICS:
                rows = (sheet and self.read[root].records({}, Faults())) or problem.get("metrics")
                listed = [row for row in rows if type(row) is dict] if type(rows) is list else []
                metrics += [str(row.get("id")).strip() for row in listed]

    def _marks(self, table: TableSheet) -> dict[str, str | None]:
        """Each column's decimal mark: as it shows it, or else as its sheet or like sheets do."""

        def shown_by(tables: list[TableSheet]) -> Counter[str]:
            return sum((marks for each in tables for marks in each.marks.values()), Counter())

        delimiter = table.sheet.delimiter
        alike = [other for other in self.read.values() if other.sheet.delimiter == delimiter]
        around = shown_by([table]) or shown_by(alike)
        usual = next(iter(around)) if len(around) == 1 else None
        # Where commas part the cells, a lone point is a decimal point. A comma within a cell stays in doubt.
        if not around and delimiter == ",":
            usual = LONE_POINT
        return {
            name: self.options.decimal or (own.most_common(1)[0][0] if own else usual)
            for name, own in table.marks.items()
        }
