import pytest

from tests.support.solving import plan, run, solve


def linear(variables, constraints, terms, sense="min"):
    rows = [
        dict(zip(("terms", "sense", "rhs", "tolerance"), row, strict=False), id=n)
        for n, row in enumerate(constraints)
    ]
    return {
        "problem": {
            "type": "linear",
            "variables": [{"id": name} | cells for name, cells in variables.items()],
            "constraints": rows,
            "metrics": [{"id": "z", "terms": terms}],
        },
        "objectives": [{"metric": "z", "sense": sense}],
        "solver": {"gap": 0},
    }


def values(document, solver=None):
    return {variable["id"]: variable["value"] for variable in plan(document, solver)["variables"]}


@pytest.mark.parametrize("big", [1e6, 1e9, 1e12, 1e15])
@pytest.mark.parametrize("form", ["y", "negated", "1 - y"])
def test_a_users_own_big_m_does_not_leak(solver, big, form):
    gate = {
        "y": ({"x": 1, "y": -big}, "<=", 0),
        "negated": ({"x": -1, "y": big}, ">=", 0),
        "1 - y": ({"x": 1, "y": big}, "<=", big),
    }
    variables = {"x": {}, "w": {}, "y": {"kind": "binary"}}
    terms = {"x": 1, "w": 30, "y": -50 if form == "1 - y" else 50}
    found = values(linear(variables, [({"x": 1, "w": 1}, ">=", 2), gate[form]], terms), solver)
    assert found == ({"x": 2} if form == "1 - y" else {"x": 2, "y": 1})


def test_a_fuzzy_equality_is_a_range_that_closes_at_alpha_one():
    def ends(sense):
        document = linear({"x": {}}, [({"x": 1}, "=", [80, 120])], {"x": 1}, sense)
        return [
            r["solutions"][0]["metrics"]["z"]
            for r in solve(document | {"uncertainty": {"alpha": [0, 0.5, 1]}})["runs"]
        ]

    assert (ends("min"), ends("max")) == ([80, 90, 100], [120, 110, 100])


def test_a_tolerance_loosens_both_sides_of_an_equality():
    rows = [({"x": 1}, "=", 10, 4)]
    assert [values(linear({"x": {}}, rows, {"x": 1}, sense))["x"] for sense in ("min", "max")] == [8, 12]


def test_variables_may_be_negative_and_need_no_constraint(solver):
    variables = {"x": {"min": -3.5, "kind": "integer"}, "y": {"min": "-inf", "max": -2}}
    assert values(linear(variables, [], {"x": 1, "y": -1}), solver) == {"x": -3, "y": -2}


def test_unbounded_and_infeasible_are_told_apart(solver):
    variables = {"x": {"kind": "integer"}, "y": {"kind": "integer", "max": 5}}
    unbounded = run(linear(variables, [({"y": 2}, "=", 4)], {"x": 1}, "max"), solver)
    assert (unbounded["outcome"], 'the variable "x"' in unbounded["diagnosis"]["message"]) == (
        "unbounded",
        True,
    )
    assert run(linear(variables, [({"y": 2}, "=", 3)], {"x": 1}, "max"), solver)["outcome"] == "infeasible"


def test_the_gap_is_that_of_the_value_with_its_constant(solver):
    weights = {f"x{n}": 1000 + n * n * 7 % 331 for n in range(25)}
    document = linear({name: {"kind": "binary"} for name in weights}, [(weights, ">=", 13_777)], weights)
    best = plan(document, "highs")["metrics"]["z"]
    document["problem"]["metrics"][0]["constant"] = 100 - best
    assert plan(document | {"solver": {"gap": 0.05}}, solver)["metrics"]["z"] <= 105.3


def test_a_model_whose_right_hand_sides_are_all_zero_is_not_scaled_away(solver):
    problem = {
        "type": "linear",
        "variables": [
            {"id": "load", "min": 11.52, "max": 11.52},
            *({"id": name} for name in ("road", "rail")),
            *({"id": f"use {name}", "kind": "binary"} for name in ("road", "rail")),
        ],
        "constraints": [
            {"id": "moved", "terms": {"road": 1, "rail": 1, "load": -1}, "sense": "=", "rhs": 0},
            *(
                {"id": n, "terms": {n: 1, f"use {n}": -117.04}, "sense": "<=", "rhs": 0}
                for n in ("road", "rail")
            ),
        ],
        "metrics": [{"id": "cost", "terms": {"road": 2, "rail": 1, "use road": 5, "use rail": 30}}],
    }
    assert plan({"problem": problem, "solver": {"time_limit": 10}}, solver)["metrics"] == {"cost": 28.04}
