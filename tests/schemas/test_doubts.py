"""Each kind of doubt, and the sound input next to it that raises none."""

import pytest

from tests.support.files import doubts, refusal, upload, workbook

SOUND = {
    "supplies": "site\nA\n",
    "demands": "site,quantity\nX,100\n",
    "lanes": "origin,destination,unit_cost\nA,X,2\nA,Y,3\n",
}
WEEKS = {"periods": "id\nW1\nW2\n"}


def orders(*quantities):
    return {
        "demands": "site,quantity\n" + "".join(f"{'XY'[at % 2]},{q}\n" for at, q in enumerate(quantities))
    }


@pytest.mark.parametrize(
    ("changed", "code", "cell"),
    [
        ({"supplies": "site,unit_cost\nA,\nB,4\n"}, "blank_among_values", "B2"),
        ({"lanes": "origin,destination,unit_co2\nA,X,2\nA,Y,\n"}, "blank_among_values", "C3"),
        ({"supplies": "site,max_quantity\nA,5\nB,6\nC,\nD,7\nE,8\n"}, "blank_among_values", "B4"),
        ({"sites": "id,status,fixed_cost\nA,candidate,5\nX,,\nY,candidate,\n"}, "blank_among_values", "C4"),
        (orders(120, 90, 150_000, 200), "out_of_scale", "B4"),
        (orders(1200, 900, 1.5, 2000), "out_of_scale", "B4"),
        (orders(10, 20, 10, 20), "repeated_block", "A4"),
        (orders(5, 10, 20, 30, 7, 10, 20, 30), "repeated_block", "A7"),
        ({"demands": "site,quantity\nX,1\nY,2\n\nX,3\nY,4\n"}, "repeated_block", "A5"),
        (
            WEEKS | {"demands": "site,period,quantity\nX,W1,1\nY,,2\nX,W2,3\nY,,4\n"},
            "label_not_filled_down",
            "B3",
        ),
        ({"demands": "site,quantity\nX,100\nY,200\nTotal,350\n"}, "total_row", "A4"),
        (orders("1.200", 300) | {"supplies": "site,unit_cost\nA,2.5\n"}, "thousands_or_decimal", "B2"),
        ({"lanes": "origin,destination,unit_cost\nA,X,$2\nA,Y,€3\n"}, "mixed_units", "C3"),
        (
            {"supplies": "site,Capacity (kg)\nA,500\n", "demands": "site,Demand (t)\nX,1\n"},
            "mixed_units",
            "B1",
        ),
        ({"sites": "id,Fixed cost (k€)\nA,5\nY,1\n"}, "mixed_units", "B1"),
        ({"lanes": "From,X,Y\nA,0,3\n"}, "zero_among_prices", "B2"),
        (
            {"lanes": "origin,destination,Rate\nA,X,2\n", "files.extra_columns": "ignore"},
            "ignored_column",
            "C1",
        ),
        ({"files.tables.Orders": "demands"}, "unused_mapping", None),
        ({"demands": "site,quantity\nx,100\n"}, "ids_differ_in_case", "B2"),
    ],
)
def test_a_doubt_names_its_cell(changed, code, cell):
    assert doubts(SOUND | changed) == [(code, cell)]
    assert [fault["code"] for fault in refusal(SOUND | changed | {"strict": "yes"}).faults.listed] == [code]


@pytest.mark.parametrize(
    "changed",
    [
        {"lanes": "origin,destination,unit_cost\nA,X,2\nA,Y,0\n"},
        {"lanes": "origin,destination,unit_cost,fixed_cost\nA,X,2,\nA,Y,,90\n"},
        {"sites": "id,fixed_cost\nA,5\nX,\nY,\n"},
        {"supplies": "site,max_quantity\nA,50\nB,60\nC,999999\nD,70\n"},
        orders(1, 30, 1000, 40_000, 2_000_000),
        orders(10, 20, 10, 30),
        {"demands": "site,quantity\nX,1\nsite,quantity\nY,2\n"},
        WEEKS | {"demands": "site,period,quantity\nX,W1,1\nX,W2,3\nY,,4\n"},
        orders("1.200", "2.5"),
        orders("1.200", 300) | {"files.decimal": "."},
        {"supplies": "site,Capacity (tonnes),Cost ($/t)\nA,500,1\n", "demands": "site,Demand (t)\nX,1\n"},
    ],
)
def test_sound_input_raises_none(changed):
    assert doubts(SOUND | changed) == []


@pytest.mark.parametrize(
    ("periods", "is_in_order"),
    [
        ("W1 W2 W10", True),
        ("W1 W10 W2", False),
        ("W51 W52 W1", True),
        ("Nov Dec Jan", True),
        ("April February March", False),
        ("52/2026 01/2027", True),
        ("01.02.2027 15.01.2027", False),
        ("01/25/2027 02/01/2027", True),
        ("25.01.2027 01.02.2027", True),
        ("2027-02 2026-11", False),
        ("spring autumn", True),
    ],
)
def test_periods_whose_names_tell_of_another_order_are_doubted(periods, is_in_order):
    found = doubts(SOUND | {"periods": "id\n" + periods.replace(" ", "\n")})
    assert [code for code, _ in found] == ["periods_out_of_order"] * (not is_in_order)


def test_hidden_rows_and_formulas_that_may_be_stale_are_doubted():
    def hidden(book, sheet, line, column):
        sheet.write_formula(line, column, "=5", None, 5)
        sheet.set_row(line, options={"hidden": True})

    def stale(book, sheet, line, column):
        sheet.write_formula(line, column, "=7")

    book = workbook({"demands": [["site", "quantity"], ["X", hidden], ["Y", stale]]})
    assert doubts(SOUND | {"demands": book}) == [("hidden_rows", "A2"), ("formula_not_calculated", "B3")]


def test_no_flood_of_warnings_hides_a_doubt():
    idle = "site,unit_cost\nA,\n" + "".join(f"S{at},1\n" for at in range(150))
    warnings = upload(SOUND | {"supplies": idle})[0].warnings
    assert (warnings[0]["code"], len(warnings), warnings[-1]["code"]) == (
        "blank_among_values",
        100,
        "more_warnings",
    )
