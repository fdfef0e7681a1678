"""Nothing in a file is silently misread, and no file harms the reader."""

import gzip
import io
import json
import zipfile

import pytest

from tests.support.files import refusal, upload, workbook
from tests.support.solving import plan

SUPPLY = {"supplies": "site\nmine\n", "lanes": "origin,destination\nmine,mill\n"}
MPS = """NAME          SMALL
OBJSENSE
    MAX
ROWS
 N  gain
 L  room
COLUMNS
    M1        'MARKER'                 'INTORG'
    x         gain                 3   room                 2
    M2        'MARKER'                 'INTEND'
    y         gain                -1   room                 1
RHS
    RHS       room                 9   gain               -10
RANGES
    RNG       room               0.5
BOUNDS
 UP BND       x                   10
ENDATA
"""
LP = "Maximize\n gain: 3 x - y + 10\nSubject To\n a: 2 x + y <= 9\n b: 2 x + y >= 8.5\nGeneral\n x\nEnd\n"


def quantities(demands, **more):
    return [row["quantity"] for row in upload(SUPPLY | {"demands": demands} | more)[1]["problem"]["demands"]]


@pytest.mark.parametrize(
    ("demands", "code", "cell", "advice"),
    [
        ('site,quantity\nmill,"1,234"', "ambiguous_number", "B2", "files.decimal"),
        ("site;quantity\nmill;5\nmill;1.234", "ambiguous_number", "B3", "files.decimal"),
        ("site;quantity\nmill;1,5\nmill;2,5\nmill;3.5", "mixed_decimal_marks", "B4", "files.decimal"),
        ('site,quantity\nmill,"(1,5)"', "ambiguous_number", "B2", "(20; 31; 36)"),
        ("site,quantity\nmill,1,5", "malformed_csv", "C2", "more cells"),
        ('site,quantity\n"mill,1\nmill,2', "malformed_csv", "A2", "quotation mark"),
        ("site,quantity\nmill,12 kg", "not_a_number", "B2", "12 kg"),
        ("Title\n\nsite,quantity\nmill,-4", "out_of_range", "B4", "at least 0"),
        ("site,quantity,Quantity\nmill,1,2", "repeated_key", "C1", "twice"),
        ("site,quantity,Changed by\nmill,1,ab", "unknown_column", "C1", "files.extra_columns"),
        ("site,quantity_low,quantity_likely\nmill,1,2", "bad_fuzzy_number", "B2", "quantity_high"),
        ("site,quantity\n1.23457E+11,1", "rounded_id", "A2", "as text"),
        ("quantity\n1", "required", "A1", "`site`"),
    ],
)
def test_a_fault_names_its_cell_and_its_remedy(demands, code, cell, advice):
    (fault,) = refusal(SUPPLY | {"demands": demands}).faults.listed
    assert (fault["code"], fault["file"], fault["cell"]) == (code, "demands.csv", cell)
    assert advice in fault["message"]


def test_another_number_or_the_option_settles_a_separator():
    assert quantities("site;quantity\nmill;1,234\nmill;0,5") == [1.234, 0.5]
    assert quantities("site;quantity\nmill;1,234\nmill;0.5") == [1234, 0.5]
    assert quantities("site;quantity\nmill;1,234", **{"files.decimal": "."}) == [1234]
    assert quantities("site,quantity\nmill,1.234") == [1.234]


def test_extra_columns_can_be_ignored_with_a_warning():
    options = json.dumps({"files": {"extra_columns": "ignore"}})
    request, document = upload(SUPPLY | {"demands": "site,quantity,by\nmill,1,ab", "request": options})
    assert [(w["code"], w["cell"]) for w in request.warnings[:1]] == [("ignored_column", "C1")]
    assert document.keys() == {"problem"}


def test_rows_that_clash_are_named_by_their_lines():
    (fault,) = refusal({"lanes": "origin,destination\na,b\n\na,b\n"}).faults.listed
    assert fault["message"].startswith("Row 4 and row 2 ")


def test_a_date_in_another_form_is_its_period_unless_it_could_be_two():
    parts = SUPPLY | {"periods": "id\n2027-01-02\n2027-02-01\n2027-02-15"}
    demands = "site,quantity,period\nmill,1,01.02.2027\n"
    assert refusal(parts | {"demands": demands}).faults.listed[0]["code"] == "ambiguous_date"
    for more in (
        {"demands": demands, "files.dates": "day_first"},
        {"demands": demands + "mill,1,15.02.2027"},
    ):
        assert upload(parts | more)[1]["problem"]["demands"][0]["period"] == "2027-02-01"


