"""Lists of places and a rate card to the number of depots, and where."""

import csv
import io
import itertools
import math

import pytest

from tests.integration.test_files import post, sheets
from tests.support.solving import example_files, optimum_of

PARTS = example_files("depots")


def rows(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def km(one, other):
    (a, b), (c, d) = ([math.radians(float(s[x])) for x in ("latitude", "longitude")] for s in (one, other))
    return 6371.0088 * math.acos(
        min(1, math.sin(a) * math.sin(c) + math.cos(a) * math.cos(c) * math.cos(b - d))
    )


def least_cost(count):
    """The penalty is the most, over a price from 0 to 40, of that price times the shortfall."""
    (plant,), depots, customers = (rows(PARTS[name].decode()) for name in ("plants", "depots", "customers"))

    def cost(chosen):
        near, far = [], []
        for customer in customers:
            ways = [(12 + 0.08 * km(plant, d) + 0.45 * km(d, customer), km(d, customer)) for d in chosen]
            near.append(min((price for price, leg in ways if leg <= 200), default=math.inf))
            far.append(min((price for price, leg in ways if leg > 200), default=math.inf))
        needs = [float(customer["demand"]) for customer in customers]
        prices = {0, 40, *(a - b for a, b in zip(near, far, strict=True) if 0 < a - b < 40)}
        return sum(float(d["fixed_cost"]) for d in chosen) + max(
            sum(need * (0.8 * price + min(a - price, b)) for need, a, b in zip(needs, near, far, strict=True))
            for price in prices
        )

    return min(map(cost, itertools.combinations(depots, count)))


@pytest.fixture(scope="module")
def job(service):
    job = post(service, PARTS | {"request": '{"solver": {"gap": 0}}'}).headers["Location"]
    assert service.ended(job)["outcome"] == "optimal"
    return job


def test_the_sweep_has_the_cost_of_the_best_set_of_each_size(service, job):
    costs = [run["solutions"][0]["metrics"]["cost"] for run in service.get(f"{job}/result")["runs"]]
    assert costs == pytest.approx([least_cost(count) for count in range(1, 7)])


def test_validate_counts_each_rates_lanes_and_says_how_the_lists_were_taken(service):
    answer = post(service, PARTS, "/v1/validate").json()
    assert answer["lanes_by_rate"] == [10, 220]
    tagged = [warning["file"] for warning in answer["warnings"] if warning["code"] == "tag_taken"]
    assert sorted(tagged) == ["customers.csv", "depots.csv", "plants.csv"]


def test_a_tag_of_the_planners_own_outranks_a_lists_name(service):
    header, first, *others = PARTS["depots"].decode().splitlines()
    tagged = "\n".join([f"{header},tags", f"{first},north;depots", *(f"{row}," for row in others)])
    parts = {name: PARTS[name] for name in ("plants", "customers", "rates")} | {"depots": tagged}
    assert post(service, parts, "/v1/validate").json()["lanes_by_rate"] == [1, 22]


def test_cost_to_serve_comes_on_demand_and_adds_up(service, job):
    address = f"{job}/solutions/r2-s1"
    plan = service.get(address)
    assert not plan.keys() & {"cost_to_serve", "marginal_costs", "demand_prices"}
    served = rows(service.get(address, format="csv", table="cost_to_serve"))
    assert sum(float(line["metrics.cost"]) for line in served) == pytest.approx(plan["metrics"]["cost"])
    book = sheets(service.http.get(address, params={"format": "xlsx", "include": "marginal_costs"}))
    assert (len(book["marginal_costs"]), len(book["constraints"])) == (1 + 22, 1 + 2)


def test_a_linear_problem_has_no_cost_to_serve(service):
    problem = {"type": "linear", "variables": [{"id": "x"}], "metrics": [{"id": "cost", "terms": {"x": 1}}]}
    job = service.result({"problem": problem})["job"]
    reply = service.http.get(f"/v1/jobs/{job}/solutions/recommended?include=cost_to_serve")
    assert (reply.status_code, reply.json()["code"]) == (409, "not_available")


def test_the_exported_model_has_the_same_optimum(service, job, tmp_path):
    model = service.http.get(f"{job}/model?run=2").content
    assert optimum_of(model, tmp_path) == pytest.approx(least_cost(3))
