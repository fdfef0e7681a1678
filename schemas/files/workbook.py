"""A workbook's cells. It is a program, for `isolated` to run."""

import io
import re
import zipfile
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from schemas.columns.faults import Place
from schemas.files.isolated import serve_parent
from schemas.files.sheet import CELLS_PER_ROW, Padded, Part, Sheet, Unreadable, unreadable
from schemas.settings import Settings

_NO_VALUE = Unreadable(
    "This formula has no stored value. Open the workbook in a spreadsheet program, and save it."
)


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's public readers fill in every empty cell, and take a formula without a value for one."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["data_type"] == "e":
            cell["value"] = Unreadable(f"This cell holds the error {cell['value']}.")
        elif cell["value"] is None and element.find(FORMULA_TAG) is not None:
            is_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
            cell["value"] = None if is_empty_text else _NO_VALUE
        return cell


def read_workbook(part: Part, settings: Settings) -> list[Sheet]:
    place = Place(file=part.file)
    if not zipfile.is_zipfile(io.BytesIO(part.content)):
        message = "This is not a whole .xlsx workbook. Save it as one, without a password."
        raise unreadable(place, "malformed_file", message)
    # zipfile never unpacks more of a member than its entry declares.
    if (
        sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(part.content)).infolist())
        > settings.max_body_bytes
    ):
        message = f"The workbook is larger than {settings.max_body_bytes:,} bytes, once unpacked."
        raise unreadable(place, "too_large", message, 413)
    book = openpyxl.load_workbook(io.BytesIO(part.content), read_only=True, data_only=True, keep_links=False)
    reader = _Reader(book, part.file, settings)
    return [reader.sheet(worksheet) for worksheet in book.worksheets]


class _Reader:
    def __init__(self, book: Any, file: str, settings: Settings) -> None:
        self._book = book
        self._file = file
        self._settings = settings
        self._rows = self._cells = 0
        self._widths = {
            at: len(text)
            for at, style in enumerate(book._cell_styles)
            if style.numFmtId >= 164
            and re.fullmatch("00+", text := book._number_formats[style.numFmtId - 164])
        }

    def sheet(self, worksheet: Any) -> Sheet:
        sheet, book = Sheet(self._file, worksheet.title), self._book
        with worksheet._get_source() as source:
            parser = _Parser(source, worksheet._shared_strings, True, book.epoch, book._date_formats)
            for line, cells in parser.parse():
                if filled := [
                    cell for cell in cells if str(cell["value"] or "").strip() or cell["value"] == 0
                ]:
                    width = max(cell["column"] for cell in filled)
                    self._count(sheet, 1, width)
                    row: list[Any] = [None] * width
                    for cell in filled:
                        row[cell["column"] - 1] = self._value(cell)
                    sheet.rows.append(row)
                    sheet.lines.append(line)
        self._fill_merged(sheet, parser.merged_cells.mergeCell if parser.merged_cells else ())
        return sheet

    def _value(self, cell: dict[str, Any]) -> Any:
        value, width = cell["value"], self._widths.get(cell["style_id"])
        return Padded(value, f"{value:0{width}}") if width and type(value) is int else value

    def _fill_merged(self, sheet: Sheet, ranges: Any) -> None:
        """A cell that is merged down over several rows holds for each of them."""
        row_at = dict(zip(sheet.lines, sheet.rows, strict=True))
        for merged in ranges:
            column, top = merged.min_col - 1, row_at.get(merged.min_row, [])
            for line in (
                range(merged.min_row + 1, min(merged.max_row, sheet.lines[-1]) + 1) if top[column:] else ()
            ):
                if row := row_at.get(line):
                    self._count(sheet, 0, max(0, column + 1 - len(row)))
                    row += [None] * (column + 1 - len(row))
                    row[column] = top[column]

    def _count(self, sheet: Sheet, rows: int, cells: int) -> None:
        self._rows, self._cells, most = self._rows + rows, self._cells + cells, self._settings.max_rows
        if self._rows > most + 200 or self._cells > CELLS_PER_ROW * (most + 200):
            message = f"A request may have {most:,} rows, of {CELLS_PER_ROW} cells on average."
            raise unreadable(sheet.place(), "too_many_rows", message, 413)


if __name__ == "__main__":
    serve_parent(read_workbook)
