"""Networks small enough to check by hand."""

import pytest

from tests.support.solving import example, network, plan, points, run


def flows(found):
    return {
        (f["origin"], f["destination"], *filter(None, [f["period"]])): f["quantity"] for f in found["flows"]
    }


def lane(origin, destination, **cells):
    return {"origin": origin, "destination": destination, **cells}


def test_a_lot_may_force_goods_round_a_circle(solver):
    found = plan(
        network(
            supplies=[{"site": "a"}],
            demands=[{"site": "b", "quantity": 10}],
            lanes=[lane("a", "b", min_quantity=100, unit_cost=1), lane("b", "a", unit_cost=1, fixed_cost=5)],
        ),
        solver,
    )
    assert (flows(found), found["metrics"]["cost"]) == ({("a", "b"): 100, ("b", "a"): 90}, 195)


def test_a_bill_of_materials_sends_more_than_is_demanded(solver):
    found = plan(
        network(
            supplies=[{"site": "mine", "product": "ore"}],
            recipes=[
                {"recipe": "smelt", "product": "ore", "consumes": 500},
                {"recipe": "smelt", "product": "gold", "produces": 1},
            ],
            processes=[{"site": "mill", "recipe": "smelt"}],
            storage=[{"site": "mill", "product": "ore"}, {"site": "mill", "product": "gold"}],
            demands=[{"site": "mill", "product": "gold", "quantity": 2}],
            lanes=[lane("mine", "mill", fixed_cost=7)],
        ),
        solver,
    )
    assert (flows(found), found["metrics"]["cost"]) == ({("mine", "mill"): 1000}, 7)


def test_whole_batches_may_have_to_overshoot(solver):
    steps = [("cut", "log", 1, "plank", 7), ("nail", "plank", 5, "crate", 1)]
    found = plan(
        network(
            products=[{"id": name, "whole_units": True} for name in ("log", "plank", "crate")],
            supplies=[{"site": "forest", "product": "log", "unit_cost": 1}],
            recipes=[
                row
                for name, used, count, made, output in steps
                for row in (
                    {"recipe": name, "product": used, "consumes": count},
                    {"recipe": name, "product": made, "produces": output},
                )
            ],
            processes=[{"site": "mill", "recipe": "cut"}, {"site": "shop", "recipe": "nail"}],
            outlets=[{"site": "yard", "product": "crate"}],
            demands=[{"site": "yard", "product": "crate", "quantity": 1}],
            lanes=[
                lane("forest", "mill", fixed_cost=1),
                lane("mill", "shop", fixed_cost=1),
                lane("shop", "yard"),
            ],
        ),
        solver,
    )
    assert flows(found) == {("forest", "mill"): 5, ("mill", "shop"): 35, ("shop", "yard"): 7}


def test_goods_take_their_lead_time_and_wait_in_storage():
    found = plan(
        network(
            periods=["mon", "tue", "wed"],
            supplies=[{"site": "a"}],
            storage=[{"site": "b", "initial": 4, "unit_cost": 1}],
            demands=[{"site": "b", "quantity": 4}],
            lanes=[lane("a", "b", lead_periods=1, fixed_cost=10)],
        )
    )
    assert (flows(found), found["breakdown"]["cost"]) == ({("a", "b", "mon"): 8}, {"lanes": 10, "storage": 4})


def test_whole_demands_and_returns_round_up():
    found = plan(
        network(
            products=[{"id": "crate", "whole_units": True}, {"id": "empty", "whole_units": True}],
            supplies=[{"site": "a", "product": "crate"}],
            demands=[{"site": "b", "product": "crate", "quantity": 29.2}],
            returns=[
                {"site": "b", "product": "crate", "returned_as": "empty", "rate": rate, "lag": lag}
                for rate, lag in ((0.11, 0), (1, 5))
            ],
            outlets=[{"site": "a", "product": "empty"}],
            lanes=[lane("a", "b"), lane("b", "a")],
        )
    )
    assert flows(found) == {("a", "b"): 30, ("b", "a"): 4}


def test_what_no_objective_minds_is_still_switched_off(solver):
    found = plan(
        network(
            sites=[{"id": "a"}, {"id": "hub", "fixed_co2": 50}, {"id": "b"}],
            supplies=[{"site": "a"}],
            demands=[{"site": "b", "quantity": 1}],
            lanes=[
                lane("a", "b", unit_cost=1),
                lane("a", "hub", unit_cost=9, fixed_time=3),
                lane("hub", "b", fixed_time=3),
            ],
        ),
        solver,
    )
    assert found["metrics"] == {"cost": 1, "co2": 0, "time": 0, "shortage": 0}


