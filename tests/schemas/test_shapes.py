"""Matrices, totals, printed lists and a planner's own words give the plan that the plain tables give."""

import json

import pytest

from schemas.columns.faults import RefusedError
from schemas.files.upload import read_upload
from schemas.settings import Settings
from tests.support.files import as_parts, doubts, optimum, refusal, upload, workbook, zipped

SUPPLIES = "site,max_quantity\nA,150\nB,500\n"
DEMANDS = "site,quantity\nX,100\nY,200\n"
LANES = "origin,destination,unit_cost\nA,X,2\nA,Y,3\nB,X,7\nB,Y,5\n"
PLAIN = {"supplies": SUPPLIES, "demands": DEMANDS, "lanes": LANES}
ENDS = {"supplies": SUPPLIES, "demands": DEMANDS}
COST = 100 * 2 + 50 * 3 + 150 * 5
FREIGHT = "From,X,Y\nA,2,3\nB,7,5\n"

SHAPES = {
    "customers down the side": ENDS | {"lanes": ",A,B\nX,2,7\nY,3,5\n"},
    "From/To over either": ENDS | {"Freight": "From/To,A,B\nX,2,7\nY,3,5\n"},
    "titles and decimal commas": ENDS
    | {"Freight (EUR/t)": "Rates for 2027\n;To\n;X;Y\nA;2,0;3,0\nB;7,0;5,0\n"},
    "dashes and blanks": ENDS | {"lanes": "Plant,X,Y,A\nA,2,3,0\nB,–,5,\n"},
    "totals on both margins": ENDS | {"lanes": "From,X,Y,Total\nA,2,3,5\nB,7,5,12\nTotal,9,8,17\n"},
    "a tableau": {"Costs": ",X,Y,Supply\nA,2,3,150\nB,7,5,500\nDemand,100,200,\n"},
    "a tableau the other way": {"Costs": ",A,B,Demand\nX,2,7,100\nY,3,5,200\nCapacity,150,500,\n"},
    "freight and duty": ENDS | {"Freight": ",X,Y\nA,1,3\nB,7,4\n", "Duty": ",A,B\nX,1,-\nY,,1\n"},
    "duty where there is no freight": ENDS
    | {"Duty": ",X,Y\nA,0,0\nB,0.1,1\n", "Freight": ",X,Y\nA,2,3\nB,,4\n"},
    "duty in a column": ENDS | {"Routes": "From,To,Freight,Duty\nA,X,1,1\nA,Y,3,\nB,Y,4.5,0.5\n"},
    "a list of lanes, priced by a matrix": ENDS
    | {"lanes": "origin,destination\nA,X\nA,Y\nB,Y\n", "Freight": ",X,Y\nA,2,3\nB,0.5,5\n"},
    "two stages": ENDS
    | {"Inbound": ",D,E\nA,1,-\nB,-,1\n", "Outbound": ",D,E\nX,1,6\nY,2,4\n"}
    | {"files.tables": '{"Inbound": "lanes", "Outbound": "lanes"}'},
    "own words": {
        "Plants": "Plant,Capacity (t),Lat,Lon\nA,150,53.551,9.993\nB,500,45.764,4.835\n",
        "Customers": "Customer ID,Customer name,Demand [t],Comment\nX,Ix,100,new\nY,Why,200,\n",
        "Routes": "Plant,Customer,Freight €/t\nA,X,2 €\nA,Y,€3\nB,Y,EUR 5\n",
    },
    "places beside their figures": {
        "Customers": "Name,Lat,Lon\nX,1,2\nY,3,4\n",
        "Orders": "Customer,Qty\nX,100\nY,200\n",
        "supplies": SUPPLIES,
        "Freight": FREIGHT,
    },
    "subtotals": PLAIN
    | {"demands": "site,quantity\nX,60\nX,40\nX Total,100\nY,200\nY Total,200\nGrand Total,300\n"},
    "a total on top": PLAIN | {"demands": "site,quantity\nSUM,300\nX,100\nY,200\n"},
    "a total without a label": PLAIN | {"demands": DEMANDS + ",300\n"},
    "a printed list of two pages": PLAIN
    | {
        "demands": "05.01.2027  Open orders  1\n----------------\n|Site|Quantity |\n|--------------|\n"
        "|X   |  100,000|\n----------------\n"
        "\f05.01.2027  Open orders  2\n----------------\n|Site|Quantity |\n"
        "|--------------|\n|Y   |  200,000|\n|*   |  300,000|\n----------------\n",
        "files.decimal": ",",
    },
    "a mapping": {
        "supplies": SUPPLIES,
        "VBAP_20270104": "KUNNR;KWMENG;ERNAM\nX;100;ab\nY;200;cd\n",
        "Tarife": ";X;Y\nA;2;3\nB;7;5\n",
        "files.tables": '{"VBAP_*": "demands"}',
        "files.tables.Tarife": "lanes",
        "files.columns.demands": '{"KUNNR": "site", "KWMENG": "quantity"}',
        "files.columns.ERNAM": "ignore",
    },
    "an archive": {
        "archive": zipped(
            {
                "night/supplies.csv": SUPPLIES,
                "night/Demand.xlsx": workbook({"Sheet1": [["Customer", "Demand"], ["X", 100], ["Y", 200]]}),
                "night/lanes.txt": LANES.replace(",", "\t"),
                "night/README.md": "hello",
                "__MACOSX/night/._supplies.csv": "\0",
            }
        )
    },
    "a workbook in a table's part": PLAIN
    | {"demands": workbook({"Export": [["site", "quantity"], ["X", 100], ["Y", 200]]})},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_gives_the_plain_tables_plan(shape):
    assert optimum(upload(SHAPES[shape] | {"strict": "true"})[1]) == COST


@pytest.mark.parametrize("shape", SHAPES)
def test_the_proposed_mapping_reads_the_same(shape):
    given = SHAPES[shape]
    _, body, findings = read_upload(as_parts(given), Settings())
    tables = {name: part for name, part in given.items() if not name.startswith("files.")}
    request, document = upload(tables | {"files": json.dumps(findings["files"])})
    assert document == json.loads(body)
    assert "tableau" in shape or "names_taken" not in {warning["code"] for warning in request.warnings}


def demand_lines(parts):
    problem = upload({"supplies": "site\nA\n", "lanes": "origin,destination\nA,X\n"} | parts)[1]["problem"]
    lines = {(d["site"], d.get("product"), d["period"]): d["quantity"] for d in problem["demands"]}
    return problem["periods"], lines


@pytest.mark.parametrize(
    "demands",
    [
        "Customer,W1,W2,W3,Total\nX,5,,7,12\n",
        "Week,X\nW1,5\nW2,-\nW3,7\n",
        "site,Demand W1,Demand W2,Demand W3\nX,5,,7\n",
    ],
)
def test_periods_come_from_a_matrix_with_its_empty_ones(demands):
    assert demand_lines({"demands": demands}) == (
        ["W1", "W2", "W3"],
        {("X", None, "W1"): 5, ("X", None, "W3"): 7},
    )


def test_products_by_weeks_are_for_the_only_market():
    parts = {"Forecast": "SKU,04.01.2027,18.01.2027\np,5,6\nq,,7\n", "supplies": "site,product\nA,p\nA,q\n"}
    parts["periods"] = "id\n2027-01-04\n2027-01-18\n"
    first, second = "2027-01-04", "2027-01-18"
    assert demand_lines(parts)[1] == {("X", "p", first): 5, ("X", "p", second): 6, ("X", "q", second): 7}
    (fault,) = refusal(parts | {"lanes": "origin,destination\nA,X\nA,Y\n"}).faults.listed
    assert "files.matrices.Forecast.constants.site" in fault["message"]


def test_matrices_fill_several_columns_and_modes():
    told = {name: {"constants": {"mode": name}} for name in ("rail", "road")}
    options = {"tables": {"rail": "lanes", "road": "lanes"}, "matrices": told}
    parts = ENDS | {
        "rail": ",X\nA,2\n",
        "road": ",X\nA,3\n",
        "CO2": ",X\nA,9\n",
        "files": json.dumps(options),
    }
    lanes = upload(parts)[1]["problem"]["lanes"]
    assert [(lane["mode"], lane["unit_cost"], lane["unit_co2"]) for lane in lanes] == [
        ("rail", 2, 9),
        ("road", 3, 9),
    ]


def test_a_matrix_that_could_lie_either_way_is_asked_about():
    parts = {
        "supplies": "site\nA\nB\n",
        "demands": "site,quantity\nA,1\nB,1\n",
        "lanes": ",A,B\nA,-,3\nB,4,-\n",
    }
    (fault,) = refusal(parts).faults.listed
    assert (fault["code"], "files.matrices.lanes.rows" in fault["message"]) == ("ambiguous_matrix", True)
    first = upload(parts | {"files.matrices.lanes.rows": "destination"})[1]["problem"]["lanes"][0]
    assert first == {"origin": "B", "destination": "A", "unit_cost": 3}


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        ({"lanes": "From,A,B\nX,2,7\nY,3,5\n"}, [("ambiguous_matrix", "B1")]),
        ({"lanes": "From,To,W1,W2\nA,X,2,3\n"}, [("ambiguous_matrix", "C1")]),
        ({"lanes": FREIGHT.replace("7", "seven")}, [("not_a_number", "B3")]),
        ({"lanes": "From,To,Cost,Freight\nA,X,2,1\n"}, [("ambiguous_column", "D1")]),
        ({"lanes": "From,To,Cost,Duty\nA,X,2,1\n"}, [("unknown_column", "D1")]),
        ({"lanes": "From,To,Freight (EUR/km)\nA,X,2\n"}, [("unknown_column", "C1")]),
        ({"lanes": "From,To,Freight,Duty %\nA,X,2,5\n"}, [("unknown_column", "D1")]),
        ({"demands": "site,quantity\nX,$100\n"}, [("not_a_number", "B2")]),
        ({"Orders": DEMANDS}, [("unknown_key", None)]),
        ({"sites": "id,status\nA,Existing\n"}, [("unknown_choice", "B2")]),
        (
            {"demands": "Kunde,Menge\nX,1\n", "lanes": "origin,destination,unit_cots,x\nA,X,1,2\n"},
            [("required", "A1")] + [("unknown_column", cell) for cell in ("A1", "B1", "C1", "D1")],
        ),
    ],
)
def test_nothing_is_guessed_between_two_meanings(changed, faults):
    assert [(f["code"], f.get("cell")) for f in refusal(PLAIN | changed).faults.listed] == faults


