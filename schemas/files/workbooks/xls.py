"""Errors, leading zeros and hidden rows in an .xls file."""

import io

import xlrd

from schemas.files.workbooks.unseen import PADDING, Unseen, error


def unseen_in(content: bytes) -> dict[str, Unseen]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = [getattr(book.format_map.get(style.format_key), "format_str", "") for style in book.xf_list]
    digits = {style: len(code) for style, code in enumerate(codes) if PADDING.fullmatch(code or "")}
    found = {}
    for sheet in book.sheets():
        hidden = [row for row, about in sheet.rowinfo_map.items() if about.hidden]
        found[sheet.name] = unseen = Unseen(hidden_rows=hidden)
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    unseen.cells[row, column] = error(cell.value)
                elif cell.xf_index in digits:
                    unseen.digits[row, column] = digits[cell.xf_index]
    return found
