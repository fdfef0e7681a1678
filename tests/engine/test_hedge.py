"""One design for all scenarios."""

import copy
import json

import pytest

from engine import in_process
from engine.browsing.difference import difference
from engine.browsing.plan_tables import PlanTables
from engine.verification import WrongPlanError, verify
from schemas.request.schema import read_scenario
from schemas.settings import Settings
from tests.support import generate
from tests.support.hedging import HedgedReference, hedged
from tests.support.solving import example, faults, network, plan, points, read, run, solve


def losing(site, **more):
    change = {"table": "sites", "where": {"id": site}, "set": {"status": "closed"}}
    return {"name": f"{site} lost", "changes": [change]} | more


def two_plants(**more):
    """A alone costs 110, or 1,100 while it is lost. With B too it is 160, or 180."""
    return (
        network(
            sites=[{"id": "A", "fixed_cost": 100}, {"id": "B", "fixed_cost": 50}, {"id": "shop"}],
            supplies=[{"site": "A", "unit_cost": 1}, {"site": "B", "unit_cost": 3, "max_quantity": 10}],
            demands=[{"site": "shop", "quantity": 10, "shortage_cost": 100}],
            lanes=[
                {"origin": "A", "destination": "shop"},
                {"origin": "B", "destination": "shop", "unit_co2": 1},
            ],
        )
        | {
            "hedge": {"tail": 0.1},
            "scenarios": [{"name": "well", "probability": 0.98}, losing("A", probability=0.02)],
        }
        | more
    )


def kept_open(request):
    request["problem"]["sites"][0]["status"] = "open"
    return request


def design(found):
    return sorted({site["site"] for site in found["sites"] if site["open"]} - {"shop"})


# Seed 9 shreds into whole pieces by shares, which takes the naive model most of a minute.
@pytest.mark.parametrize("seed", [*range(9), *range(10, 25)])
def test_the_optimum_is_the_naive_models(seed):
    request, problems = hedged(seed)
    metric = request["objectives"][0]["metric"]
    asked = list(dict.fromkeys([metric, metric.rpartition("_")[2]]))
    best = HedgedReference(request | {"objectives": [{"metric": m} for m in asked]}, problems).optimum()
    solved = run(request | {"solver": {"gap": 0}}, ("auto", "cbc", "highs")[seed % 3])
    assert solved["outcome"] == ("optimal" if best else "infeasible")
    assert points(solved, *asked) == (
        [pytest.approx(tuple(best.values()), rel=1e-5, abs=1e-5)] if best else []
    )


def test_expected_against_tail_cost_is_a_front(solver):
    objectives = [{"metric": "cost"}, {"metric": "tail_cost"}]
    solved = run(kept_open(two_plants(objectives=objectives)), solver)
    assert points(solved, "cost", "tail_cost", "worst_cost") == [
        pytest.approx((129.8, 308, 1100)),
        pytest.approx((160.4, 164, 180)),
    ]
    assert [design(found) for found in solved["solutions"]] == [["A"], ["A", "B"]]


@pytest.mark.parametrize(
    "method",
    [
        {"type": "compromise", "p": 1},
        {"type": "compromise", "p": 2},
        {"type": "compromise", "p": "inf"},
        {"type": "epsilon_constraint", "points": "all", "step": 0.5},
        {"type": "differential_evolution", "generations": 5, "population": 8},
    ],
    ids=str,
)
def test_every_method_finds_the_safe_design(method):
    objectives = [{"metric": "cost"}, {"metric": "worst_cost", "weight": 2}]
    solved = run(kept_open(two_plants(objectives=objectives, method=method)))
    assert points(solved, "cost", "worst_cost")[-1] == pytest.approx((160.4, 180))


def test_a_site_that_is_lost_is_out_of_use_and_still_paid_for():
    request = kept_open(two_plants(objectives=[{"metric": "worst_cost"}]))
    request["problem"]["supplies"][0]["min_quantity"] = 5
    request["problem"]["sites"][0] |= {"capacity": 10, "idle_cost": 7}
    found = plan(request)
    assert {name: own["cost"] for name, own in found["by_scenario"].items()} == {"well": 160, "A lost": 180}
    lines = [
        (s["scenario"], s["open"], s["in_use"], s["metrics"]["cost"])
        for s in found["sites"]
        if s["site"] == "A"
    ]
    assert lines == [("well", True, True, 100), ("A lost", True, False, 100)]
    assert [(flow["scenario"], flow["origin"]) for flow in found["flows"]] == [("well", "A"), ("A lost", "B")]


