"""Lots, set-ups, backorders and trucks: what a planner reads, and what holds for any such request."""

import pytest

from engine.verification import WrongPlanError, verify
from tests.engine.test_planning_by_enumeration import shop_floor
from tests.engine.test_properties import assert_alike, assert_rejected, objective_values, tamperings
from tests.support import planning
from tests.support.reference import Reference
from tests.support.solving import faults, network, plan, points, read, relaxed, run, solve

WEEKS = ["week 13", "week 14", "week 15"]


def workshop(**changes):
    """20 chairs for week 14. A set-up takes 6 of line 2's 10 hours, and a chair half an hour."""
    tables = {
        "recipes": [{"recipe": "build", "product": "chair", "produces": 1}],
        "machines": [{"site": "works", "id": "line 2", "hours": 10, "installed": 1, "max_count": 1}],
        "processes": [
            {"site": "works", "recipe": "build", "machine": "line 2", "hours": 0.5, "setup_hours": 6}
            | {"fixed_cost": 100}
        ],
        "demands": [{"site": "works", "product": "chair", "period": "week 14", "quantity": 20}],
    }
    for table, cells in changes.items():
        tables[table] = [tables[table][0] | cells] if isinstance(cells, dict) else cells
    return network(periods=WEEKS, **tables)


def lines(found, table, *columns):
    return [tuple(line[column] for column in columns) for line in found.get(table, ())]


def test_the_diagnosis_names_the_machine_the_week_and_the_hours():
    (relaxation,) = run(workshop())["diagnosis"]["relaxations"]
    assert relaxation["message"] == (
        'Raise the hours of the machine "line 2" at "works" in period "week 14" by 6, from 10 to 16.'
    )


def test_a_shutdown_is_named_in_the_calendar():
    closed = [{"site": "works", "machine": "line 2", "period": "week 14", "availability": 0}]
    (relaxation,) = run(workshop(machines={"hours": 20}, calendar=closed))["diagnosis"]["relaxations"]
    assert (relaxation["pointer"], relaxation["by"]) == ("/problem/calendar/0/availability", 0.8)
    assert relaxation["message"].endswith("It lacks 16 hours.")


def test_overtime_is_shown_and_an_hour_is_worth_what_it_saves(solver):
    found = plan(workshop(machines={"overtime_hours": 8, "overtime_cost": 30}), solver)
    assert found["metrics"]["cost"] == 100 + 6 * 30
    assert (10, 6, 6, 10) in lines(found, "machine_hours", "hours", "setup_hours", "overtime", "available")
    assert lines(found, "shadow_prices", "pointer", "period", "worth") == [
        ("/problem/machines/0/hours", "week 14", 30)
    ]


def test_what_is_late_pays_for_each_week_and_what_never_comes_pays_once():
    found = plan(workshop(demands={"backorder_cost": 2, "shortage_cost": 50}))
    assert lines(found, "backorders", "period_due", "period_delivered", "quantity") == [(*WEEKS[1:], 8)]
    assert lines(found, "shortages", "period", "quantity") == [("week 14", 4)]
    assert (found["metrics"]["cost"], found["metrics"]["lateness"]) == (200 + 16 + 200, 8)


def test_revenue_makes_the_most_profit_the_goal():
    request = workshop(demands={"revenue": 20, "shortage_cost": 0})
    assert points(run(request), "profit", "revenue", "shortage") == [(60, 160, 12)]
    (warning,) = read(request | {"objectives": [{"metric": "profit"}]}).warnings
    assert (warning["pointer"], warning["code"]) == ("/objectives/0/sense", "gain_minimized")


