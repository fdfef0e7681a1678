"""Workbooks. Text is always written as text, so an id keeps its zeros and never becomes a formula."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

import xlsxwriter

from schemas.files.exports.tables import Grid

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ROWS_PER_SHEET = 1_000_000
_SAMPLE = 1000
_WIDEST = 60


class Book:
    def __init__(self, subject: str = "") -> None:
        self._file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.book.set_properties({"subject": subject})
        self.style = cache(lambda **properties: self.book.add_format(properties))
        self.text = self.style(num_format="@")

    def add(self, name: str, grid: Grid) -> Any:
        """Gives the last sheet: a table with more rows than a sheet holds goes on in further ones."""
        for page, start in enumerate(range(0, len(grid.rows) or 1, _ROWS_PER_SHEET), 1):
            sheet = self.book.add_worksheet(name if page == 1 else f"{name} {page}")
            rows = grid.rows[start : start + _ROWS_PER_SHEET]
            for column, width in enumerate(self.put(sheet, 0, Grid(grid.header, rows))):
                sheet.set_column(column, column, width)
            sheet.freeze_panes(1, 0)
            if rows:
                sheet.autofilter(0, 0, len(rows), len(grid.header) - 1)
        return sheet

    def put(self, sheet: Any, top: int, grid: Grid) -> list[int]:
        """Gives the width that each column needs."""
        widths, step = [], len(grid.rows) // _SAMPLE + 1
        for column, heading in enumerate(grid.header):
            cells = [row[column] for row in grid.rows]
            numbers = [cell for cell in cells if type(cell) in (int, float)]
            code, decimals = _number_format(heading, numbers)
            look = {"bold": True, "bg_color": "#E4ECF4", "bottom": 1}
            self.write(sheet, top, column, heading, self.style(**look))
            style = self.style(num_format=code)
            for line, cell in enumerate(cells, top + 1):
                self.write(sheet, line, column, cell, self.text if type(cell) is str else style)
            texts = [cell for cell in cells[::step] if type(cell) is str]
            texts += [f"{max(map(abs, numbers)):+,.{decimals}f}"] if numbers else []
            # The header has a filter's button beside it.
            widths.append(min(_WIDEST, max(len(heading) + 4, 9, *(len(text) + 2 for text in texts))))
        return widths

    def write(self, sheet: Any, line: int, column: int, cell: Any, style: Any) -> None:
        if isinstance(cell, str):
            # XlsxWriter would pass text of this form on as XML.
            is_markup = cell.startswith("<r>") and cell.endswith("</r>")
            sheet.write_string(line, column, cell + " " * is_markup, style)
        elif isinstance(cell, bool):
            sheet.write_boolean(line, column, cell)
        elif cell is not None:
            sheet.write_number(line, column, cell, style)

    def close(self) -> bytes:
        self.book.close()
        return self._file.getvalue()


def _number_format(heading: str, numbers: Sequence[float]) -> tuple[str, int]:
    """One for a whole column, with enough decimals that no number shows as 0."""
    if heading in ("gap", "satisfaction", "fill"):
        return "0.00%", 5
    if all(number == round(number) for number in numbers):
        return "#,##0", 0
    smallest = min(abs(number) for number in numbers if number)
    if smallest < 1e-4:
        return "General", 8
    decimals = 2 if smallest >= 0.1 else 6
    return "#,##0." + "0" * decimals, decimals