def test_a_group_counts_the_design_and_not_what_is_left_of_it():
    request = two_plants()
    request["problem"]["groups"] = [{"id": "plants", "min_open": 2}]
    for site in request["problem"]["sites"][:2]:
        site["group"] = "plants"
    assert plan(request)["metrics"]["cost"] == pytest.approx(160.4)


def test_a_charge_in_one_scenario_makes_the_site_a_decision_in_all():
    request = two_plants(scenarios=[{"name": "free"}])
    del request["problem"]["sites"][0]["fixed_cost"]
    change = {"table": "sites", "where": {"id": "A"}, "set": {"fixed_cost": 1000}}
    request["scenarios"].append({"name": "taxed", "changes": [change]})
    assert design(plan(request)) == ["B"]


def test_a_scenario_of_no_probability_must_be_served_and_is_planned_well():
    request = kept_open(two_plants(limits=[{"metric": "worst_shortage", "max": 0}]))
    request["scenarios"] = [{"name": "well", "probability": 1}, losing("A", probability=0)]
    request["scenarios"].append({"name": "unlikely", "probability": 0})
    assert [own["cost"] for own in plan(request)["by_scenario"].values()] == [160, 180, 160]


def test_the_worst_profit_is_the_least():
    request = kept_open(two_plants(objectives=[{"metric": "worst_profit", "sense": "max"}]))
    request["problem"]["demands"][0] |= {"revenue": 30, "shortage_cost": 0}
    request["limits"] = [{"metric": "shortage", "max": 10}]
    metrics = plan(request)["metrics"]
    assert [metrics[m] for m in ("worst_profit", "tail_profit", "profit")] == pytest.approx([120, 136, 139.6])


def test_no_objective_gains_by_a_shortage_that_only_a_scenario_allows():
    request = two_plants(objectives=[{"metric": "co2"}], scenarios=[losing("A")])
    del request["problem"]["demands"][0]["shortage_cost"]
    request["scenarios"][0]["changes"].append({"table": "demands", "set": {"shortage_cost": 100}})
    assert plan(request)["metrics"]["shortage"] == 0


def test_a_diagnosis_names_each_changes_scenario_and_the_requests_own_row():
    request = two_plants()
    request["problem"]["demands"] = [{"site": "shop", "quantity": 14}]
    request["scenarios"][1]["changes"].append({"table": "supplies", "where": {"site": "A"}, "remove": True})
    (change,) = run(request)["diagnosis"]["relaxations"]
    assert (change["scenario"], change["pointer"], change["by"]) == (
        "A lost",
        "/problem/supplies/1/max_quantity",
        4,
    )
    assert 'in the scenario "A lost"' in change["message"]


def test_a_diagnosis_offers_to_undo_an_outage():
    request = two_plants()
    request["problem"]["demands"] = [{"site": "shop", "quantity": 14}]
    (change,) = run(request)["diagnosis"]["alternatives"]
    assert (change["scenario"], change["pointer"]) == ("A lost", "/problem/sites/0/status")


def test_rows_prices_and_cost_to_serve_are_those_of_each_scenario():
    request = two_plants(scenarios=[{"name": "well"}, losing("A")])
    request["scenarios"][1]["changes"].append({"table": "lanes", "where": {"origin": "A"}, "remove": True})
    request["problem"]["supplies"][1]["max_quantity"] = 6
    result = in_process.solve(read(request), Settings(), include=("cost_to_serve", "marginal_costs"))
    (found,) = result["runs"][0]["solutions"]
    assert [(flow["scenario"], flow["row"]) for flow in found["flows"]] == [("well", 0), ("A lost", 1)]
    assert [(p["scenario"], p["worth"]) for p in found["shadow_prices"]] == [("A lost", 48.5)]
    assert [(m["scenario"], m["change"]) for m in found["marginal_costs"]] == [("well", 0.5), ("A lost", 50)]
    served = sum(line["metrics"]["cost"] / 2 for line in found["cost_to_serve"]["deliveries"])
    assert served + found["cost_to_serve"]["unallocated"]["cost"] == found["metrics"]["cost"] == 364
    assert sum(found["breakdown"]["cost"].values()) == sum(found["breakdown_by_kind"]["cost"].values()) == 364


