"""Each kind of fault and warning, by its pointer and code."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.columns.faults import RefusedError
from schemas.files import json_body
from schemas.files.reference import updated
from schemas.settings import Settings
from tests.support import generate
from tests.support.solving import ROOT, example, faults, read

LANE = {"origin": "mine", "destination": "mill"}
SITES = [{"id": "mine"}, {"id": "mill"}]
SORT = [{"recipe": "sort", "product": "ore", "consumes": 1}]
ORE = {
    "supplies": [{"site": "mine", "product": "ore"}],
    "demands": [{"site": "mill", "product": "ore", "quantity": 1}],
}


def changed(**parts):
    document = generate.tiny()
    for name, value in parts.items():
        is_setting = name in ("objectives", "limits", "uncertainty", "method", "solver", "labels", "nmae")
        (document if is_setting else document["problem"])[name] = value
    return document


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        (True, "not_a_number"),
        ("NaN", "not_a_number"),
        (float("inf"), "not_a_number"),
        (float("nan"), "not_a_number"),
        ("1_000", "not_a_number"),
        ("12,5", "not_a_number"),
        ({}, "not_a_number"),
        ([1, None], "not_a_number"),
        (1e16, "out_of_range"),
        (10**400, "out_of_range"),
        ([1], "bad_fuzzy_number"),
        ([1, 2, 3, 4, 5], "bad_fuzzy_number"),
        ([1, 3, 2], "unordered"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_bad_number(cell, code):
    (fault,) = faults(changed(lanes=[LANE | {"unit_cost": cell}]))
    assert (fault["pointer"], fault["code"]) == ("/problem/lanes/0/unit_cost", code)


@pytest.mark.parametrize(
    ("parts", "pointer", "code", "said"),
    [
        ({"nmae": 1}, "/nmae", "unknown_key", '"name"'),
        ({"lane": []}, "/problem/lane", "unknown_key", '"lanes"'),
        ({"type": "netwrok"}, "/problem/type", "unknown_choice", '"network"'),
        ({"lanes": [LANE | {"unit_cots": 1}]}, "/problem/lanes/0/unit_cots", "unknown_column", '"unit_cost"'),
        ({"lanes": [LANE | {"a/b~": 1}]}, "/problem/lanes/0/a~1b~0", "unknown_column", ""),
        ({"lanes": {}}, "/problem/lanes", "wrong_type", ""),
        ({"lanes": [3]}, "/problem/lanes/0", "wrong_type", ""),
        ({"lanes": [{"origin": "mine"}]}, "/problem/lanes/0/destination", "required", ""),
        ({"lanes": [LANE | {"origin": 1.5}]}, "/problem/lanes/0/origin", "wrong_type", ""),
        ({"lanes": [LANE | {"origin": " "}]}, "/problem/lanes/0/origin", "empty_id", ""),
        ({"lanes": [LANE | {"origin": "mill"}]}, "/problem/lanes/0/destination", "lane_to_itself", ""),
        ({"lanes": [LANE | {"lead_periods": 1.9}]}, "/problem/lanes/0/lead_periods", "not_whole", ""),
        ({"lanes": [LANE | {"period": "May"}]}, "/problem/lanes/0/period", "unknown_id", "`periods`"),
        (
            {"lanes": [LANE | {"min_quantity": 9, "max_quantity": 2}]},
            "/problem/lanes/0/min_quantity",
            "min_above_max",
            "",
        ),
        (
            {"periods": ["May"], "lanes": [LANE | {"period": "May"}, LANE]},
            "/problem/lanes/1",
            "overlapping_rows",
            "lanes/0",
        ),
        ({"periods": ["May", " May"]}, "/problem/periods/1", "repeated_row", ""),
        (
            {"periods": [1], "supplies": [{"site": "mine"}, {"site": "mine", "period": 1}]},
            "/problem/supplies/1",
            "overlapping_rows",
            "ids",
        ),
        (
            {"sites": SITES, "supplies": [{"site": "mien"}]},
            "/problem/supplies/0/site",
            "unknown_id",
            '"mine"',
        ),
        ({"sites": [*SITES, {"id": "mine "}]}, "/problem/sites/2", "repeated_row", "sites/0"),
        (
            {"sites": [SITES[0], {"id": "mill", "capacity": 5}]},
            "/problem/sites/1/capacity",
            "no_throughput",
            "inbound",
        ),
        (
            {"sites": [{"id": "mine", "idle_cost": 5}, SITES[1]]},
            "/problem/sites/0/idle_cost",
            "idle_without_capacity",
            "",
        ),
        ({"supplies": ORE["supplies"]}, "/problem/demands/0/product", "required", ""),
        ({"demands": [{"site": "mill"}]}, "/problem/demands/0/quantity", "required", ""),
        (
            {"demands": [{"site": "mill", "scale": 1, "price": 1e-9, "elasticity": 90}]},
            "/problem/demands/0/scale",
            "out_of_range",
            "",
        ),
        (
            ORE | {"recipes": SORT, "processes": [{"site": "mine", "recipe": "sort", "share": 0.7}]},
            "/problem/processes/0/share",
            "shares_do_not_total",
            "0.7",
        ),
        (
            ORE
            | {
                "recipes": [{"recipe": "dig", "product": "ore", "produces": 1}],
                "processes": [{"site": "mine", "recipe": "dig", "share": 1}],
            },
            "/problem/processes/0/share",
            "share_without_ingredient",
            "",
        ),
        ({"objectives": [{"metric": "c02"}]}, "/objectives/0/metric", "unknown_id", '"co2"'),
        ({"objectives": [{"metric": "cost", "weight": 0}]}, "/objectives/0/weight", "out_of_range", ""),
        ({"objectives": [{"metric": "cost"}] * 2}, "/objectives/1/metric", "repeated_row", ""),
        ({"objectives": [{"metric": "cost"}] * 9}, "/objectives", "too_many", "8"),
        ({"limits": [{"metric": "cost"}]}, "/limits/0/max", "required", ""),
        ({"uncertainty": {"alpha": [0.5, 1.1]}}, "/uncertainty/alpha/1", "out_of_range", ""),
        ({"uncertainty": {"alpha_by_row": {"x": [1]}}}, "/uncertainty/alpha_by_row/x", "unknown_id", ""),
        ({"uncertainty": {"alpha": [0.5] * 1001}}, "/uncertainty/alpha", "too_many", ""),
        ({"method": {"type": "epsilon_constraint", "points": 1}}, "/method/points", "out_of_range", ""),
        ({"method": {"type": "compromise", "p": 3}}, "/method/p", "unknown_choice", ""),
        ({"method": {"type": "two_phase", "objective_tolerance": 1}}, "/method/type", "no_flexible_rows", ""),
        (
            {
                "lanes": [LANE | {"unit_co2": 0.5}],
                "objectives": [{"metric": "cost"}, {"metric": "co2"}],
                "method": {"type": "epsilon_constraint", "points": "all"},
            },
            "/method/step",
            "required",
            "co2",
        ),
        ({"labels": {"a": "\0"}}, "/labels/a", "bad_character", ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault(parts, pointer, code, said):
    (fault,) = faults(changed(**parts))
    assert (fault["pointer"], fault["code"]) == (pointer, code)
    assert said in fault["message"]


def test_faults_of_several_kinds_come_together():
    document = changed(
        lanes=[LANE, LANE, LANE | {"mode": "x", "unit_cost": "?"}], objectives=[{"metric": "x"}], nmae=1
    )
    assert {fault["code"] for fault in faults(document)} == {
        "overlapping_rows",
        "not_a_number",
        "unknown_id",
        "unknown_key",
    }


def test_a_fuzzy_coefficient_needs_a_variable_that_keeps_its_sign():
    document = json.loads((ROOT / "tests/payloads/linear-fuzzy.json").read_text())
    document["problem"]["constraints"][0]["terms"]["trade"] = [1, 2]
    assert [fault["pointer"] for fault in faults(document)] == ["/problem/constraints/0/terms/trade"]


@pytest.mark.parametrize(
    ("setting", "code"),
    [
        ({"max_rows": 100}, "too_many_rows"),
        ({"max_variables": 400}, "too_many_variables"),
        ({"max_magnitude": 100}, "out_of_range"),
    ],
)
def test_each_limit_is_a_setting(setting, code):
    assert faults(example("closed-loop"), **setting)[0]["code"] == code


@pytest.mark.parametrize(
    ("parts", "pointer", "code"),
    [
        (
            {"lanes": [{"origin": "mill", "destination": "mine", "unit_cost": 1}]},
            "/problem/demands/0/site",
            "unreachable_demand",
        ),
        ({"sites": [*SITES, {"id": "spare"}]}, "/problem/sites/2/id", "site_without_lanes"),
        (
            {"lanes": [LANE | {"unit_cost": 1}, LANE | {"origin": "Mine"}]},
            "/problem/lanes/1/origin",
            "ids_differ_in_case",
        ),
        ({"objectives": [{"metric": "co2"}]}, "/objectives/0/metric", "empty_objective"),
        ({"supplies": [{"site": "mine", "max_quantity": 9}]}, "/problem/demands", "demand_above_supply"),
        (
            {"sites": [SITES[0], {"id": "mill", "capacity": 50, "throughput": "inbound"}]},
            "/problem/demands/0/site",
            "outside_capacity",
        ),
        (
            {
                "sites": [{"id": "mine", "fixed_cost": 1}, SITES[1]],
                "storage": [{"site": "mine", "initial": 1}],
            },
            "/problem/storage/0/initial",
            "stock_keeps_site_open",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_warning(parts, pointer, code):
    assert [(warning["pointer"], warning["code"]) for warning in read(changed(**parts)).warnings] == [
        (pointer, code)
    ]


def test_null_means_absent():
    request = read(
        changed(
            objectives=None,
            method=None,
            sites=None,
            solver={"gap": None},
            lanes=[LANE | {"unit_cost": 1, "mode": None}],
        )
    )
    assert (request.gap, request.method.type, request.warnings) == (1e-4, "lexicographic", [])


def test_runs_nest_with_the_last_key_fastest():
    document = example("flexible-supply-grid") | {
        "uncertainty": {"alpha": [0, 1], "alpha_by_row": {"mine-2": [0.1, 0.2], "mine-1": [0.3, 0.4]}}
    }
    runs = [(run.alpha, *run.alpha_by_row.values()) for run in read(document).runs()]
    assert runs[:3] + runs[-1:] == [(0, 0.1, 0.3), (0, 0.1, 0.4), (0, 0.2, 0.3), (1, 0.2, 0.4)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_is_read_in_any_unicode_encoding(encoding):
    text = '{"name": "معدن \\" [[[[", "n": [1]}'
    body = json_body.as_utf8(text.encode(encoding))
    assert json_body.parse(body, Settings(max_nesting=2)) == json.loads(text)


def test_a_repeated_key_is_located():
    with pytest.raises(RefusedError) as refused:
        json_body.parse(b'{"a": [{}, {"b": 1, "b": 2}]}', Settings())
    assert [fault["pointer"] for fault in refused.value.faults.listed] == ["/a/1/b"]


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(child, (*path, key))


anything = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=3)
    | st.sampled_from(["P0", "good", "all", "T0", 0, 1e15]),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(st.sampled_from(["id", "type", "site", "_schema", "x0"]), inner, max_size=2)
    ),
    max_leaves=4,
)
DOCUMENTS = [
    generate.network(7),
    generate.network(11),
    generate.knapsack(0, 2, 2),
    example("flexible-supply-grid"),
]


@settings(max_examples=600)
@given(st.data())
def test_any_damage_is_either_read_or_refused_with_a_pointer(data):
    document = copy.deepcopy(data.draw(st.sampled_from(DOCUMENTS)))
    for _ in range(data.draw(st.integers(1, 2))):
        depth = data.draw(st.integers(1, 4))
        *path, last = data.draw(
            st.sampled_from([place for place in places(document) if 0 < len(place) <= depth])
        )
        parent = document
        for key in path:
            parent = parent[key]
        parent[last] = data.draw(anything)
    try:
        reported = read(document).warnings
    except RefusedError as error:
        reported = error.faults.listed
    assert all(fault["pointer"][:1] in ("", "/") and fault["message"].encode() for fault in reported)


def test_the_page_of_tables_is_current():
    page = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    assert page == updated(page), "Run `make generated`."
