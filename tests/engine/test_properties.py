"""What must hold for any request, tried on small random ones."""

import copy
import itertools
import json
import random
import re

import pytest

from engine.verification import WrongPlanError, verify
from tests.support import generate
from tests.support.reference import Reference
from tests.support.solving import points, read, relaxed, run, solve

SEEDS = range(40)
# Seeds on which one setting of CBC or another has given a wrong optimum.
TRAPS = (552, 2387, 2462)


def objective_values(document, solver=None):
    solved = run(document, solver)
    assert not {"solver_replaced", "plan_withheld"} & {warning["code"] for warning in solved["warnings"]}
    values = points(solved, *(objective["metric"] for objective in document["objectives"]))
    return solved["outcome"], [value for point in values for value in point]


def assert_alike(one, other, factor=1):
    assert one[0] == other[0]
    assert [value * factor for value in one[1]] == pytest.approx(other[1], rel=1e-6)


def rows_of(document):
    for name, table in document["problem"].items():
        if name not in ("type", "periods"):
            yield from ((name, row) for row in table)


def times(number, factor):
    return [corner * factor for corner in number] if isinstance(number, list) else number and number * factor


def test_the_generator_uses_every_table():
    used = {name for seed in SEEDS for name, _ in rows_of(generate.network(seed))}
    assert used == set(generate.TABLES)


@pytest.mark.parametrize("seed", [*range(100), *TRAPS])
def test_both_solvers_agree_with_a_naive_model(seed):
    document = generate.network(seed)
    optimum = Reference(document).optimum()
    expected = ("infeasible", []) if optimum is None else ("optimal", list(optimum.values()))
    for solver in ("cbc", "highs"):
        assert_alike(expected, objective_values(document, solver))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    "method",
    [
        {"type": "epsilon_constraint", "points": 4},
        {"type": "compromise", "p": "inf"},
        {"type": "compromise", "p": 1, "anti_ideal": "worst"},
    ],
    ids=["front", "max-min", "worst"],
)
def test_the_solvers_agree_under_each_method(seed, method):
    document = generate.network(seed) | {
        "objectives": [{"metric": "cost"}, {"metric": "co2"}],
        "method": method,
    }
    assert_alike(objective_values(document, "cbc"), objective_values(document, "highs"))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("objectives", [2, 3, 4])
def test_a_complete_front_equals_brute_force(seed, objectives):
    document = generate.knapsack(seed, objectives, items=8)
    problem, signs = document["problem"], [1 if o["sense"] == "min" else -1 for o in document["objectives"]]
    (weight,) = problem["constraints"]

    def total(terms, chosen):
        return sum(itertools.compress(terms.values(), chosen))

    reachable = {
        tuple(
            sign * total(metric["terms"], chosen)
            for sign, metric in zip(signs, problem["metrics"], strict=True)
        )
        for chosen in itertools.product((0, 1), repeat=8)
        if total(weight["terms"], chosen) <= weight["rhs"]
    }
    efficient = [p for p in reachable if not any(q != p and all(map(int.__le__, q, p)) for q in reachable)]
    solved = run(document, ["cbc", "highs"][seed % 2])
    found = points(solved, *(metric["id"] for metric in problem["metrics"]))
    assert solved["outcome"] == "optimal"
    assert [tuple(s * v for s, v in zip(signs, point, strict=True)) for point in found] == sorted(efficient)


@pytest.mark.parametrize("seed", range(20))
def test_cost_never_falls_as_alpha_rises_where_only_capacities_are_fuzzy(seed):
    document = generate.network(seed) | {"objectives": [{"metric": "cost"}], "limits": []}
    for name, row in rows_of(document):
        row.pop("idle_cost", None)
        for column, cell in row.items():
            is_capacity = column in ("capacity", "max_quantity") or (name, column) == ("machines", "hours")
            if isinstance(cell, list) and not is_capacity:
                row[column] = cell[1]
    runs = solve(document | {"uncertainty": {"alpha": [0, 0.4, 0.8, 1]}})["runs"]
    costs = [
        solved["solutions"][0]["metrics"]["cost"] if solved["solutions"] else float("inf") for solved in runs
    ]
    assert all(earlier <= later + 1e-6 for earlier, later in itertools.pairwise(costs))


