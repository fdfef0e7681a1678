"""Errors, leading zeros, merged cells and hidden rows in an .xlsb file, as [MS-XLSB] has them."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from schemas.files.workbooks.unseen import PADDING, Unseen, error, member, related

MAIN = "xl/workbook.bin"
_ROW, _FORMAT, _STYLE, _SHEET, _MERGED, _CELL_STYLES = 0, 44, 47, 156, 176, 617
_ERRORS = (3, 11)
_NUMBERS = (2, 5, 9)
_HIDDEN = 0x10


def unseen_in(package: ZipFile) -> dict[str, Unseen]:
    parts, styles, found = related(package, MAIN), _padding_styles(member(package, "xl/styles.bin")), {}
    for kind, record in _records(member(package, MAIN)):
        if kind == _SHEET:
            reference = _text(record, 8)
            name = _text(record, 12 + 2 * len(reference))
            found[name] = _unseen(member(package, parts.get(reference, "")), styles)
    return found


def _unseen(content: bytes, styles: dict[int, int]) -> Unseen:
    unseen, row = Unseen(), 0
    for kind, record in _records(content):
        if kind == _ROW:
            row = _whole(record[:4])
            unseen.hidden_rows += [row] * bool(record[11] & _HIDDEN)
        elif kind in _ERRORS:
            unseen.cells[row, _whole(record[:4])] = error(record[8])
        elif kind in _NUMBERS and _whole(record[4:7]) in styles:
            unseen.digits[row, _whole(record[:4])] = styles[_whole(record[4:7])]
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            unseen.merged.append(((top, left), (bottom, right)))
    return unseen


def _padding_styles(content: bytes) -> dict[int, int]:
    digits, formats = {}, []
    for kind, record in _records(content):
        if kind == _FORMAT and PADDING.fullmatch(code := _text(record, 2)):
            digits[_whole(record[:2])] = len(code)
        elif kind == _STYLE:
            formats.append(_whole(record[2:4]))
        elif kind == _CELL_STYLES:
            formats = []
    return {at: digits[number] for at, number in enumerate(formats) if number in digits}


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(content):
        kind, at = _short_number(content, at)
        size, at = _short_number(content, at)
        yield kind, content[at : at + size]
        at += size


def _short_number(content: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, of which the eighth says that more follow."""
    number = 0
    for shift in range(0, 28, 7):
        number, at = number | (content[at] & 0x7F) << shift, at + 1
        if content[at - 1] < 0x80:
            break
    return number, at


def _whole(content: bytes) -> int:
    return int.from_bytes(content, "little")


def _text(record: bytes, at: int) -> str:
    return record[at + 4 : at + 4 + 2 * _whole(record[at : at + 4])].decode("utf-16-le", "replace")
