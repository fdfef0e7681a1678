"""Numbers far apart: recorded requests, generated ones against enumeration, and the oracle itself."""

import itertools
import json

import pytest

from engine.model import strain
from engine.search import schedule
from tests.support.enumeration import corners, efficient
from tests.support.oracle import UNPROVEN, WRONG, Oracle, faults_in, faults_of, verdict
from tests.support.solving import ROOT, run
from tests.support.strained import FAMILIES, METHODS, kind_of, request_of

RECORDED = ROOT / "tests" / "payloads" / "magnitudes"
NAMES = sorted(path.name.split(".")[0] for path in RECORDED.glob("*.expected.json"))
SOLVERS = ["auto", "cbc", "highs"]
SEEDS_A_FAMILY = 8
SEEDS_A_METHOD = 3

every_solver = pytest.mark.parametrize("solver", SOLVERS)


def recorded(name):
    request = json.loads((RECORDED / f"{name}.json").read_text())
    expected = json.loads((RECORDED / f"{name}.expected.json").read_text())
    return request | {"solver": request.get("solver", {}) | {"gap": 0}}, expected


@every_solver
@pytest.mark.parametrize("name", NAMES)
def test_recorded_request_gives_its_expected_answer(name, solver):
    request, expected = recorded(name)
    (want,), tolerance = expected["runs"], expected.get("tolerance", 1e-6)
    solved = run(request, solver)
    assert solved["outcome"] == want["outcome"]
    for point, solution in zip(want["points"], solved["solutions"], strict=True):
        found = {metric: solution["metrics"][metric] for metric in point}
        assert found == pytest.approx(point, rel=tolerance, abs=tolerance)
    assert "plan_withheld" not in [warning["code"] for warning in solved["warnings"]]


def seeds(word, count, first):
    return itertools.islice((seed for seed in itertools.count(first) if word in kind_of(seed)), count)


@every_solver
@pytest.mark.parametrize("word", [*FAMILIES, *METHODS])
def test_answers_agree_with_enumeration(word, solver):
    # Each solver gets seeds of its own, which tries three times as many problems.
    count, first = (SEEDS_A_FAMILY, 0) if word in FAMILIES else (SEEDS_A_METHOD, 500)
    faults = {
        seed: faults_of(seed, solver) for seed in seeds(word, count, first + 1000 * SOLVERS.index(solver))
    }
    assert {seed: found for seed, found in faults.items() if verdict(found) == WRONG} == {}
    assert {seed: found for seed, found in faults.items() if verdict(found) == UNPROVEN} == {}


@pytest.mark.parametrize(
    ("seed", "trap"),
    [
        (188, "a tenth decimal at a price of 1e10"),
        (190, "a machine that is needed for 8 hours of 2.4e12"),
        (380, "a design that narrows while its tangents are drawn"),
        (688, "a flow of 0.00003 beside one of 7e7"),
        (705, "designs that tie at a value of zero"),
        (3406, "a small shortage at a price of 4e11"),
        (3640, "rounding in a cap that ends up behind a shut gate"),
        (4840, "a level that is 5e-11 short of 1"),
        (5104, "two distances that agree to nine digits"),
    ],
)
def test_problems_with_a_known_trap(seed, trap):
    assert faults_of(seed, "auto") == [], trap


@every_solver
@pytest.mark.parametrize("name", NAMES)
def test_recorded_request_is_right_without_exact_arithmetic_first(name, solver, monkeypatch):
    """As a model of many thousand rows would be solved."""
    monkeypatch.setattr(strain, "_MOST_EXACT_ENTRIES", 0)
    monkeypatch.setattr(strain, "_MOST_EXACT_ENTRIES_IF_ONLY_LARGE", 0)
    test_recorded_request_gives_its_expected_answer(name, solver)


