"""Workbooks. Text is always written as text, so an id keeps its zeros and never becomes a formula."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from schemas.files.exports.tables import PLAN_TABLES, Grid, Json, plan_summary, plan_table, result_tables

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ROWS_PER_SHEET = 1_000_000


class Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.text = self._book.add_format({"num_format": "@"})
        self._heading = self._book.add_format({"bold": True, "bg_color": "#E4ECF4", "bottom": 1})
        self._large = self._book.add_format({"num_format": "#,##0.00"})

    def add(self, name: str, grid: Grid, above: Sequence[Sequence[Any]] = ()) -> Any:
        """Gives the last sheet: a table with more rows than a sheet holds goes on in further ones."""
        top = len(above) + bool(above)
        for page, start in enumerate(range(0, len(grid.rows) or 1, _ROWS_PER_SHEET), 1):
            sheet = self._book.add_worksheet(name if page == 1 else f"{name} {page}")
            rows = grid.rows[start : start + _ROWS_PER_SHEET]
            for column, heading in enumerate(grid.header):
                sheet.write_string(top, column, heading, self._heading)
                lengths = [
                    len(row[column])
                    for row in [*above, *rows[:200]]
                    if isinstance(next(iter(row[column:]), 0), str)
                ]
                sheet.set_column(column, column, min(60, max(13, len(heading), *lengths) + 3))
            for line, row in [*enumerate(above), *enumerate(rows, top + 1)]:
                for column, cell in enumerate(row):
                    self._write(sheet, line, column, cell)
            if not above:
                sheet.freeze_panes(1, 0)
        return sheet

    def _write(self, sheet: Any, line: int, column: int, cell: Any) -> None:
        if isinstance(cell, str):
            # XlsxWriter would pass text of this form on as XML.
            is_markup = cell.startswith("<r>") and cell.endswith("</r>")
            sheet.write_string(line, column, cell + " " * is_markup, self.text)
        elif isinstance(cell, bool):
            sheet.write_boolean(line, column, cell)
        elif cell is not None:
            sheet.write_number(line, column, cell, self._large if abs(cell) >= 1000 else None)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def plan_workbook(job_id: str, name: str | None, plan: Json) -> bytes:
    book = Book()
    about: list[list[Any]] = [
        ["name", name],
        ["job", job_id],
        ["solution", plan["id"]],
        ["gap", plan["gap"]],
        ["score", plan["score"]],
    ]
    about += [["warning", warning["message"]] for warning in plan["warnings"]]
    book.add("summary", plan_summary(plan), [row for row in about if row[1] is not None])
    for table in PLAN_TABLES:
        if plan.get(table):
            book.add(table, plan_table(plan, table))
    return book.close()


def result_workbook(result: Json) -> bytes:
    book = Book()
    for name, grid in result_tables(result).items():
        book.add(name, grid)
    return book.close()
