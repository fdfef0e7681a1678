"""Writes {sheet: rows} in the formats other than .xlsx. A cell is text, a number, None or one of these."""

import io
import struct
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlwt

from tests.support.files import zipped

ERROR = object()


class Zeros(NamedTuple):
    """Shown with four digits."""

    number: int


class Merged(NamedTuple):
    """With the cell beneath."""

    text: str


def _cells(rows):
    return ((at, column, cell) for at, row in enumerate(rows) for column, cell in enumerate(row))


def xls(sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, cell in _cells(rows):
            if cell is ERROR:
                sheet.row(row).set_cell_error(column, 42)
            elif isinstance(cell, Zeros):
                sheet.write(row, column, cell.number, xlwt.easyxf(num_format_str="0000"))
            elif isinstance(cell, Merged):
                sheet.write_merge(row, row + 1, column, column, cell.text)
            elif cell is not None:
                sheet.write(row, column, cell)
    book.save(file)
    return file.getvalue()


def _ods_cell(cell):
    number = 'office:value-type="float" office:value="{}"'
    if cell is ERROR:
        about, text = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""', "#N/A"
    elif isinstance(cell, Zeros):
        about, text = number.format(cell.number), f"{cell.number:04}"
    elif isinstance(cell, Merged):
        about, text = 'office:value-type="string" table:number-rows-spanned="2"', cell.text
    elif cell is None:
        return "<table:covered-table-cell/>"
    else:
        about, text = (
            'office:value-type="string"' if isinstance(cell, str) else number.format(cell),
            str(cell),
        )
    return f"<table:table-cell {about}><text:p>{escape(text)}</text:p></table:table-cell>"


def ods(sheets):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    gap = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    tables = "".join(
        f'<table:table table:name="{name}">{gap}'
        + "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def _record(kind, content=b""):
    def short(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return short(kind) + short(len(content)) + content


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _xlsb_sheet(rows):
    records, merged = [], []
    for row, column, cell in _cells(rows):
        start = struct.pack("<II", column, isinstance(cell, Zeros))
        records += [_record(0, struct.pack("<I13x", row))] * (column == 0)
        if isinstance(cell, Merged):
            merged.append(_record(176, struct.pack("<4I", row, row + 1, column, column)))
        cell = cell[0] if isinstance(cell, tuple) else cell
        if cell is ERROR:
            records.append(_record(3, start + bytes([42])))
        elif cell is not None:
            records.append(
                _record(6, start + _wide(cell))
                if isinstance(cell, str)
                else _record(5, start + struct.pack("<d", cell))
            )
    size = _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    return b"".join([_record(129), size, _record(145), *records, _record(146), *merged, _record(130)])


def xlsb(sheets):
    listed = [
        _record(156, struct.pack("<II", 0, at + 1) + _wide(f"r{at}") + _wide(name))
        for at, name in enumerate(sheets)
    ]
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
    links = "".join(
        f'<Relationship Id="r{at}" Type="{kind}" Target="worksheets/{at}.bin"/>' for at in range(len(sheets))
    )
    styles = [
        _record(615, struct.pack("<I", 1)),
        _record(44, struct.pack("<H", 164) + _wide("0000")),
        _record(616),
    ]
    styles += [
        _record(617, struct.pack("<I", 2)),
        *(_record(47, struct.pack("<HH12x", 0, n)) for n in (0, 164)),
    ]
    return zipped(
        {
            "xl/workbook.bin": b"".join(
                [_record(131), _record(143), *listed, _record(144), _record(157, bytes(26)), _record(132)]
            ),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            "xl/styles.bin": b"".join([*styles, _record(618)]),
        }
        | {f"xl/worksheets/{at}.bin": _xlsb_sheet(rows) for at, rows in enumerate(sheets.values())}
    )