def test_no_objective_gains_by_being_late():
    """A second source is clean, but a week too slow."""
    request = network(
        periods=WEEKS,
        supplies=[{"site": "near", "unit_co2": 5}, {"site": "far"}],
        lanes=[
            {"origin": "near", "destination": "shop"},
            {"origin": "far", "destination": "shop", "lead_periods": 1},
        ],
        demands=[{"site": "shop", "period": "week 13", "quantity": 10, "backorder_cost": 1}],
    ) | {"objectives": [{"metric": "co2"}]}
    assert points(run(request), "co2", "lateness") == [(50, 0)]
    allowed = request | {"limits": [{"metric": "lateness", "max": 4}]}
    assert points(run(allowed), "co2", "lateness") == [(30, 4)]


def test_trucks_are_counted_by_weight_and_tell_their_fill():
    request = network(
        products=[{"id": "brick", "weight": 3}],
        supplies=[{"site": "kiln", "product": "brick"}],
        demands=[{"site": "yard", "product": "brick", "quantity": 10}],
        lanes=[
            {"origin": "kiln", "destination": "yard", "basis": "weight", "unit_cost": 1}
            | {"vehicle_capacity": 20, "fixed_cost": 100}
        ],
    )
    found = plan(request)
    assert (found["metrics"]["cost"], lines(found, "vehicles", "count", "fill")) == (230, [(2, 0.75)])


def test_caution_takes_longer_set_ups_and_less_overtime():
    request = workshop(
        processes={"setup_hours": [4, 8]}, machines={"overtime_hours": [5, 9], "overtime_cost": [20, 40]}
    )
    runs = solve(request | {"uncertainty": {"alpha": [0, 0.5, 1]}})["runs"]
    assert [points(solved, "cost") for solved in runs] == [[(220,)], [(280,)], []]


def test_scenarios_may_change_the_new_columns():
    changes = {"processes": {"setup_hours": 0}, "demands": {"backorder_cost": 1, "shortage_cost": 20}}
    scenarios = [{"name": table, "changes": [{"table": table, "set": own}]} for table, own in changes.items()]
    runs = solve(workshop() | {"scenarios": scenarios})["runs"]
    assert [points(solved, "cost") for solved in runs] == [[(100,)], [(288,)]]


CHAIRS = {"site": "works", "product": "chair"}


@pytest.mark.parametrize(
    ("changes", "where"),
    [
        ({"processes": {"min_lot": 9, "max_quantity": 8}}, "processes/0/min_lot"),
        ({"processes": {"min_lot": 5, "multiple": 4, "max_quantity": 7}}, "processes/0/multiple"),
        ({"processes": {"multiple": 0}}, "processes/0/multiple"),
        ({"processes": {"min_quantity": 9, "max_quantity": 8}}, "processes/0/min_quantity"),
        (
            {"processes": {"min_quantity": 1, "period": "week 15", "lead_periods": 1}},
            "processes/0/lead_periods",
        ),
        ({"processes": {"machine": None, "hours": None}}, "processes/0/machine"),
        ({"machines": {"overtime_cost": 3}}, "machines/0/overtime_hours"),
        ({"demands": {"max_late_periods": 1}}, "demands/0/backorder_cost"),
        ({"storage": [CHAIRS | {"safety_stock": 5}]}, "storage/0/safety_cost"),
        ({"storage": [CHAIRS | {"final": 5, "max_quantity": 4}]}, "storage/0/final"),
        (
            {"routings": [{"site": "works", "recipe": "build", "machine": "saw", "hours": 1}]},
            "routings/0/machine",
        ),
        ({"calendar": [{"site": "works", "period": "week 14", "availability": 0}]}, "calendar/0/machine"),
        ({"calendar": [{"site": "works", "period": "week 99", "availability": 0}]}, "calendar/0/period"),
        ({"demands": {"revenue": 1}, "metrics": [{"id": "profit"}]}, "metrics/0/id"),
    ],
)
def test_values_that_contradict_each_other_are_refused(changes, where):
    assert [fault["pointer"] for fault in faults(workshop(**changes))] == [f"/problem/{where}"]


