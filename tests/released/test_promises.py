"""What worked with a release keeps working, and what it stored still opens."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.released.restore import restore
from tests.released.surface import surface
from tests.support import generate
from tests.support.servers import serve

pytestmark = pytest.mark.parametrize(
    "release",
    [path.parent for path in sorted(Path(__file__).parent.glob("*/surface.txt"))],
    ids=lambda p: p.name,
)

HARMLESS_CHANGES = {
    # A request that names no solver leaves the choice to us. `cbc` can still be named.
    "Solver properties name default = cbc",
    # It is absent only on a lane that a rate has made, which no request to that release could have.
    "Flow required = row",
}


def assert_holds(now, then):
    """An answer may gain fields, and lose or change none."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value)
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(then) if isinstance(then, float) else then)


def test_no_route_field_flag_or_setting_has_gone(release):
    assert (
        sorted(set((release / "surface.txt").read_text().splitlines()) - set(surface()) - HARMLESS_CHANGES)
        == []
    )


def test_its_database_opens_whole_and_its_requests_give_the_same_answers(
    release, database_url, started, tmp_path
):
    answers = restore(release, database_url)
    service = started(serve(tmp_path, database_url=database_url))
    assert service.http.get("/v1/jobs").status_code == 401
    service.http.headers["Authorization"] = f"Bearer {(release / 'key.txt').read_text().strip()}"
    for path, answer in answers.items():
        assert_holds(service.get(path), answer)

    queued, *ended = (job["links"]["self"] for job in service.get("/v1/jobs")["jobs"])
    for running in (job for job in ended if job not in answers):
        assert service.ended(running)["outcome"] == "feasible"
        assert "Going on from the best plan" in service.get(f"{running}/log")
    assert service.ended(queued)["outcome"] == "optimal"
    assert service.get(f"{queued}/solutions/recommended")["metrics"]["cost"] == 500_350
    assert service.post(generate.knapsack(1, 2), **{"Idempotency-Key": "nightly"}) in ended
    for job in (job for job in ended if job in answers and answers[job]["status"] == "completed"):
        then = [
            {"outcome": run["outcome"], "solutions": [{"metrics": s["metrics"]} for s in run["solutions"]]}
            for run in answers[f"{job}/result"]["runs"]
        ]
        assert_holds(service.result(answers[f"{job}/request"])["runs"], then)


def test_a_run_that_it_left_running_in_sqlite_is_taken_up_and_its_plans_can_be_browsed(
    release, started, tmp_path
):
    answers = restore(release, url := f"sqlite:///{tmp_path}/lanewise.db")
    with closing(sqlite3.connect(tmp_path / "lanewise.db")) as database, database:
        database.execute(
            "UPDATE jobs SET status = 'running', started_at = created_at WHERE status = 'queued'"
        )
        taken = "UPDATE runs SET status = 'running', attempt = 1, lease_until = 0 WHERE status = 'queued'"
        assert database.execute(taken).rowcount == 1
    service = started(serve(tmp_path, database_url=url))
    service.http.headers["Authorization"] = f"Bearer {(release / 'key.txt').read_text().strip()}"
    running = service.get("/v1/jobs")["jobs"][0]["links"]["self"]
    assert (service.ended(running)["outcome"], "was lost" in service.get(f"{running}/log")) == (
        "optimal",
        True,
    )
    for path, plan in (
        (path, plan) for path, plan in answers.items() if "/solutions/" in path and "flows" in plan
    ):
        assert service.get(f"{path}/outline")["tables"]["flows"] == len(plan["flows"])
        assert service.get(f"{path}/tables/flows", limit=1)["lines"] == plan["flows"][:1]
        sums = service.get(f"{path}/tables/flows", by="period")["lines"]
        assert sum(line["quantity"] for line in sums) == pytest.approx(
            sum(f["quantity"] for f in plan["flows"])
        )
        assert {line["kind"] for line in service.get(f"{path}/tables/exceptions")["lines"]} <= {"site_full"}
        assert service.get(f"{path}/timeline")["periods"][0]["delivered"] > 0
