"""Saves a request as people do: as CSV files, or as a workbook."""

import csv
import datetime
import io
import json
import re
import zipfile

import pytest
import xlsxwriter

from lanewise.parts import Part
from schemas.columns.faults import RefusedError
from schemas.files.upload import read_upload
from schemas.settings import Settings
from tests.support.solving import plan

CORNERS = {
    2: ("low", "high"),
    3: ("low", "likely", "high"),
    4: ("low", "likely_low", "likely_high", "high"),
}


def as_parts(parts):
    """From {name: bytes or text}."""
    return [Part(name, c if isinstance(c, bytes) else c.encode(), f"{name}.csv") for name, c in parts.items()]


def upload(parts, **settings):
    """The request, and its JSON."""
    request, body, _ = read_upload(as_parts(parts), Settings(**settings))
    return request, json.loads(body)


def grids(document, corner_columns=False):
    for name, rows in document["problem"].items():
        if name != "type":
            rows = [{"id": row} if name == "periods" else row for row in rows]
            rows = [dict(_spread(row)) for row in rows] if corner_columns else rows
            header = list(dict.fromkeys(column for row in rows for column in row))
            yield name, header, [[row.get(column) for column in header] for row in rows]


def _spread(row):
    for column, cell in row.items():
        if isinstance(cell, list):
            yield from zip((f"{column}_{corner}" for corner in CORNERS[len(cell)]), cell, strict=True)
        else:
            yield column, cell


def as_text(cell, number=str, true="true"):
    if isinstance(cell, list):
        return f"({'; '.join(map(number, cell))})"
    if isinstance(cell, dict):
        return json.dumps(cell)
    if isinstance(cell, bool):
        return true if cell else "no"
    return number(cell) if isinstance(cell, int | float) else cell or ""


def beside_problem(document):
    return {key: value for key, value in document.items() if key != "problem"}


def as_csv(
    document,
    encoding="utf-8",
    delimiter=",",
    newline="\n",
    number=str,
    true="true",
    heading=str,
    corner_columns=False,
    first_line="",
    layout=lambda rows: rows,
):
    parts = {"request": json.dumps(beside_problem(document))}
    for name, header, rows in grids(document, corner_columns):
        text = io.StringIO(first_line + newline * bool(first_line), newline="")
        text.seek(0, io.SEEK_END)
        lines = [list(map(heading, header)), *([as_text(cell, number, true) for cell in row] for row in rows)]
        csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(layout(lines))
        parts[name] = text.getvalue().encode(encoding)
    return parts


def workbook(sheets):
    """A cell that is a function writes itself."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(
        file, {"default_date_format": "dd.mm.yyyy", "strings_to_formulas": False}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if callable(cell):
                        cell(book, sheet, line, column)
                    elif cell is not None:
                        sheet.write(line, column, cell)
    return file.getvalue()


def _settings(section, path=""):
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _settings(value, f"{path}{key}.")
        elif isinstance(value, list):
            yield [path + key, *([json.dumps(value)] if isinstance(value[0], dict) else value)]
        else:
            yield [path + key, value]


def as_workbook(
    document, cell=lambda value: value, heading=str, corner_columns=False, layout=lambda rows: rows
):
    sheets = {"Settings": [["Setting", "Value"], *_settings(beside_problem(document))]}
    for name, header, rows in grids(document, corner_columns):
        cells = [[cell(as_text(c) if isinstance(c, list | dict) else c) for c in row] for row in rows]
        sheets[heading(name)] = layout([list(map(heading, header)), *cells])
    return {"workbook": workbook(sheets)}


def as_excel_would(cell):
    if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return datetime.date.fromisoformat(cell)
    if isinstance(cell, str) and re.fullmatch(r"0\d+", cell):
        shown = {"num_format": "0" * len(cell)}
        return lambda book, sheet, *at: sheet.write_number(*at, int(cell), book.add_format(shown))
    return int(cell) if isinstance(cell, str) and cell.isdecimal() else cell


def optimum(document):
    """The first objective's value. `document` may be JSON."""
    document = json.loads(document) if isinstance(document, bytes) else document
    return next(iter(plan(document)["metrics"].values()))


def refusal(parts, **settings):
    with pytest.raises(RefusedError) as refused:
        upload(parts, **settings)
    return refused.value


def doubts(parts):
    return [(w["code"], w.get("cell")) for w in upload(parts)[0].warnings if w.get("doubt")]


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return file.getvalue()