def test_numbers_past_any_proof_give_a_plan_and_name_their_rows(monkeypatch):
    monkeypatch.setattr(strain, "_MOST_EXACT_ENTRIES", 0)
    monkeypatch.setattr(schedule, "_MOST_ENTRIES_FOR_EXACT", 0)
    solved = run(request := request_of(97))
    (warning,) = solved["warnings"]
    assert (solved["outcome"], warning["code"]) == ("feasible", "numbers_far_apart")
    assert 'the demand at "small" (product "good") (/problem/demands/0)' in warning["message"]
    assert 'the limit on "co2" (/limits/0)' in warning["message"]
    assert verdict(faults_in(solved, request)) == UNPROVEN


@pytest.mark.parametrize("name", ["front-gaps-knapsack", "front-gaps-round"])
def test_enumeration_finds_the_recorded_fronts(name):
    request, expected = recorded(name)
    oracle = Oracle(request)
    front = [oracle.shown(point) for point in efficient(corners(oracle.segments))]
    assert front == expected["runs"][0]["points"]


def two_depots(**settings):
    """Ten units go by `cheap` at a cost and CO2 of 1 and 3, or by `green` at 3 and 1. To open it costs 5."""
    problem = {
        "type": "network",
        "sites": [{"id": "plant"}, {"id": "cheap"}, {"id": "green", "fixed_cost": 5}, {"id": "shop"}],
        "supplies": [{"site": "plant", "id": "spot"}],
        "demands": [{"site": "shop", "quantity": 10}],
        "lanes": [
            {"origin": "plant", "destination": "cheap"},
            {"origin": "plant", "destination": "green"},
            {"origin": "cheap", "destination": "shop", "unit_cost": 1, "unit_co2": 3},
            {"origin": "green", "destination": "shop", "unit_cost": 3, "unit_co2": 1},
        ],
    }
    return {
        "problem": problem,
        "objectives": [{"metric": "cost", "weight": 1}, {"metric": "co2", "weight": 1}],
        "method": {"type": "epsilon_constraint", "points": 3},
        "solver": {"gap": 0},
    } | settings


@pytest.mark.parametrize(
    ("tamper", "fault"),
    [
        (lambda solved: solved["solutions"].pop(1), "lacks {'cost': 25, 'co2': 20}"),
        (lambda solved: solved["solutions"].append(solved["solutions"][0]), "repeated"),
        (lambda solved: solved.update(outcome="infeasible", solutions=[]), "there is the plan"),
        (lambda solved: solved["anti_ideal"].update(co2=31), "anti_ideal"),
        (lambda solved: solved["solutions"][0]["metrics"].update(cost=9), "adds up to 10"),
        (lambda solved: solved["solutions"][0]["flows"][0].update(quantity=9.999999), "balance"),
        (lambda solved: solved["solutions"][2]["sites"][2].update(open=False), "green is closed"),
        (lambda solved: solved["warnings"].append({"code": "plan_withheld", "message": "gone"}), "gone"),
    ],
)
def test_the_oracle_rejects_a_tampered_front(tamper, fault):
    solved = run(two_depots())
    assert faults_in(solved, two_depots()) == []
    tamper(solved)
    assert any(found.startswith(WRONG) and fault in found for found in faults_in(solved, two_depots()))


@pytest.mark.parametrize(
    "method",
    [{"type": "lexicographic"}, {"type": "compromise", "p": 2}, {"type": "compromise", "p": "inf"}],
    ids=str,
)
def test_the_oracle_rejects_a_feasible_plan_that_is_not_the_best(method):
    request = two_depots(method=method)
    solved = run(request)
    assert faults_in(solved, request) == []
    middle = run(two_depots())["solutions"][1]
    assert verdict(faults_in(solved | {"solutions": [middle]}, request)) == WRONG


@pytest.mark.parametrize(("gap", "expected"), [(None, UNPROVEN), (0.6, UNPROVEN), (0.59, WRONG)])
def test_the_oracle_allows_an_unproven_plan_only_a_true_gap(gap, expected):
    front = run(two_depots())
    solved = front | {"outcome": "feasible", "solutions": [front["solutions"][1] | {"gap": gap}]}
    assert verdict(faults_in(solved, two_depots(method={"type": "lexicographic"}))) == expected
