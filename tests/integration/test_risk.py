"""Stress tests and hedges over HTTP, in files, on the command line, and when they are cut short."""

import csv
import io
import json

import pytest

from tests.integration.test_files import post, sheets
from tests.support import generate
from tests.support.servers import lanewise, serve, until
from tests.support.solving import ROOT, example, optimum_of

TABLES = {
    "sites": "id,fixed_cost,status\nA,100,open\nB,50,\n",
    "supplies": "site,unit_cost\nA,1\nB,3\n",
    "demands": "site,quantity,shortage_cost\nshop,(8; 10; 12),100\n",
    "lanes": "origin,destination\nA,shop\nB,shop\n",
}
SCENARIOS = "name,probability,table,id,column,set\nwell,98%,,,,\nA lost,2%,sites,A,status,closed\n"


def with_settings(service, parts, **settings):
    files = {name: (f"{name}.csv", content) for name, content in parts.items()}
    reply = service.http.post("/v1/jobs", files=files, data=settings)
    assert reply.status_code == 202, reply.text
    job = reply.headers["Location"]
    assert service.ended(job)["outcome"] == "optimal"
    return job


def rows(service, plan, table):
    return list(csv.DictReader(io.StringIO(service.get(plan, format="csv", table=table))))


def test_a_hedge_from_tables_to_tables(service):
    job = with_settings(service, TABLES | {"scenarios": SCENARIOS}, hedge="yes", objectives="worst_cost")
    plan = f"{job}/solutions/recommended"
    assert service.get(plan)["metrics"]["cost"] == 160.4
    assert [(row["scenario"], row["origin"]) for row in rows(service, plan, "flows")] == [
        ("well", "A"),
        ("A lost", "B"),
    ]
    assert [(row["scenario"], row["cost"]) for row in rows(service, plan, "by_scenario")] == [
        ("well", "160"),
        ("A lost", "180"),
    ]
    assert [row["metrics.cost"] for row in rows(service, plan, "cost_to_serve")[:2]] == ["110", "80"]
    for address in (plan, f"{job}/result"):
        assert len(sheets(service.http.get(address, params={"format": "xlsx"}))["by_scenario"]) == 3


def test_a_scenario_with_two_probabilities_is_refused_at_its_cell(service):
    parts = TABLES | {
        "scenarios": SCENARIOS + "A lost,3%,supplies,,unit_cost,9\n",
        "request": '{"hedge": {}}',
    }
    assert post(service, parts).json()["detail"].startswith("scenarios.csv, cell B4")


def test_a_stress_test_from_tables_to_tables(service):
    job = with_settings(service, TABLES, **{"stress_test.samples": "50", "alpha": "0.5; 1"})
    plan = f"{job}/solutions/recommended"
    figures = {row["figure"]: float(row["value"]) for row in rows(service, plan, "stress")}
    assert (figures["samples"], figures["as_planned.served"]) == (
        50,
        service.get(plan)["stress"]["as_planned"]["served"],
    )
    assert rows(service, plan, "bottlenecks")[0]["limit"] == 'the planned quantity of the supply at "A"'
    book = sheets(service.http.get(f"{job}/result?format=xlsx"))
    assert len(book["stress"]) == 3
    assert any("From α = 0.5 to 1" in str(row[1]) for row in book["summary"])
    assert {"stress", "bottlenecks"} < sheets(service.http.get(plan, params={"format": "xlsx"})).keys()


def test_the_service_and_the_command_line_meet_the_same_samples(service):
    local = json.loads(lanewise("solve", ROOT / "examples" / "caution.json", "--json").stdout)
    runs = service.result(example("caution"))["runs"], local["runs"]
    ours, theirs = ([run["solutions"][0]["stress"] for run in own] for own in runs)
    assert ours == theirs
    assert [round(stress["as_planned"]["served"], 2) for stress in ours] == [0.39, 0.72, 0.93, 0.97]


def test_a_hedged_design_is_exported_and_can_be_kept(service, tmp_path):
    request = example("any-plant-lost") | {"objectives": [{"metric": "tail_cost"}], "method": None}
    result = service.result(request)
    (safe,) = result["runs"][0]["solutions"]
    model = service.http.get(f"/v1/jobs/{result['job']}/model").content
    assert optimum_of(model, tmp_path) == pytest.approx(safe["metrics"]["tail_cost"])
    held = {"start_from": {"job": result["job"], "keep_design": True}, "objectives": [{"metric": "cost"}]}
    assert service.result(request | held)["runs"][0]["solutions"][0]["metrics"] == pytest.approx(
        safe["metrics"], rel=1e-11
    )
    alone = service.result(request | held | {"hedge": None})["runs"]
    assert alone[0]["solutions"][0]["metrics"]["cost"] == pytest.approx(
        safe["by_scenario"]["all is well"]["cost"], rel=1e-11
    )


def long_stress_test(**solver):
    """A quick plan, and samples for a quarter of a minute or more."""
    shops = [f"shop {at}" for at in range(1500)]
    problem = generate.tiny()["problem"] | {
        "supplies": [{"site": "mine", "max_quantity": [14_000, 17_000]}],
        "demands": [{"site": shop, "quantity": [5, 15]} for shop in shops],
        "lanes": [{"origin": "mine", "destination": shop, "unit_cost": 1} for shop in shops],
    }
    return {"problem": problem, "stress_test": {"samples": 10_000}, "solver": solver}


def samples(service, job):
    (run,) = service.get(f"{job}/result", partial=True)["runs"]
    return max((plan.get("stress", {}).get("samples", 0) for plan in run["solutions"]), default=0)


def ending(service, job):
    service.ended(job)
    (run,) = service.get(f"{job}/result")["runs"]
    return run["outcome"], len(run["solutions"]), [warning["code"] for warning in run["warnings"]]


def test_a_time_limit_ends_the_samples_and_keeps_those_done(service):
    job = service.post(long_stress_test(time_limit=2))
    assert ending(service, job) == ("optimal", 1, ["stress_test_cut_short"])
    assert 0 < samples(service, job) < 10_000


def test_a_crash_and_then_a_cancel_lose_neither_the_plan_nor_its_samples(started, tmp_path):
    service = started(serve(tmp_path))
    job = service.post(long_stress_test())
    before = until(lambda: samples(service, job))
    found = service.found(job)
    service.processes("solver")[0].kill()
    until(lambda: service.get(f"{job}/log").count("Started") == 2 and samples(service, job) > 1.5 * before)
    service.http.post(f"{job}/cancel")
    assert ending(service, job) == ("optimal", 1, ["stress_test_cut_short"])
    assert (service.found(job), samples(service, job) > before) == (found, True)
