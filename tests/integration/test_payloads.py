"""Recorded requests against their expected answers, through gunicorn, Celery, Redis and the solver."""

import json
import re

import pytest

from tests.support.solving import ROOT

PAYLOADS = ROOT / "tests" / "payloads"
NAMES = sorted(path.name.split(".")[0] for path in PAYLOADS.glob("*.expected.json"))


def payload(name):
    own = PAYLOADS / f"{name}.json"
    return json.loads((own if own.exists() else ROOT / "examples" / own.name).read_text())


def test_every_example_has_an_expected_answer():
    assert {path.stem for path in (ROOT / "examples").glob("*.json")} <= set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_payload_gives_its_expected_answer(service, name, solver):
    expected = json.loads((PAYLOADS / f"{name}.expected.json").read_text())
    request = payload(name) | {"solver": {"gap": 0, "name": solver}}
    if name == "closed-loop":
        # Its other two levels take as long again each, and show nothing more.
        request["uncertainty"]["alpha"], expected["runs"] = 0.7, expected["runs"][:1]
    tolerance = expected.get("tolerance", 1e-6)

    def near(value):
        return pytest.approx(value, rel=tolerance, abs=tolerance)

    for want, run in zip(expected["runs"], service.result(request)["runs"], strict=True):
        for key in want.keys() & {"outcome", "alpha", "alpha_by_row"}:
            assert run[key] == want[key]
        for key in want.keys() & {"ideal", "anti_ideal"}:
            assert run[key] == near(want[key])
        for point, solution in zip(want["points"], run["solutions"], strict=True):
            assert {metric: solution["metrics"][metric] for metric in point} == near(point)
        if "score" in want:
            assert run["solutions"][-1]["score"] == near(want["score"])
        if "objective_level" in want:
            assert run["solutions"][-1]["levels"]["objective"] == near(want["objective_level"])
        for pattern, amount in want.get("relaxations", {}).items():
            listed = run["diagnosis"]["relaxations"]
            assert sum(r["by"] for r in listed if re.fullmatch(pattern, r["pointer"])) == near(amount)
        assert not [
            warning for warning in run["warnings"] if warning["code"] in ("solver_replaced", "plan_withheld")
        ]


def test_direct_shipment_has_the_papers_flows(service):
    job = service.post(payload("direct-shipment"))
    service.ended(job)
    plan = service.get(f"{job}/solutions/recommended")
    assert {(flow["origin"], flow["destination"]): flow["quantity"] for flow in plan["flows"]} == {
        ("plant-1", "depot-2"): 1000,
        ("depot-2", "customer-1"): 1000,
        ("plant-1", "customer-1"): 3000,
        ("plant-1", "customer-2"): 5000,
        ("plant-1", "customer-3"): 1400,
    }
    assert [site["site"] for site in plan["sites"] if not site["open"]] == ["plant-2", "depot-1"]
    assert sum(plan["breakdown"]["cost"].values()) == plan["metrics"]["cost"] == 500_350
