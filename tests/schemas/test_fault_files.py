"""Ordinary files that are easy to misread, as the command line takes them."""

from pathlib import Path

import pytest

from lanewise.commands.inputs import parts_of
from schemas.columns.faults import RefusedError
from schemas.files.upload import read_upload
from schemas.settings import Settings
from tests.support.files import optimum

FOLDER = Path(__file__).with_name("faults")


def read(name, *chosen):
    (path,) = FOLDER.glob(f"*/{name}")
    return read_upload(parts_of([path], chosen), Settings())


def faults(name, *chosen):
    with pytest.raises(RefusedError) as refused:
        read(name, *chosen)
    return refused.value.faults.listed


@pytest.mark.parametrize(
    ("name", "value", "warning"),
    [
        ("line-break-in-id.xlsx", 900, None),
        ("strict-open-xml.xlsx", 900, None),
        ("broken-print-titles.xlsx", 900, None),
        ("empty-fill.xlsx", 900, None),
        ("sense-in-comment.mps", 26, None),
        ("sense-on-one-line.mps", 26, None),
        ("second-objective-named.mps", 50, None),
        ("column-called-name.mps", 40, None),
        ("binary-with-bound.lp", 15, None),
        ("integer-without-bound.mps", 6, "sense_assumed"),
        ("matrix-lanes", 800, "names_taken"),
        ("currency-text", 800, "site_without_lanes"),
        ("sap-list", 800, None),
        ("ignore-drops-cost", 800, "names_taken"),
        ("total-row", 800, "total_row"),
        ("column-per-week", 420, "names_taken"),
        ("header-faults-one-at-a-time", 200, "names_taken"),
        ("scenarios-table", 880, None),
        ("status-potential", 801, "word_taken"),
        ("ods-called-damaged", 200, None),
        ("zip-called-damaged", 800, None),
        ("partial-sites", 600, "unlisted_sites"),
    ],
)
def test_a_sound_file_gives_its_value_without_a_doubt(name, value, warning):
    request, body, _ = read(name, "strict=true")
    assert optimum(body) == value
    assert [each["code"] for each in request.warnings[:1]] == [warning] * bool(warning)


@pytest.mark.parametrize(
    ("name", "value", "cell", "words"),
    [
        ("misspelt-integer.lp", 26, None, '"xx"'),
        ("tiny-coefficient.lp", 1, None, "taken as 0"),
        ("blank-lane-cost", 0, "C4", "counts as 0"),
        ("pivot-blank-period", 2880, "A3", '"W1", fill the column down'),
        ("periods-out-of-order", 300, "A3", "order of time"),
        ("second-table-below", 1520, "A6", "header comes again"),
        ("thousands-dot-comma-csv", 602.4, "B2", "files.decimal"),
    ],
)
def test_a_doubtful_file_runs_with_a_doubt_and_is_refused_if_strict(name, value, cell, words):
    request, body, _ = read(name)
    (doubt,) = (warning for warning in request.warnings if warning.get("doubt"))
    assert (optimum(body), doubt.get("cell"), words in doubt["message"]) == (value, cell, True)
    assert faults(name, "strict=true") == [doubt]


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [
        ("formula-never-calculated.xlsx", "D3", "never been calculated"),
        ("sheet-part-missing.xlsx", None, 'lists the sheet "supplies", but lacks it'),
        ("mixed-date-message", "B3", "mix day-first and month-first"),
        ("problem-required", None, 'The sheets are "Sheet1". The tables are `periods`'),
    ],
)
def test_a_refusal_names_the_cause(name, cell, words):
    (fault,) = faults(name, "files.extra_sheets=ignore")
    assert (fault.get("cell"), words in fault["message"]) == (cell, True)


def test_no_far_name_is_suggested_and_no_number_is_to_be_ignored_unseen():
    found = faults("wild-suggestions")
    assert [fault["cell"] for fault in found] == ["C1", "D1", "E1", "F1"]
    assert not any("Did you mean" in f["message"] or "extra_columns" in f["message"] for f in found)


def test_each_table_may_be_a_workbook():
    tables = read("workbook-per-table").request.problem
    assert (len(tables["demands"]), len(tables["lanes"])) == (1, 1)