@pytest.mark.parametrize("seed", SEEDS)
def test_shuffling_rows_and_renaming_ids_changes_nothing(seed):
    document = generate.network(seed)
    text = json.dumps(document)
    other = json.loads(
        re.sub(r'"([PDC])(\d)"', lambda m: f'"معدن {9 - int(m[2])} {m[1]}"', text).replace("good", "007")
    )
    for name in generate.TABLES:
        random.Random(seed).shuffle(other["problem"][name])
    assert_alike(objective_values(document), objective_values(other))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_million_times_the_costs_only_scales_them(seed):
    document = generate.network(seed) | {"objectives": [{"metric": "cost"}]}
    dear = copy.deepcopy(document)
    for name, row in rows_of(dear):
        row |= {
            c: times(v, 1e6)
            for c, v in row.items()
            if c.endswith("_cost") or (name, c) == ("outlets", "price")
        }
    assert_alike(objective_values(document), objective_values(dear), 1e6)


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("factor", [1e-5, 1e9])
def test_the_unit_of_quantity_does_not_matter(seed, factor):
    document = generate.network(seed) | {"limits": []}
    for row in document["problem"]["products"]:
        row.pop("whole_units", None)
    other = copy.deepcopy(document)
    for name, row in rows_of(other):
        extensive = re.compile(
            r".*quantity|capacity|tolerance|initial|scale|fixed_.*" + "|hours" * (name == "machines")
        )
        row |= {column: times(cell, factor) for column, cell in row.items() if extensive.fullmatch(column)}
    assert_alike(objective_values(document), objective_values(other), factor)


@pytest.mark.parametrize("seed", [*range(15), 40, 69])
def test_a_maximum_typed_for_unlimited_changes_nothing(seed):
    document = generate.network(seed)
    typed = copy.deepcopy(document)
    for name, row in rows_of(typed):
        if name in ("supplies", "lanes", "outlets", "storage", "processes"):
            row.setdefault("max_quantity", 1e12)
    assert_alike(objective_values(document), objective_values(typed))


def tamperings(plan):
    for name in ("flows", "supplies", "deliveries", "processes", "returns", "outlets", "storage"):
        for at in range(len(plan[name])):
            yield lambda p, n=name, at=at: p[n][at].update(quantity=p[n][at]["quantity"] + 0.01)
            yield lambda p, n=name, at=at: p[n].pop(at)
    used = {flow["origin"] for flow in plan["flows"]}
    for at, site in enumerate(plan["sites"]):
        if site["site"] in used:
            yield lambda p, at=at: p["sites"][at].update(open=False)
        if site["option"]:
            yield lambda p, at=at: p["sites"][at].update(option=None)
    yield lambda p: p["metrics"].update(cost=p["metrics"]["cost"] - 0.01)


def assert_rejected(document, tamperings):
    request = read(document)
    for plan in run(document)["solutions"]:
        verify(request, request.runs()[0], plan)
        for tamper in tamperings(plan):
            tamper(forged := copy.deepcopy(plan))
            with pytest.raises(WrongPlanError):
                verify(request, request.runs()[0], forged)


@pytest.mark.parametrize("seed", range(15))
def test_verification_rejects_a_plan_that_was_tampered_with(seed):
    assert_rejected(generate.network(seed), tamperings)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_diagnosis_once_applied_gives_a_feasible_problem(seed, solver):
    document = generate.network(seed)
    document["problem"]["demands"][0] |= {
        "quantity": 400,
        "shortage_cost": None,
        "scale": None,
        "elasticity": None,
        "price": None,
    }
    for row in document["problem"]["supplies"]:
        row["max_quantity"] = 16
    solved = run(document, solver)
    assert solved["outcome"] == "infeasible"
    assert all(relaxation["by"] > 0 for relaxation in solved["diagnosis"]["relaxations"])
    assert run(relaxed(document, solved["diagnosis"]["relaxations"]), solver)["outcome"] == "optimal"