def test_a_fixed_gain_is_earned_only_with_a_flow(solver):
    document = network(
        metrics=[{"id": "jobs"}],
        supplies=[{"site": "a"}],
        demands=[{"site": "b", "quantity": 5}],
        lanes=[
            lane("a", "b", mode="road", fixed_jobs=2),
            lane("a", "b", mode="rail", fixed_jobs=3),
            lane("a", "nowhere", fixed_jobs=9),
        ],
    )
    solved = run(document | {"objectives": [{"metric": "jobs", "sense": "max"}]}, solver)
    assert (points(solved, "jobs"), len(solved["solutions"][0]["flows"])) == ([(5,)], 2)
    assert [warning["code"] for warning in solved["warnings"]] == ["token_flow"]


def market(price):
    return network(
        sites=[{"id": "a", "fixed_cost": 100}, {"id": "b", "fixed_cost": 30}, {"id": "c"}],
        supplies=[{"site": "a", "unit_cost": 4}, {"site": "b", "unit_cost": 6}],
        demands=[{"site": "c", "quantity": 10}],
        outlets=[{"site": "c", "price": price}],
        lanes=[lane("a", "c"), lane("b", "c")],
    )


def test_gates_without_a_bound_are_still_exact_and_name_the_missing_maximum(solver):
    solved = run(market(price=3), solver)
    assert (solved["outcome"], points(solved, "cost")) == ("optimal", [(90,)])
    assert [w["pointer"] for w in solved["warnings"]] == ["/problem/outlets/0/max_quantity"]


def test_an_unbounded_run_names_what_grows(solver):
    solved = run(market(price=5), solver)
    assert (solved["outcome"], solved["solutions"]) == ("unbounded", [])
    assert 'the outlet at "c"' in solved["diagnosis"]["message"]


def test_a_profit_behind_a_gate_that_cannot_open_is_not_unbounded(solver):
    document = market(price=5)
    document["problem"]["groups"] = [{"id": "none", "max_open": 0}]
    document["problem"]["sites"][0]["group"] = "none"
    assert plan(document, solver)["metrics"]["cost"] == 90


def test_a_tiny_customer_beside_a_giant_still_pays_for_its_depot(solver):
    found = plan(
        network(
            sites=[{"id": "plant"}, {"id": "depot", "fixed_cost": 1000}, {"id": "giant"}, {"id": "kiosk"}],
            supplies=[{"site": "plant"}],
            demands=[{"site": "giant", "quantity": 1e11}, {"site": "kiosk", "quantity": 1}],
            lanes=[
                lane("plant", "giant"),
                lane("plant", "depot"),
                lane("depot", "giant", unit_cost=1),
                lane("depot", "kiosk"),
                lane("plant", "kiosk", unit_cost=2000),
            ],
        ),
        solver,
    )
    assert found["metrics"]["cost"] == 1000


def test_ids_come_back_as_first_spelled():
    found = plan(
        network(
            supplies=[{"site": "Cafe\u0301"}],
            demands=[{"site": 7, "quantity": "12.500"}],
            lanes=[lane(" Caf\u00e9 ", "7")],
        )
    )
    assert flows(found) == {("Cafe\u0301", "7"): 12.5}


def test_ranges_follow_the_corners_and_warn_of_a_limit():
    document = network(
        supplies=[{"site": "a", "unit_cost": [12, 9, 8], "unit_co2": 1, "min_quantity": 10}],
        outlets=[{"site": "a", "price": [1, 3]}],
    )
    found = plan(document | {"limits": [{"metric": "cost", "max": 100}]})
    assert (found["metrics"]["cost"], found["ranges"]) == (75, {"cost": [50, 60, 80, 110]})
    assert [(w["pointer"], w["code"]) for w in found["warnings"]] == [("/limits/0/max", "limit_at_risk")]


@pytest.mark.parametrize("name", ["two-stage-front", "bottling-front"])
def test_plans_hold_no_dust_and_their_breakdown_adds_up(name):
    for found in run(example(name))["solutions"]:
        for quantity in (flow["quantity"] for flow in found["flows"]):
            assert quantity > 1e-4
            assert quantity == round(quantity, 3) or abs(quantity - round(quantity, 3)) > 1e-7
        for metric, parts in found["breakdown"].items():
            assert sum(parts.values()) == pytest.approx(found["metrics"][metric], rel=1e-11)