def test_a_refusal_comes_with_a_proposal_that_mends_it():
    parts = ENDS | {"export_7": "From,To,Unit cots,Changed by\nA,X,2,ab\nA,Y,3,\nB,Y,5,\n"}
    with pytest.raises(RefusedError) as refused:
        upload(parts)
    findings = refused.value.findings
    assert [(sheet["name"], sheet["table"], sheet["rows"]) for sheet in findings["found"]][-1] == (
        "export_7",
        None,
        3,
    )
    assert optimum(upload(parts | {"files": json.dumps(findings["files"])})[1]) == COST


def test_what_was_asked_to_be_ignored_beside_our_names_stays_ignored():
    sheets = {name: [line.split(",") for line in text.split()] for name, text in PLAIN.items()}
    sheets["demands"] = [
        ["site", "quantity", "Date", "Material"],
        ["X", 100, "W1", "p"],
        ["Y", 200, "W2", "q"],
    ]
    sheets |= {"Warehouses": [["Warehouse", "Capacity"], ["A", 1]], "Scenarios": [["Idea"], ["more"]]}
    ignoring = {"files.extra_sheets": "ignore", "files.extra_columns": "ignore"}
    assert optimum(upload({"workbook": workbook(sheets)} | ignoring)[1]) == COST


def test_a_customer_may_be_called_total():
    parts = {name: text.replace("Y", "Total") for name, text in PLAIN.items()}
    assert (optimum(upload(parts)[1]), doubts(parts)) == (COST, [])