def test_a_workbook_gives_back_zeros_and_fills_merged_cells():
    def padded(book, sheet, *at):
        sheet.write_number(*at, 42, book.add_format({"num_format": "0000"}))

    def merged(book, sheet, line, column):
        sheet.merge_range(line, column, line + 1, column, "007")

    lanes = [["origin", "destination"], [merged, padded], [None, "b"]]
    request, document = upload({"workbook": workbook({"supplies": [["site"], [7]], "lanes": lanes})})
    assert document["problem"]["supplies"] == [{"site": "007"}]
    assert [tuple(lane.values()) for lane in document["problem"]["lanes"]] == [("007", "0042"), ("007", "b")]
    assert [(w["code"], w["sheet"], w["cell"]) for w in request.warnings[:1]] == [
        ("id_respelled", "supplies", "A2")
    ]


@pytest.mark.parametrize("stored", ["", "#N/A"])
def test_a_formula_without_a_value_is_no_empty_cell(stored):
    def formula(book, sheet, *at):
        sheet.write_formula(*at, "=Z9", None, stored)

    sheets = {"Lanes": [["origin", "destination", "unit_cost"], ["a", "b", formula]], "Misc": [["hello"]]}
    faults = refusal({"workbook": workbook(sheets)}).faults.listed
    assert [(f["code"], f["sheet"], f.get("cell")) for f in faults] == [
        ("unknown_sheet", "Misc", None),
        ("unreadable_cell", "Lanes", "C2"),
    ]


def test_settings_come_from_a_sheet_and_give_way_to_the_request():
    sheets = {
        "settings": [
            ["Alpha", "0,7; 0,9"],
            ["method", "Epsilon constraint"],
            ["objectives", "cost; co2"],
            ["gap", 0],
        ],
        "limits": [["metric", "max"], ["co2", 5]],
        "lanes": [["origin", "destination"], ["a", "b"]],
    }
    request, _ = upload(
        {"workbook": workbook(sheets), "request": '{"solver": {"gap": 0.5}}', "method.points": "3"}
    )
    assert (request.uncertainty.alpha, request.method.points, request.gap) == ([0.7, 0.9], 3, 0.5)
    assert ([objective.metric for objective in request.objectives], request.limits[0].max) == (
        ["cost", "co2"],
        5,
    )
    sheets["settings"].append(["time limit", -1])
    (fault,) = refusal({"workbook": workbook(sheets)}).faults.listed
    assert (fault["pointer"], fault["sheet"], fault["cell"]) == ("/solver/time_limit", "settings", "B5")


@pytest.mark.parametrize(
    "model",
    [MPS, "\r\n".join(" " * line.startswith(" ") + " ".join(line.split()) for line in MPS.split("\n")), LP],
    ids=["fixed", "free", "lp"],
)
def test_a_model_file_keeps_its_sense_range_constant_and_whole_numbers(model):
    assert plan(upload({"model": gzip.compress(model.encode(), mtime=0)})[1])["metrics"] == {
        "objective": 21.5
    }


@pytest.mark.parametrize(
    "model",
    [
        MPS[:300],
        MPS.replace("-1   room", "-1   ruum"),
        MPS.replace(" 3 ", "3x "),
        MPS.replace("BND       x", "BND       z"),
        LP.replace("<=", "<<>"),
        LP.replace("End", ""),
        LP.replace("- y", "+ [ y ^ 2 ] / 2"),
        "End",
        bytes(range(256)),
    ],
    ids=range(9),
)
def test_a_damaged_model_is_refused(model):
    assert refusal({"model": model}).status == 422


def repacked(name, change):
    source = zipfile.ZipFile(io.BytesIO(workbook({"lanes": [["origin", "destination"], ["a", "b"]]})))
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for member in source.namelist():
            packed.writestr(member, change(source.read(member)) if name in member else source.read(member))
    return {"workbook": file.getvalue()}


def rows(xml):
    return repacked("sheet1", lambda sheet: sheet.replace(b"</sheetData>", xml + b"</sheetData>"))


@pytest.mark.parametrize(
    ("make", "status"),
    [
        (lambda: rows(b" " * 2**24), 413),
        (lambda: rows(b"<row><c><v>1</v></c></row>" * 5000), 413),
        (lambda: rows(b"".join(b'<row><c r="XFD%d"><v>1</v></c></row>' % at for at in range(3, 99))), 413),
        (lambda: rows(b'<row><c r="XFD9999"><v>1</v></c></row>'), 413),
        (lambda: rows(b"<row"), 422),
        (lambda: {"workbook": rows(b"")["workbook"][:-40]}, 422),
        (lambda: {"lanes": gzip.compress(b"\n" * 2**24)}, 413),
        (lambda: {"lanes": "origin,destination\n" + "a,b\n" * 2000}, 413),
        (lambda: {"lanes": "," * 2**22}, 413),
    ],
    ids=["unpacked", "rows", "far cells", "memory", "bad XML", "cut short", "gzip", "lines", "commas"],
)
def test_the_limits_hold_for_what_a_file_unpacks_to(make, status):
    limits = {"max_body_bytes": 2**23, "max_rows": 1000, "max_read_memory_mb": 200, "max_read_seconds": 30}
    assert refusal(make(), **limits).status == status


def test_a_reader_that_takes_too_long_is_stopped():
    assert "longer than" in str(refusal(rows(b""), max_read_seconds=0.001))
