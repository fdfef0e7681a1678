"""A factory's files to planned orders, and the night after."""

import csv
import io

import pytest

from tests.integration.test_files import post, sheets
from tests.support.reference import Reference
from tests.support.solving import example_files, optimum_of

COST = 25_632.5


@pytest.fixture(scope="module")
def job(service):
    parts = example_files("bicycles")
    job = post(service, parts | {"request": '{"solver": {"gap": 0}}'}).headers["Location"]
    state = service.ended(job)
    assert (state["outcome"], state["warnings"]) == ("optimal", [])
    return job


def test_the_example_has_the_naive_models_cost(service, job):
    request = service.get(f"{job}/request") | {
        "objectives": [{"metric": "cost"}],
        "uncertainty": {"alpha": 0.5, "ranking": "expected"},
    }
    request["problem"]["sites"] = [{"id": "works"}, {"id": "shop"}]
    assert Reference(request).optimum() == pytest.approx({"cost": COST})
    assert service.get(f"{job}/solutions/recommended")["metrics"]["cost"] == COST


def test_the_new_tables_are_in_the_exports(service, job):
    plan = f"{job}/solutions/recommended"
    late = csv.DictReader(io.StringIO(service.get(plan, format="csv", table="backorders").lstrip("\ufeff")))
    assert sum(float(line["quantity"]) for line in late) == 35
    book = sheets(service.http.get(plan, params={"format": "xlsx"}))
    assert (len(book["vehicles"]), len(book["machine_hours"])) == (1 + 5, 1 + 12)


def test_the_exported_model_has_the_same_optimum(service, job, tmp_path):
    model = service.http.get(f"{job}/model").content
    assert optimum_of(model, tmp_path) == pytest.approx(COST)


def test_the_next_night_begins_with_these_set_ups_and_shows_what_moved(service, job):
    earlier = job.rpartition("/")[2]
    request = service.get(f"{job}/request") | {"start_from": {"job": earlier}}
    request["problem"]["demands"][5]["quantity"] = 20
    tomorrow = f"/v1/jobs/{service.result(request)['job']}"
    assert "gave a start" in service.get(f"{tomorrow}/log")
    changed = service.get(f"{tomorrow}/solutions/recommended/diff", job=earlier)
    assert changed["metrics"]["cost"]["change"] < 0
    assert sum(line["change"] for line in changed["processes"] if line["recipe"] == "city") == -30
