"""Errors, formulas, leading zeros, merged cells and hidden rows in an .ods file."""

from xml.etree import ElementTree
from zipfile import ZipFile

from schemas.files.workbooks.unseen import NEVER_CALCULATED, Position, Unseen, error

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def unseen_in(package: ZipFile) -> dict[str, Unseen]:
    found, unseen, row = {}, Unseen(), 0
    with package.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                _note_row(element, rows, unseen)
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")], unseen, row = unseen, Unseen(), 0
    return found


def _note_row(element: ElementTree.Element, rows: range, unseen: Unseen) -> None:
    if element.get(f"{_TABLE}visibility", "visible") != "visible":
        unseen.hidden_rows += rows[:1000]
    column = 0
    for cell in element:
        columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if len(cell) or cell.get(f"{_TABLE}formula"):
            for position in ((row, column) for row in rows for column in columns):
                _note_cell(cell, position, unseen)
        column = columns.stop


def _note_cell(cell: ElementTree.Element, position: Position, unseen: Unseen) -> None:
    text = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
    kind, is_formula = cell.get(f"{_OFFICE}value-type"), bool(cell.get(f"{_TABLE}formula"))
    if cell.get(f"{_CALC}value-type") == "error" or (is_formula and text.startswith(("#", "Err:"))):
        unseen.cells[position] = error(text)
    elif kind is None and is_formula and not len(cell):
        unseen.cells[position] = NEVER_CALCULATED
    elif kind is None and text:
        unseen.cells[position] = text
    elif kind == "float" and text.isdecimal() and len(text) > 1 and text[0] == "0":
        unseen.digits[position] = len(text)
    if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
        unseen.merged.append((position, (position[0] + span - 1, position[1])))
