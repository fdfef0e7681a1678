import copy

import pytest

from tests.support.solving import faults, network, solve

BASE = network(
    periods=["May", "June"],
    supplies=[{"site": "north", "unit_cost": 1}, {"site": "south", "unit_cost": 2, "max_quantity": 100}],
    demands=[{"site": "shop", "quantity": [90, 100, 110]}],
    lanes=[
        {"origin": "north", "destination": "shop", "mode": "rail", "unit_cost": 1},
        {"origin": "north", "destination": "shop", "mode": "road", "unit_cost": 3},
        {"origin": "south", "destination": "shop", "mode": "road", "unit_cost": 5, "max_quantity": 105},
    ],
)
CLOSE = {"table": "sites", "where": {"id": "north"}, "set": {"status": "closed"}}
GROW = {"table": "demands", "scale": {"quantity": 1.1}}
NO_RAIL = {"table": "lanes", "where": {"mode": "rail"}, "remove": True}


def with_changes(*changes):
    return BASE | {"scenarios": [{"name": "what if", "changes": list(changes)}]}


def test_each_scenario_changes_the_base_alone():
    named = {"closed": [CLOSE], "grown": [GROW], "no rail": [NO_RAIL], "base": []}
    document = BASE | {"scenarios": [{"name": n, "changes": c} for n, c in named.items()]}
    before = copy.deepcopy(document)
    runs = solve(document | {"uncertainty": {"alpha": [0.5, 0]}})["runs"]
    assert [(run["scenario"], run["alpha"]) for run in runs] == [(n, a) for n in named for a in (0.5, 0)]
    assert [run["solutions"][0]["metrics"]["cost"] for run in runs[::2]] == [1400, 440, 800, 400]
    assert document == before


def test_results_point_at_the_requests_own_rows():
    (run,) = solve(with_changes(NO_RAIL))["runs"]
    assert {flow["row"] for flow in run["solutions"][0]["flows"]} == {1}
    (run,) = solve(with_changes(NO_RAIL, CLOSE, GROW))["runs"]
    assert {(r["pointer"], r["by"]) for r in run["diagnosis"]["relaxations"]} == {
        ("/problem/supplies/1/max_quantity", 10),
        ("/problem/lanes/2/max_quantity", 5),
    }


def test_scaling_quantities_scales_a_price_curve_too():
    document = copy.deepcopy(with_changes(GROW))
    document["problem"]["demands"].append({"site": "shop", "scale": 500, "price": 10, "elasticity": 1})
    (run,) = solve(document)["runs"]
    assert run["solutions"][0]["metrics"]["cost"] == pytest.approx(2 * 2 * 1.1 * (100 + 50))


def test_null_empties_a_cell_and_matches_an_empty_one():
    unlimited = {
        "table": "supplies",
        "where": {"min_quantity": None, "unit_cost": "2.0"},
        "set": {"max_quantity": None},
    }
    wider = {"table": "lanes", "scale": {"max_quantity": 2}}
    assert (
        solve(with_changes(CLOSE, GROW, unlimited, wider))["runs"][0]["solutions"][0]["metrics"]["cost"]
        == 1540
    )


@pytest.mark.parametrize(
    ("change", "where", "code"),
    [
        (NO_RAIL | {"where": {"mode": "rial"}}, "/changes/0/where", "no_match"),
        (GROW | {"where": {"period": "May"}}, "/changes/0/where/period", "overlapping_rows"),
        (GROW | {"table": "demand"}, "/changes/0/table", "unknown_key"),
        (GROW | {"scale": {"quantiy": 2}}, "/changes/0/scale/quantiy", "unknown_column"),
        (GROW | {"scale": {"site": 2}}, "/changes/0/scale/site", "wrong_type"),
        (GROW | {"scale": {"tolerance": 2}}, "/changes/0/scale/tolerance", "no_match"),
        (CLOSE | {"set": {"status": "shut"}}, "/changes/0/set/status", "unknown_choice"),
        (GROW | {"remove": True}, "/changes/0", "conflict"),
        (GROW | {"scale": {"quantity": -1}}, "", "out_of_range"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(change, where, code):
    assert [(f["pointer"], f["code"]) for f in faults(with_changes(change))] == [
        (f"/scenarios/0{where}", code)
    ]


def test_a_cell_that_was_scaled_out_of_range_is_a_fault_for_later_changes_too():
    changes = GROW | {"scale": {"quantity": -1}}, GROW | {"where": {"quantity": 5}}
    assert faults(with_changes(*changes))[0]["code"] == "no_match"


def test_scenarios_have_their_own_names_and_count_as_runs():
    twice = BASE | {"scenarios": [{"name": "a"}, {"name": "a "}]}
    assert faults(twice)[0]["code"] == "repeated_row"
    assert faults(twice | {"uncertainty": {"alpha": [0, 1]}}, max_runs=3)[0]["code"] == "too_many_runs"
