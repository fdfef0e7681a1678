"""Each example, however it is saved, is the same request. The same request gives the same result."""

import gzip
import json

import pytest

from tests.support import generate
from tests.support.files import as_csv, as_excel_would, as_text, as_workbook, upload
from tests.support.solving import ROOT, example

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.json"))


def digits(zero, decimal):
    table = str.maketrans("0123456789.", "".join(chr(zero + n) for n in range(10)) + decimal)
    return lambda number: str(number).translate(table)


def grouped(group, decimal):
    return lambda number: f"{float(number):,}".translate(str.maketrans(",.", group + decimal))


def untidy(rows):
    """Titles above, an empty column in front and one behind, and empty rows between."""
    header, *body = ([None, *row, None] for row in rows)
    blank = [None] * len(header)
    return [
        ["Export of 5 January"],
        [None, "Plant 1000"],
        blank,
        header,
        *(r for row in body for r in (row, blank)),
    ]


def formula(cell):
    if cell is None:
        return None
    return lambda book, sheet, *at: sheet.write_formula(*at, "=INDEX(Z1:Z9,1)", None, cell)


CSV_FORMS = {
    "clean": {},
    "byte-order mark": {"encoding": "utf-8-sig"},
    "UTF-16": {"encoding": "utf-16", "delimiter": "\t", "newline": "\r\n"},
    "UTF-16 without a mark": {"encoding": "utf-16-be"},
    "Windows code page": {"encoding": "cp1252"},
    "semicolons": {"delimiter": ";"},
    "sep line": {"delimiter": "|", "first_line": "sep=|"},
    "decimal commas": {"delimiter": ";", "number": lambda n: str(n).replace(".", ",")},
    "thousands points": {"delimiter": ";", "number": grouped(".", ",")},
    "thousands commas": {"number": grouped(",", ".")},
    "thousands spaces": {"delimiter": ";", "number": grouped("\u202f", ",")},
    "thousands apostrophes": {"delimiter": ";", "number": grouped("'", ".")},
    "trailing minus": {"number": lambda n: f"{abs(n)}{'-' * (n < 0)}"},
    "Persian digits": {"number": digits(0x6F0, "\u066b")},
    "Arabic digits": {"number": digits(0x660, ".")},
    "headers in capitals": {"heading": lambda name: f" {name.replace('_', ' ').upper()} "},
    "headers in camel case": {"heading": lambda name: name.title().replace("_", "")},
    "titles and gaps": {"layout": untidy},
    "old Mac line ends": {"newline": "\r"},
    "X for true": {"true": "X"},
    "yes for true": {"true": "Yes"},
    "1 for true": {"true": "1"},
    "a column for each corner": {"corner_columns": True},
}
WORKBOOK_FORMS = {
    "clean": {},
    "untidy": {
        "layout": untidy,
        "heading": lambda name: name.replace("_", " ").title(),
        "corner_columns": True,
    },
    "formulas": {"cell": formula},
    "numbers as text": {"cell": lambda cell: as_text(cell, grouped(".", ",")) or None},
    "ids as numbers and dates": {"cell": as_excel_would},
}


def awkward():
    """It has what the examples lack."""
    problem = {
        "type": "network",
        "periods": ["2027-01-04", "2027-02-01"],
        "metrics": [{"id": "water use"}],
        "sites": [
            {"id": "Zürich, Süd", "single_source": True},
            {"id": "1000", "longitude": -3.25},
            {"id": "NA"},
        ],
        "supplies": [
            {"site": "1000", "unit_water use": [1.5, 2, 3, 4]},
            {"site": "NA", "unit_cost": -1234.5},
        ],
        "demands": [{"site": "Zürich, Süd", "period": "2027-02-01", "quantity": [1200, 1234567.25]}],
        "lanes": [{"origin": name, "destination": "Zürich, Süd", "mode": 'a "b"'} for name in ("1000", "NA")],
    }
    return {"problem": problem, "labels": {"company": "1000"}, "uncertainty": {"alpha": [0.25, 0.5]}}


def requests():
    return [awkward(), generate.knapsack(1, 2), *map(example, EXAMPLES)]


@pytest.mark.parametrize("form", CSV_FORMS)
def test_csv_files_are_the_same_request(form):
    for document in requests():
        assert upload(as_csv(document, **CSV_FORMS[form]))[1] == document


@pytest.mark.parametrize("form", WORKBOOK_FORMS)
def test_a_workbook_is_the_same_request(form):
    for document in requests():
        # A workbook holds 15 digits.
        document = json.loads(json.dumps(document), parse_float=lambda text: float(f"{float(text):.15g}"))
        assert upload(as_workbook(document, **WORKBOOK_FORMS[form]))[1] == document


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_json_is_the_same_request(encoding):
    text = json.dumps(awkward(), ensure_ascii=False)
    assert upload({"request": gzip.compress(text.encode(encoding))})[1] == awkward()


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["São Paulo", "Århus"]),
        ("cp1250", ["Łódź", "Plzeň"]),
        ("cp1254", ["Eskişehir", "Muğla"]),
        ("cp1251", ["Новосибирск", "Екатеринбург"]),
        ("cp1256", ["فولاد مباركه", "بندر امام"]),
        ("cp1253", ["Θεσσαλονίκη", "Πειραιάς"]),
    ],
)
def test_a_code_page_is_told_from_its_words_and_named_in_a_warning(page, names):
    request, document = upload({"lanes": f"origin,destination\n{','.join(names)}\n".encode(page)})
    assert list(document["problem"]["lanes"][0].values()) == names
    assert (request.warnings[0]["code"], page in request.warnings[0]["message"]) == ("encoding_assumed", True)
