"""A plan piece by piece, against the same plan whole; and what-ifs on it."""

from collections import defaultdict

import pytest

from tests.integration.test_openapi import described
from tests.support import generate, studies
from tests.support.solving import example, network

ROUTE = "/v1/jobs/{job_id}/solutions/{solution_id}"


def solved(service, request):
    """The job's path, and its first run."""
    result = service.result(request)
    return f"/v1/jobs/{result['job']}", result["runs"][0]


@pytest.fixture(scope="module")
def plan(service):
    address = f"{solved(service, example('nightly'))[0]}/solutions/recommended"
    return address, service.get(address)


def test_the_outline_is_the_plan_without_its_tables(service, plan):
    address, whole = plan
    described(reply := service.http.get(f"{address}/outline"), f"{ROUTE}/outline")
    outline = reply.json()
    assert outline["tables"] == {name: len(whole[name]) for name in outline["tables"]}
    assert (outline["metrics"], outline["breakdown"], "flows" in outline) == (
        whole["metrics"],
        whole["breakdown"],
        False,
    )
    assert outline["periods"] == example("nightly")["problem"]["periods"]


def test_a_page_is_filtered_and_sorted(service, plan):
    address, whole = plan
    periods = example("nightly")["problem"]["periods"][:2]
    kept = sorted(
        (line for line in whole["flows"] if line["period"] in periods),
        key=lambda line: -line["metrics"]["cost"],
    )
    page = service.get(f"{address}/tables/flows", period=periods, sort="-metrics.cost", offset=3, limit=4)
    assert (page["total"], page["lines"]) == (len(kept), kept[3:7])


def test_sums_add_up_each_group(service, plan):
    address, whole = plan
    groups = defaultdict(list)
    for line in whole["flows"]:
        groups[line["origin"], line["product"]].append(line)
    summed = service.get(f"{address}/tables/flows", by=["origin", "product"], limit=1000)["lines"]
    assert {
        (s["origin"], s["product"]): (s["lines"], s["quantity"], s["metrics"]["cost"]) for s in summed
    } == {
        key: pytest.approx(
            (len(own), sum(x["quantity"] for x in own), sum(x["metrics"]["cost"] for x in own))
        )
        for key, own in groups.items()
    }


@pytest.mark.parametrize(
    "query", [{"by": "quantity"}, {"sort": "colour"}, {"site": "a"}, {"by": "origin", "sort": "row"}]
)
def test_a_column_that_the_table_lacks_is_refused(service, plan, query):
    reply = service.http.get(f"{plan[0]}/tables/flows", params=query)
    assert (reply.status_code, reply.json()["errors"][0]["code"]) == (422, "unknown_column")


@pytest.mark.parametrize("seed", [1, 2, 4, 6])
def test_each_timeline_balances_and_has_the_plans_exceptions(service, seed):
    request = studies.network(seed)
    for row in request["problem"]["demands"]:
        row["shortage_cost"] = 30
    remove = {"table": "lanes", "row": 0, "remove": True}
    job, run = solved(
        service, request | {"scenarios": [{"name": "fewer", "changes": [remove]}], "limits": []}
    )
    address = f"{job}/solutions/{run['recommended']}"
    described(first := service.http.get(f"{address}/timeline"), f"{ROUTE}/timeline")
    short = 0
    for site in first.json()["sites"]:
        for product in first.json()["products"]:
            timeline = service.get(f"{address}/timeline", site=site, product=product)
            stock, owed = timeline["initial"], 0
            for line in timeline["periods"]:
                stock += line["receipts"] - line["delivered"] - line["issued"]
                owed += line["demand"] - line["delivered"] - line["short"]
                assert (line["stock"], line["backorders"]) == pytest.approx((stock, owed), abs=1e-6)
                short += line["short"]
    missing = service.get(f"{address}/tables/exceptions", kind="not_delivered")["lines"]
    assert sum(line["quantity"] for line in missing) == pytest.approx(short)
    assert short == pytest.approx(service.get(f"{address}/outline")["metrics"]["shortage"])


def varied(service, job, **variation):
    reply = service.http.post(f"{job}/variations", json={"name": "what if"} | variation)
    assert reply.status_code == 202, reply.text
    new = reply.headers["Location"]
    service.ended(new)
    (run,) = service.get(f"{new}/result")["runs"]
    return new, run


TWO_WAYS = network(
    supplies=[{"site": "a", "max_quantity": [4, 8]}, {"site": "b", "unit_cost": 10}],
    demands=[{"site": "shop", "quantity": 10}],
    lanes=[{"origin": "a", "destination": "shop", "unit_cost": 1}, {"origin": "b", "destination": "shop"}],
)


def test_a_variation_keeps_its_runs_scenario_and_level_and_can_be_varied_in_turn(service):
    doubled = {"name": "doubled", "changes": [{"table": "demands", "scale": {"quantity": 2}}]}
    more = {
        "scenarios": [{"name": "base"}, doubled],
        "uncertainty": {"alpha": [0, 1]},
        "labels": {"night": "1"},
    }
    job, _ = solved(service, TWO_WAYS | more)
    cell = {"pointer": "/problem/supplies/0/max_quantity", "scale": 2}
    second, run = varied(service, job, run=3, solution="r3-s1", cells=[cell])
    assert (run["alpha"], run["solutions"][0]["metrics"]["cost"]) == (1, 8 + 12 * 10)
    assert service.get(second)["labels"] == {"variation_of": job.rpartition("/")[2]}
    changed = service.get(
        f"{second}/solutions/recommended/diff", job=job.rpartition("/")[2], solution="r3-s1", limit=1
    )
    assert (changed["totals"]["flows"], len(changed["flows"])) == (2, 1)
    closing = {"table": "sites", "where": {"id": "a"}, "set": {"status": "closed"}}
    assert varied(service, second, changes=[closing])[1]["solutions"][0]["metrics"]["cost"] == 200


def without_shortages(request):
    for row in request["problem"]["demands"]:
        row |= {"shortage_cost": None, "quantity": 2 * row["quantity"]}
    return request


@pytest.mark.parametrize(
    "request_",
    [
        example("bottling-as-printed"),
        TWO_WAYS | {"limits": [{"metric": "cost", "min": 200}]},
        without_shortages(example("any-plant-lost")),
    ],
    ids=["tables", "limits", "hedge"],
)
def test_a_diagnosis_posted_as_it_is_gives_a_plan(service, request_):
    job, run = solved(service, request_)
    cells = [
        {key: change.get(key) for key in ("pointer", "scenario", "to")}
        for change in run["diagnosis"]["relaxations"]
    ]
    assert varied(service, job, cells=cells)[1]["outcome"] == "optimal"


@pytest.mark.parametrize(
    ("variation", "where"),
    [
        ({"run": 1}, "/run"),
        ({"solution": "r0-s9"}, "/start_from/solution"),
        ({"cells": [{"pointer": "/solver/name", "to": "cbc"}]}, "/cells/0/pointer"),
        ({"cells": [{"pointer": "/problem/lanes/0/unit_cost"}]}, "/cells/0"),
        ({"cells": [{"pointer": "/problem/lanes/9/unit_cost", "to": 1}]}, "/scenarios/0/changes/0/where"),
    ],
)
def test_a_variation_that_fits_nothing_is_refused(service, variation, where):
    reply = service.http.post(
        f"{solved(service, generate.tiny())[0]}/variations", json={"name": "x"} | variation
    )
    assert (reply.status_code, reply.json()["errors"][0]["pointer"]) == (422, where)
