import copy
from dataclasses import replace

import pytest

from engine import in_process
from engine.verification import WrongPlanError, verify
from schemas.request.start import design_of
from schemas.settings import Settings
from tests.support import generate
from tests.support.solving import example, plan, read, run


def holding(document, earlier):
    request = read(document | {"start_from": {"job": "earlier", "keep_design": True}})
    variables = [row["id"] for row in document["problem"].get("variables", ())]
    return replace(request, earlier_design=design_of(earlier, variables))


def held_run(document, earlier):
    (solved,) = in_process.solve(holding(document, earlier), Settings())["runs"]
    return solved


def least_cost_loop():
    return example("closed-loop") | {"objectives": None, "method": None, "uncertainty": None}


def another_site(earlier):
    next(site for site in earlier["sites"] if not site["open"])["open"] = True


def another_option(earlier):
    site = next(site for site in earlier["sites"] if site["option"])
    options = least_cost_loop()["problem"]["site_options"]
    site["option"] = next(o["id"] for o in options if o["site"] == site["site"] and o["id"] != site["option"])


def another_machine(earlier):
    earlier["machines"][0]["count"] -= 1


def test_verification_rejects_a_plan_of_another_design():
    document = least_cost_loop()
    found = plan(document)
    request = holding(document, found)
    verify(request, request.runs()[0], found)
    for change in (another_site, another_option, another_machine):
        change(earlier := copy.deepcopy(found))
        with pytest.raises(WrongPlanError, match=f"held {change.__name__.removeprefix('another_')}"):
            verify(holding(document, earlier), request.runs()[0], found)


def test_verification_rejects_other_whole_numbers():
    document = generate.knapsack(1, 2)
    first, *_, last = run(document)["solutions"]
    request = holding(document, first)
    verify(request, request.runs()[0], first)
    with pytest.raises(WrongPlanError, match="held variable"):
        verify(request, request.runs()[0], last)


def test_a_variable_whose_maximum_fell_is_held_at_it():
    def most(bound):
        variables = [{"id": "x", "kind": "integer", "max": bound}]
        metrics = [{"id": "loss", "terms": {"x": -1}}]
        return {"problem": {"type": "linear", "variables": variables, "metrics": metrics}}

    earlier = plan(most(5))
    assert [held_run(most(bound), earlier)["solutions"][0]["metrics"]["loss"] for bound in (9, 3.5)] == [
        -5,
        -3,
    ]


def test_holding_the_best_design_costs_nothing():
    documents = [generate.network(seed) | {"objectives": None} for seed in range(20)]
    solved = [(document, found) for document in documents for found in run(document)["solutions"]]
    assert len(solved) >= 10
    for document, found in solved:
        (held,) = held_run(document, found)["solutions"]
        assert held["metrics"]["cost"] == pytest.approx(found["metrics"]["cost"])
