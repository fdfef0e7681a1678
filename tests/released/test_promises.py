"""What worked with a release keeps working, and what it stored still opens."""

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