def test_a_table_of_scenarios_becomes_their_changes():
    table = (
        "Scenario;Table;Column;Set;Scale;Remove;Site;Where\nbase;;;;;;;\n"
        "tight;Supplies;Capacity;120,5;;;A;\ntight;demands;quantity;;110%;;;\n"
        'cut;lanes;;;;x;;"origin=A; To=X"\n'
    )
    assert upload(PLAIN | {"scenarios": table})[1]["scenarios"] == [
        {"name": "base"},
        {
            "name": "tight",
            "changes": [
                {"table": "supplies", "where": {"site": "A"}, "set": {"max_quantity": 120.5}},
                {"table": "demands", "scale": {"quantity": 1.1}},
            ],
        },
        {
            "name": "cut",
            "changes": [{"table": "lanes", "where": {"origin": "A", "destination": "X"}, "remove": True}],
        },
    ]
    for right, wrong, code, cell in (
        ("110%", "+10%", "ambiguous_number", "E4"),
        ("=A", "=Z", "no_match", "A5"),
    ):
        (fault,) = refusal(PLAIN | {"scenarios": table.replace(right, wrong)}).faults.listed
        assert (fault["code"], fault["cell"]) == (code, cell)


def test_a_misspelled_site_is_not_taken_as_unlisted():
    for listed, changed in (("id\nA\n", {"demands": "site,quantity\nXX,1\nY,1\nX,1\n"}), ("id\na\n", {})):
        (fault,) = refusal(PLAIN | {"sites": listed} | changed).faults.listed
        assert fault["code"] == "unknown_id"


def test_a_scenario_cannot_free_a_site_by_unlisting_it():
    parts = PLAIN | {"sites": "id,capacity\nA,100\n"}
    assert optimum(upload(parts | {"scenarios": "name,table,remove,site\nless,demands,x,X\n"})[1]) == 800
    (fault,) = refusal(parts | {"scenarios": "name,table,remove,id\nless,sites,x,A\n"}).faults.listed
    assert fault["code"] == "unknown_id"
