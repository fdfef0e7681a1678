"""Starting from last night's plan, and seeing what changed."""

import copy

import pytest

from tests.support import generate
from tests.support.solving import example, network

TONIGHT = network(
    sites=[
        {"id": "small", "fixed_cost": 10, "capacity": 60},
        {"id": "large", "fixed_cost": 50},
        {"id": "shop"},
    ],
    supplies=[{"site": "small"}, {"site": "large"}],
    demands=[{"site": "shop", "quantity": 50}],
    lanes=[{"origin": name, "destination": "shop", "unit_cost": 2} for name in ("small", "large")],
)


@pytest.fixture
def earlier(service):
    return service.result(TONIGHT)["job"]


def tomorrow(job, quantity, keep_design):
    """With its rows in another order."""
    request = copy.deepcopy(TONIGHT) | {"start_from": {"job": job, "keep_design": keep_design}}
    request["problem"]["demands"][0]["quantity"] = quantity
    request["problem"]["sites"].reverse()
    return request


def plan_of(service, request):
    return service.get(f"/v1/jobs/{service.result(request)['job']}/solutions/recommended")


def open_sites(plan):
    return {site["site"] for site in plan["sites"] if site["open"]} - {"shop"}


def test_a_start_does_not_bind_and_the_difference_shows_what_moved(service, earlier):
    job = service.result(tomorrow(earlier, 80, False))["job"]
    changed = service.get(f"/v1/jobs/{job}/solutions/recommended/diff", job=earlier)
    assert changed["sites"] == {"opened": ["large"], "closed": ["small"], "resized": []}
    assert [(flow["origin"], flow["change"]) for flow in changed["flows"]] == [("large", 80), ("small", -50)]
    assert changed["metrics"]["cost"] == {"before": 110, "after": 210, "change": 100}
    assert "gave a start" in service.get(f"/v1/jobs/{job}/log")


def test_a_kept_design_holds_though_another_is_cheaper_and_new_sites_are_free(service, earlier):
    request = tomorrow(earlier, 50, True)
    problem = request["problem"]
    problem["lanes"][1]["unit_cost"] = 0
    assert open_sites(plan_of(service, request)) == {"small"}
    problem["sites"].append({"id": "new", "fixed_cost": 1})
    problem["supplies"].append({"site": "new"})
    problem["lanes"].append({"origin": "new", "destination": "shop"})
    assert open_sites(plan_of(service, request)) == {"small", "new"}
    problem["sites"][1]["status"], problem["sites"][2]["status"] = "open", "closed"
    assert open_sites(plan_of(service, request)) == {"large"}


def test_a_kept_design_that_no_longer_suffices_gets_a_diagnosis(service, earlier):
    job = service.post(tomorrow(earlier, 80, True))
    service.http.delete(f"/v1/jobs/{earlier}")
    service.ended(job)
    diagnosis = service.get(f"{job}/result")["runs"][0]["diagnosis"]
    assert [(r["pointer"], r["by"]) for r in diagnosis["relaxations"]] == [("/problem/sites/2/capacity", 20)]
    assert "keep_design" in diagnosis["message"]


def test_a_retry_finds_its_job_though_the_earlier_one_is_deleted(service, earlier):
    request, key = tomorrow(earlier, 50, True), {"Idempotency-Key": f"after {earlier}"}
    job = service.post(request, **key)
    service.http.delete(f"/v1/jobs/{earlier}")
    assert service.post(request, **key) == job
    assert service.http.post("/v1/jobs", json=request | {"name": "other"}, headers=key).status_code == 409


def test_options_and_machines_are_kept_too(service):
    request = example("closed-loop") | {
        "objectives": [{"metric": "cost"}],
        "method": None,
        "uncertainty": None,
    }
    job = service.result(request)["job"]
    request["start_from"] = {"job": job, "keep_design": True}
    scenarios = [
        {"name": name, "changes": [{"table": "demands", "scale": {"quantity": factor}}]}
        for name, factor in (("slump", 0.3), ("boom", 2))
    ]
    result = service.result(request | {"scenarios": scenarios})
    changed = service.get(f"/v1/jobs/{result['job']}/solutions/recommended/diff", job=job)
    assert (changed["machines"], any(changed["sites"].values()), bool(changed["flows"])) == ([], False, True)
    assert any(r["pointer"].endswith("/hours") for r in result["runs"][1]["diagnosis"]["relaxations"])


def test_a_linear_problem_keeps_its_whole_numbers(service):
    request = generate.knapsack(1, 2)
    result = service.result(request)
    last = result["runs"][0]["solutions"][-1]
    start = {"job": result["job"], "solution": last["id"], "keep_design": True}
    (run,) = service.result(request | {"start_from": start})["runs"]
    assert [solution["metrics"] for solution in run["solutions"]] == [last["metrics"]]


def test_a_start_that_is_not_there_is_refused(service, earlier):
    def status(request, **start):
        return service.http.post("/v1/jobs", json=request | {"start_from": start}).status_code

    assert status(TONIGHT, job="none") == 404
    assert (
        status(TONIGHT, job=earlier, solution="r0-s9") == status(generate.knapsack(1, 2), job=earlier) == 422
    )


def test_a_start_that_abandons_customers_does_not_stay_on_the_front(service, earlier):
    request = tomorrow(earlier, 80, False) | {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}
    problem = request["problem"]
    problem["demands"][0]["shortage_cost"] = 7
    problem["supplies"] = [{"site": "small", "unit_co2": 1}, {"site": "large", "unit_co2": 5}]
    (run,) = service.result(request)["runs"]
    assert {solution["metrics"]["shortage"] for solution in run["solutions"]} == {0}
    assert (run["outcome"], run["solutions"][-1]["metrics"]["co2"]) == ("optimal", 160)