@pytest.mark.parametrize("seed", range(50))
def test_every_solver_agrees_with_a_naive_model(seed):
    document = planning.network(seed) | {"solver": {"gap": 0}}
    optimum = Reference(document).optimum()
    expected = ("infeasible", []) if optimum is None else ("optimal", list(optimum.values()))
    assert_alike(expected, objective_values(document, ["auto", "cbc", "highs"][seed % 3]))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    "method",
    [
        {"type": "epsilon_constraint", "points": 3},
        {"type": "compromise", "p": "inf"},
        {"type": "compromise", "p": 1, "anti_ideal": "worst"},
    ],
    ids=["front", "max-min", "worst"],
)
def test_the_solvers_agree_under_each_method(seed, method):
    objectives = [{"metric": "cost"}, {"metric": "co2"}]
    document = planning.network(seed) | {"objectives": objectives, "method": method, "solver": {"gap": 0}}
    assert_alike(objective_values(document, "cbc"), objective_values(document, "highs"))


@pytest.mark.parametrize("seed", range(6))
def test_evolution_gives_plans_no_better_than_the_optimum(seed):
    document = planning.network(seed) | {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}
    least = points(run(document | {"method": {"type": "lexicographic"}, "solver": {"gap": 0}}), "cost")
    method = {"type": "differential_evolution", "population": 8, "generations": 2}
    evolved = points(run(document | {"method": method}), "cost")
    assert bool(evolved) == bool(least)
    assert all(cost >= least[0][0] - 1e-6 for (cost,) in evolved)


@pytest.mark.parametrize("seed", range(40, 60))
def test_the_dearest_plan_pays_only_for_what_it_uses(seed):
    document = shop_floor(seed) | {"solver": {"gap": 0}}
    least, most = (
        objective_values(document | {"objectives": [{"metric": "cost", "sense": sense}]})
        for sense in ("min", "max")
    )
    assert least[0] == most[0]
    assert least[1] <= most[1]


def planning_tamperings(found):
    yield from tamperings(found)
    for name, column in (("vehicles", "count"), ("backorders", "quantity"), ("stock_shortfalls", "quantity")):
        for at in range(len(found[name])):
            yield lambda p, n=name, c=column, at=at: p[n][at].update({c: p[n][at][c] + 1})
            yield lambda p, n=name, at=at: p[n].pop(at)
    for at in range(len(found["machine_hours"])):
        for column in ("hours", "setup_hours", "overtime"):
            yield lambda p, c=column, at=at: p["machine_hours"][at].update({c: p["machine_hours"][at][c] + 1})


@pytest.mark.parametrize("seed", range(15))
def test_verification_rejects_a_plan_that_was_tampered_with(seed):
    assert_rejected(planning.network(seed), planning_tamperings)


@pytest.mark.parametrize(
    "changes",
    [
        {"processes": {"min_lot": 21}},
        {"processes": {"multiple": 3}},
        {"processes": {"min_quantity": 1}},
        {"processes": {"lead_periods": 1}},
        {"processes": {"setup_hours": 11}},
        {"calendar": [{"site": "works", "machine": "line 2", "period": "week 14", "availability": 0.5}]},
        {"storage": [CHAIRS | {"final": 1}]},
    ],
    ids=str,
)
def test_verification_holds_a_plan_against_each_rule(changes):
    roomy = {"machines": {"hours": 20}}
    found, stricter = plan(workshop(**roomy)), read(workshop(**roomy, **changes))
    with pytest.raises(WrongPlanError):
        verify(stricter, stricter.runs()[0], found)


@pytest.mark.parametrize("seed", range(25))
def test_a_diagnosis_once_applied_gives_a_feasible_problem(seed):
    document = planning.network(seed)
    no_curve = dict.fromkeys(("shortage_cost", "scale", "elasticity", "price"))
    document["problem"]["demands"][0] |= no_curve | {"quantity": 400}
    for row in document["problem"]["supplies"]:
        row["max_quantity"] = 24
    solved = run(document)
    assert solved["outcome"] == "infeasible"
    assert run(relaxed(document, solved["diagnosis"]["relaxations"]))["outcome"] == "optimal"
