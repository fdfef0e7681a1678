from tests.support.solving import network, plan


def worth(document, solver):
    return {price["pointer"]: price["worth"] for price in plan(document, solver)["shadow_prices"]}


def two_sources(cheap, dear=None, **more):
    return network(
        supplies=[
            {"site": "a", "unit_cost": 2, "max_quantity": cheap},
            {"site": "b", "unit_cost": 7, "max_quantity": dear},
        ],
        demands=[{"site": "c", "quantity": 10}],
        lanes=[{"origin": "a", "destination": "c"}, {"origin": "b", "destination": "c"}],
        **more,
    )


def test_a_binding_maximum_is_worth_what_it_saves(solver):
    assert worth(two_sources(6), solver) == {"/problem/supplies/0/max_quantity": 5}


def test_a_maximum_that_is_met_by_coincidence_is_worth_nothing(solver):
    assert worth(two_sources(10), solver) == {}


def test_more_capacity_costs_its_idleness(solver):
    sites = [{"id": "a", "capacity": 6, "idle_cost": 1, "fixed_cost": 1}, {"id": "b"}, {"id": "c"}]
    assert worth(two_sources(None, sites=sites), solver) == {"/problem/sites/0/capacity": 5}


def test_a_derived_bound_does_not_hide_the_real_one(solver):
    sites = [{"id": "a", "capacity": 1e12, "fixed_cost": 1}, {"id": "b"}, {"id": "c"}]
    assert worth(two_sources(6, sites=sites), solver) == {"/problem/supplies/0/max_quantity": 5}


def test_a_linear_problems_prices_have_the_objectives_sign(solver):
    document = {
        "problem": {
            "type": "linear",
            "variables": [{"id": "x", "max": 4}, {"id": "y"}, {"id": "z"}],
            "constraints": [
                {"id": "wood", "terms": {"x": 1, "y": 2, "z": 1}, "sense": "<=", "rhs": 20},
                {"id": "promised", "terms": {"z": 1}, "sense": ">=", "rhs": 2},
            ],
            "metrics": [{"id": "profit", "terms": {"x": 5, "y": 6}}],
        },
        "objectives": [{"metric": "profit", "sense": "max"}],
    }
    assert worth(document, solver) == {
        "/problem/constraints/0/rhs": 3,
        "/problem/variables/0/max": 2,
        "/problem/constraints/1/rhs": -3,
    }
