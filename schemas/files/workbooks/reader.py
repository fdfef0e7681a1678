"""A workbook's cells. It is a program, for `isolated` to run."""

import io
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, WorksheetNotFound

from lanewise.parts import OLE, Part
from schemas.columns.faults import Place, shown
from schemas.files.isolated import serve_parent
from schemas.files.packages import opened
from schemas.files.sheet import CELLS_PER_ROW, Padded, Sheet, is_blank, unreadable
from schemas.files.workbooks import ods, xlsb, xlsx
from schemas.files.workbooks.unseen import Position, Unseen
from schemas.settings import Settings

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_workbook(part: Part, settings: Settings) -> list[Sheet]:
    reader, sheets = _Reader(part.file, settings), []
    with ThreadPoolExecutor(1) as beside:
        unseen = beside.submit(_search(part, settings))
        book = CalamineWorkbook.from_filelike(io.BytesIO(part.content))
        for name in (each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
            try:
                sheets.append((name, book.get_sheet_by_name(name)))
            except WorksheetNotFound:
                message = (
                    f"The workbook lists the sheet {shown(name)}, but lacks it. Save or export it again."
                )
                raise unreadable(Place(file=part.file, sheet=name), "malformed_file", message) from None
    return [reader.sheet(name, read, unseen.result().get(name, Unseen())) for name, read in sheets]


def _search(part: Part, settings: Settings) -> Callable[[], dict[str, Unseen]]:
    if part.content.startswith(OLE):
        if _ENCRYPTED in part.content:
            message = "The workbook has a password. Save it without one."
            raise unreadable(Place(file=part.file), "malformed_file", message)
        # Imported late, since it would slow every other format.
        from schemas.files.workbooks import xls

        return partial(xls.unseen_in, part.content)
    package = opened(part, settings)
    names = package.namelist()
    return partial(
        (ods if "content.xml" in names else xlsb if xlsb.MAIN in names else xlsx).unseen_in, package
    )


class _Reader:
    def __init__(self, file: str, settings: Settings) -> None:
        self._file = file
        self._settings = settings
        self._rows = self._cells = 0

    def sheet(self, name: str, read: Any, unseen: Unseen) -> Sheet:
        sheet = Sheet(self._file, name)
        rows = self._filled_rows(sheet, read)
        for (row, column), digits in unseen.digits.items():
            value = _cell(rows, (row, column))
            if type(value) in (int, float) and value == int(value):
                rows[row][column] = Padded(int(value), f"{int(value):0{digits}}")
        for position, value in unseen.cells.items():
            self._put(sheet, rows, position, value)
        # A cell that is merged down over several rows holds for each of them.
        last = max(rows, default=0)
        for (top, left), (bottom, _) in [*(read.merged_cell_ranges or ()), *unseen.merged]:
            for row in filter(rows.__contains__, range(top + 1, min(bottom, last) + 1)):
                self._put(sheet, rows, (row, left), _cell(rows, (top, left)))
        order = sorted(rows)
        sheet.rows, sheet.lines = [rows[row] for row in order], [row + 1 for row in order]
        sheet.hidden_lines = [row + 1 for row in unseen.hidden_rows if row in rows]
        sheet.doubtful_zeros = [(row + 1, column) for row, column in unseen.doubtful_zeros]
        return sheet

    def _filled_rows(self, sheet: Sheet, read: Any) -> dict[int, list[Any]]:
        if read.start is None:
            return {}
        margin, width, rows = [""] * read.start[1], read.end[1] + 1, {}
        for at, row in enumerate(read.iter_rows()):
            if is_blank(row[0]) and (row.count("") == len(row) or all(map(is_blank, row))):
                continue
            rows[at] = margin + row if margin else row
            if width > CELLS_PER_ROW:
                # One far cell makes every row that long.
                while rows[at][-1] == "":
                    rows[at].pop()
                self._count(sheet, 0, len(rows[at]))
        self._count(sheet, len(rows), len(rows) * width * (width <= CELLS_PER_ROW))
        return rows

    def _put(self, sheet: Sheet, rows: dict[int, list[Any]], position: Position, value: Any) -> None:
        is_new = position[0] not in rows
        row = rows.setdefault(position[0], [])
        missing = max(0, position[1] + 1 - len(row))
        self._count(sheet, is_new, missing)
        row += [""] * missing
        row[position[1]] = value

    def _count(self, sheet: Sheet, rows: int, cells: int) -> None:
        self._rows, self._cells, most = self._rows + rows, self._cells + cells, self._settings.max_rows
        if self._rows > most + 200 or self._cells > CELLS_PER_ROW * (most + 200):
            message = f"A request may have {most:,} rows, of {CELLS_PER_ROW} cells on average."
            raise unreadable(sheet.place(), "too_many_rows", message, 413)


def _cell(rows: dict[int, list[Any]], position: Position) -> Any:
    row = rows.get(position[0], [])
    return row[position[1]] if position[1] < len(row) else ""


if __name__ == "__main__":
    serve_parent(read_workbook)