def test_two_phases_give_a_flexible_row_one_level():
    request = two_plants(method={"type": "two_phase", "objective_tolerance": 1000}, uncertainty={"alpha": 0})
    request["problem"]["supplies"][1] |= {"max_quantity": 6, "tolerance": 8}
    request["problem"]["demands"] = [{"site": "shop", "quantity": 10}]
    request["scenarios"][1]["changes"].append({"table": "supplies", "where": {"site": "A"}, "remove": True})
    assert run(request)["solutions"][1]["levels"]["rows"] == [
        {"pointer": "/problem/supplies/1", "level": 0.5}
    ]


def test_each_level_of_caution_is_one_run():
    runs = solve(two_plants(uncertainty={"alpha": [0.2, 0.9]}))["runs"]
    assert [(own["alpha"], own["scenario"]) for own in runs] == [(0.2, None), (0.9, None)]


def test_a_difference_keeps_scenarios_apart():
    cheap, safe = run(kept_open(two_plants(objectives=[{"metric": "cost"}, {"metric": "tail_cost"}])))[
        "solutions"
    ]
    changed = difference(*((own["metrics"], PlanTables(json.dumps(own).encode())) for own in (cheap, safe)))
    assert changed["sites"]["opened"] == ["B"]
    assert [(line["scenario"], line["change"]) for line in changed["flows"]] == [("A lost", 10)]


def use_the_lost_plant(found):
    for table in ("flows", "supplies"):
        found[table][1] = found[table][0] | {"scenario": "A lost"}


def close_b_while_all_is_well(found):
    found["sites"][1]["open"] = False


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (use_the_lost_plant, "in A lost"),
        (close_b_while_all_is_well, "sites differ"),
        (lambda found: found["metrics"].update(tail_cost=160.4), "tail_cost"),
        (lambda found: found["by_scenario"]["well"].update(cost=150), "cost in well"),
    ],
)
def test_the_verification_rejects_a_spoiled_plan(spoil, reason):
    document = kept_open(two_plants(objectives=[{"metric": "worst_cost"}]))
    request, found = read_scenario(read(document), None)[0], copy.deepcopy(plan(document))
    verify(request, request.runs()[0], found)
    spoil(found)
    with pytest.raises(WrongPlanError, match=reason):
        verify(request, request.runs()[0], found)


def changing(**change):
    return {"scenarios": [{"name": "a", "changes": [change]}]}


@pytest.mark.parametrize(
    ("more", "where", "code"),
    [
        ({"scenarios": []}, "/scenarios", "required"),
        ({"stress_test": {}}, "/stress_test", "conflict"),
        ({"hedge": {"tail": 0}}, "/hedge/tail", "out_of_range"),
        ({"scenarios": [{"name": "a", "probability": 0.9}]}, "/scenarios/0/probability", "out_of_range"),
        (
            {"scenarios": [{"name": "a", "probability": 1}, {"name": "b"}]},
            "/scenarios/1/probability",
            "required",
        ),
        (
            changing(table="sites", where={"id": "B"}, remove=True),
            "/scenarios/0/changes/0/remove",
            "conflict",
        ),
        (changing(table="sites", where={"id": "B"}, set={"id": "C"}), "/scenarios/0/changes/0", "conflict"),
        ({"objectives": [{"metric": "worst_cost", "sense": "max"}]}, "/objectives/0/sense", "conflict"),
        ({"limits": [{"metric": "tail_co2", "min": 1}]}, "/limits/0/min", "conflict"),
        ({"limits": [{"metric": "tail_nothing", "max": 1}]}, "/limits/0/metric", "unknown_id"),
        ({"hedge": None, "objectives": [{"metric": "worst_cost"}]}, "/objectives/0/metric", "unknown_id"),
        (generate.knapsack(1, 2), "/hedge", "conflict"),
    ],
)
def test_what_hedge_cannot_mean_is_refused(more, where, code):
    assert [(fault["pointer"], fault["code"]) for fault in faults(two_plants() | more)] == [(where, code)]


def test_all_scenarios_count_towards_the_limit_on_variables():
    request = example("any-plant-lost")
    assert (
        faults(request, max_variables=2 * read(request).problem.size()["variables"])[0]["code"]
        == "too_many_variables"
    )


def test_a_probability_without_hedge_is_pointed_out():
    assert [warning["code"] for warning in read(two_plants(hedge=None)).warnings] == ["no_effect"]
