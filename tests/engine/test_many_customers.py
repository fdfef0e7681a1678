"""The stages for a large study, on studies small enough to prove without them."""

import random

import pytest

from engine.search import schedule
from tests.support import stages
from tests.support.solving import solve

BOTH = [{"metric": "cost"}, {"metric": "co2"}]


def study(seed):
    rng = random.Random(seed)
    sites = [{"id": f"P{at}", "tags": "plants", "capacity": 3500} for at in range(2)]
    sites += [
        {"id": f"D{at}", "tags": "depots", "capacity": rng.randint(900, 2500), "fixed_cost": 4000}
        for at in range(9)
    ]
    sites += [{"id": f"C{at}", "tags": "customers"} for at in range(45)]
    for site in sites:
        site |= {"latitude": rng.uniform(47, 51), "longitude": rng.uniform(6, 13)}
    may_fall_short = {"shortage_cost": 42} if seed % 3 == 0 else {}
    near = {"of": "flows", "destination": "customers"}
    trunk = {"origin": "plants", "destination": "depots", "unit_cost_per_distance": 0.015}
    problem = {
        "type": "network",
        "sites": sites,
        "supplies": [{"site": "P0", "unit_cost": 25, "unit_co2": 4}, {"site": "P1", "unit_cost": 30}],
        "demands": [
            {"site": f"C{at}", "quantity": rng.randint(20, 200)} | may_fall_short for at in range(45)
        ],
        "rates": [
            trunk | {"unit_co2_per_distance": 0.004},
            {"origin": "depots", "destination": "customers"}
            | {"unit_cost_per_distance": 0.05, "unit_co2_per_distance": 0.016},
        ],
        "constraints": [
            near
            | (
                {"max_mean_distance": 140}
                if seed % 2
                else {"max_distance": 90, "min_share": 0.6, "penalty": 20}
            )
        ],
    }
    return {"problem": problem, "solver": {"gap": 0}}


@pytest.mark.parametrize("is_capped", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_first_order_bound_and_a_dive_enclose_the_optimum(seed, is_capped, monkeypatch):
    request = study(seed)
    plain = solve(request)["runs"][0]["solutions"][0]["metrics"]
    if is_capped:
        request["limits"] = [{"metric": "co2", "max": 0.93 * plain["co2"]}]
        plain = solve(request)["runs"][0]["solutions"][0]["metrics"]
    stages.only(monkeypatch, "first_order_root", "diving", turns=2)
    (found,) = solve(request)["runs"][0]["solutions"]
    cost, least = found["metrics"]["cost"], plain["cost"]
    assert 0.93 * least < cost * (1 - found["gap"]) <= least * (1 + 1e-9) <= cost * (1 + 2e-9) < 1.05 * least


@pytest.mark.parametrize(
    "method", [{"type": "compromise", "p": "inf"}, {"type": "epsilon_constraint", "points": 3}]
)
def test_methods_give_the_same_plans(method, monkeypatch):
    request = study(1) | {"objectives": BOTH, "method": method}
    plain = [plan["metrics"] for plan in solve(request)["runs"][0]["solutions"]]
    monkeypatch.setattr(schedule, "STAGES", stages.forced("first_order_root", "diving") + schedule.STAGES)
    found = solve(request)["runs"][0]["solutions"]
    assert [plan["metrics"] for plan in found] == [pytest.approx(each, rel=1e-5) for each in plain]


@pytest.mark.parametrize("seed", range(4))
def test_a_sample_of_the_customers_gives_a_design_near_the_best(seed, monkeypatch):
    request = study(seed)
    least = solve(request)["runs"][0]["solutions"][0]["metrics"]["cost"]
    monkeypatch.setattr("engine.model.orders._FEWEST_ORDERS", 1)
    stages.only(monkeypatch, "aggregation")
    (plan,) = solve(request)["runs"][0]["solutions"]
    assert least * (1 - 1e-9) <= plan["metrics"]["cost"] <= 1.03 * least
