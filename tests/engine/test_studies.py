"""Rates, rules and markets: what a planner reads, and what holds for any such request."""

import copy

import pytest

from benchmarks.jobs import distribution
from benchmarks.nightly import as_linear_program
from engine import in_process
from engine.answers.on_demand import PARTS
from engine.model import orders
from engine.verification import WrongPlanError, verify
from schemas.problems.network.tables import PLAN_TABLES
from schemas.settings import Settings
from tests.engine.test_planning import lines, planning_tamperings
from tests.engine.test_properties import assert_alike, assert_rejected, objective_values
from tests.support import studies
from tests.support.solving import faults, network, plan, points, read, run, solve


def whole_plans(document):
    runs = in_process.solve(read(document), Settings(), include=PARTS)["runs"]
    return [found for solved in runs for found in solved["solutions"]]


def valley(*constraints, **tables):
    """Two depots, whose goods cost 1 and 4, and two towns. Freight is a tenth of the distance."""
    far = {("north", "upton"): 10, ("north", "downton"): 30, ("south", "upton"): 40, ("south", "downton"): 10}
    sites = [{"id": name, "tags": "depots"} for name in ("north", "south")]
    given = {
        "sites": sites + [{"id": name, "tags": ["towns"]} for name in ("upton", "downton")],
        "distances": [{"origin": a, "destination": b, "distance": km} for (a, b), km in far.items()],
        "supplies": [{"site": "north", "unit_cost": 1}, {"site": "south", "unit_cost": 4}],
        "demands": [{"site": "upton", "quantity": 60}, {"site": "downton", "quantity": 40}],
        "rates": [{"origin": "depots", "destination": "towns", "unit_cost_per_distance": 0.1}],
    }
    return network(**given | {"constraints": list(constraints)} | tables)


NEAR = {"id": "near", "of": "flows", "destination": "towns", "max_distance": 20, "min_share": 0.9}
RATE = valley()["problem"]["rates"][0]


def test_a_flow_tells_its_rate_distance_and_metrics():
    listed = [{"origin": "north", "destination": "upton", "unit_cost": 0.5}]
    found = plan(valley(lanes=listed))
    told = [
        {key: line[key] for key in ("row", "rate", "distance", "metrics") if key in line}
        for line in found["flows"]
    ]
    assert told == [
        {"row": 0, "distance": 10, "metrics": {"cost": 30}},
        {"rate": 0, "distance": 30, "metrics": {"cost": 120}},
    ]
    assert found["service"] == {"mean_distance": 18, "max_distance": 30}
    assert found["breakdown_by_kind"]["cost"] == {"last_legs_unit": 150, "supplies_unit": 100}


@pytest.mark.parametrize(
    ("geography", "distance"), [({}, 10_007.557), ({"unit": "mi", "detour": 2}, 12_436.815)]
)
def test_the_way_from_the_equator_to_the_pole_is_a_quarter_circle(geography, distance):
    request = network(
        geography=geography,
        sites=[
            {"id": "pole", "latitude": 90, "longitude": 7},
            {"id": "sea", "latitude": 0, "longitude": -30},
        ],
        supplies=[{"site": "sea"}],
        demands=[{"site": "pole", "quantity": 1}],
        rates=[{"origin": "sea", "destination": "pole", "unit_cost_per_distance": 1}],
    )
    assert plan(request)["metrics"]["cost"] == pytest.approx(distance, abs=1e-3)


def test_bands_meet_without_overlap_and_ties_go_to_the_first_listed():
    bands = [RATE | {"max_distance": 30}, RATE | {"min_distance": 30}]
    assert read(valley(rates=bands)).validation()["lanes_by_rate"] == [3, 1]
    request = valley(rates=[RATE | {"nearest": 1}])
    request["problem"]["distances"][2]["distance"] = 10
    assert lines(plan(request), "flows", "origin", "destination") == [
        ("north", "upton"),
        ("south", "downton"),
    ]


def test_the_way_back_may_have_its_own_distance():
    request = valley()
    request["problem"]["distances"].append({"origin": "upton", "destination": "north", "distance": 999})
    assert plan(request)["metrics"]["cost"] == 280
    del request["problem"]["distances"][0]
    assert lines(plan(request), "flows", "origin", "distance")[0] == ("south", 40)


def test_a_rule_that_binds_has_its_price(solver):
    found = plan(valley(NEAR), solver)
    assert lines(found, "constraints", "id", "value", "share", "min_share", "missed") == [
        ("near", 90, 0.9, 0.9, 0)
    ]
    assert lines(found, "shadow_prices", "pointer", "limit", "worth") == [
        ("/problem/constraints/0/min_share", 'the least share of the constraint "near"', -100)
    ]


def test_a_soft_rule_is_missed_where_that_is_cheaper():
    found = plan(valley(NEAR | {"penalty": 0.5}))
    assert (found["breakdown"]["cost"]["constraints"], lines(found, "constraints", "missed")) == (15, [(30,)])


def test_the_diagnosis_names_the_rule_and_the_amount_that_would_mend_it():
    request = valley(NEAR)
    request["problem"]["sites"][1]["status"] = "closed"
    (relaxation,) = run(request)["diagnosis"]["relaxations"]
    assert (relaxation["pointer"], relaxation["by"]) == (
        "/problem/constraints/0/min_share",
        pytest.approx(0.3),
    )
    assert relaxation["message"] == 'Lower the least share of the constraint "near" by 0.3, from 0.9 to 0.6.'


def test_a_diagnosis_points_at_the_rate_and_at_the_one_of_each():
    capped = {"id": "gate", "of": "flows", "each": ["destination"], "max": 55}
    (relaxation,) = run(valley(capped))["diagnosis"]["relaxations"]
    assert 'the constraint "gate" for the destination "upton" by 5,' in relaxation["message"]
    (relaxation,) = run(valley(rates=[RATE | {"max_quantity": 50, "nearest": 1}]))["diagnosis"]["relaxations"]
    assert (relaxation["pointer"], relaxation["by"]) == ("/problem/rates/0/max_quantity", 10)
    assert 'the lane from "north" to "upton"' in relaxation["message"]


def test_a_sweep_over_the_number_of_depots_keeps_the_requests_row_numbers():
    unused = {"origin": "towns", "destination": "towns"}
    request = valley({"id": "depots", "of": "open_sites", "site": "depots", "min": 1}, rates=[unused, RATE])
    removal = {"table": "rates", "where": {"origin": "towns"}, "remove": True}
    dearer = {"table": "sites", "where": {"tags": "depots"}, "set": {"fixed_cost": 7}}
    request["scenarios"] = [
        {"name": f"{count}", "changes": [removal, dearer, {"table": "constraints", "set": {"min": count}}]}
        for count in (1, 2)
    ]
    one, two = whole_plans(request)
    assert (one["metrics"]["cost"], two["metrics"]["cost"], {flow["rate"] for flow in two["flows"]}) == (
        287,
        294,
        {1},
    )
    assert two["cost_to_serve"]["unallocated"]["cost"] == 7


def test_cost_to_serve_and_marginal_costs():
    """Downton gets 10 from the north, which is then at its maximum, and 30 from the south."""
    request = valley(
        supplies=[{"site": "north", "unit_cost": 1, "max_quantity": 70}, {"site": "south", "unit_cost": 4}]
    )
    request["problem"]["sites"][0]["fixed_cost"] = 14
    (found,) = whole_plans(request)
    served = [(line["site"], line["metrics"]["cost"]) for line in found["cost_to_serve"]["deliveries"]]
    assert served == [("upton", 60 * (1 + 0.2 + 1)), ("downton", 10 * (1 + 0.2 + 3) + 30 * 5)]
    assert lines(found, "marginal_costs", "site", "change") == [("upton", 3), ("downton", 5)]


def test_a_marginal_cost_is_that_of_one_more_where_a_source_is_just_used_up(solver):
    supplies = [{"site": "north", "unit_cost": 1, "max_quantity": 100}, {"site": "south", "unit_cost": 4}]
    (found,) = whole_plans(valley(supplies=supplies) | {"solver": {"name": solver}})
    assert lines(found, "marginal_costs", "change") == [(3,), (5,)]


@pytest.mark.parametrize("objectives", [["cost"], ["cost", "shortage"]])
def test_a_job_of_many_orders_has_the_same_marginal_costs(objectives, monkeypatch):
    request = as_linear_program(distribution(1, 2, 3, 8)) | {
        "objectives": [{"metric": m} for m in objectives]
    }
    request["method"] = {"type": "lexicographic"}
    (plain,) = whole_plans(request)
    monkeypatch.setattr(orders, "_FEWEST_ORDERS", 1)
    monkeypatch.setattr(orders, "_ORDERS_PER_OTHER_ROW", 0)
    (blended,) = whole_plans(request)
    assert lines(blended, "marginal_costs", "change") == [
        pytest.approx(own) for own in lines(plain, "marginal_costs", "change")
    ]


def test_a_plant_that_is_a_market_may_close_while_its_market_is_served():
    request = network(
        sites=[{"id": "north", "fixed_cost": 5, "capacity": 100}, {"id": "south", "fixed_cost": 500}],
        supplies=[{"site": "north"}, {"site": "south"}],
        demands=[{"site": "north", "quantity": 60}, {"site": "south", "quantity": 30}],
        lanes=[
            {"origin": a, "destination": b, "unit_cost": 1 + (a != b)}
            for a in ("north", "south")
            for b in ("north", "south")
        ],
    )
    (found,) = whole_plans(request)
    assert lines(found, "sites", "open", "throughput") == [(True, 90), (False, 0)]
    assert (found["metrics"]["cost"], read(request).warnings) == (125, [])


def as_markets(document, is_split):
    """Each plant also has the first customer's demand for what it supplies, as one site or as two."""
    problem = copy.deepcopy(document["problem"]) | {"constraints": [], "rates": []}
    own = {row["site"]: row["product"] for row in problem["supplies"] if row["site"].startswith("P")}
    market = {plant: f"{plant} market" if is_split else plant for plant in own}
    problem["sites"] += [{"id": name, "tags": []} for name in market.values() if is_split]
    for plant, product in own.items():
        problem["demands"].append(
            {"site": market[plant], "product": product, "quantity": 4, "shortage_cost": 90}
        )
        problem["lanes"] += [
            {
                "origin": origin,
                "destination": market[plant],
                "product": product,
                "mode": "cart",
                "unit_cost": 2,
            }
            for origin in own
        ]
    return document | {"problem": problem}


@pytest.mark.parametrize("seed", range(15))
def test_a_plant_that_is_a_market_is_as_two_sites(seed):
    document = studies.network(seed) | {"solver": {"gap": 0}}
    assert_alike(objective_values(as_markets(document, True)), objective_values(as_markets(document, False)))


SITES = valley()["problem"]["sites"]


@pytest.mark.parametrize(
    ("request_", "where", "said"),
    [
        (valley(distances=[]), "rates/0", 'Give "north" a `latitude`'),
        (valley(rates=[RATE, RATE | {"max_distance": 10}]), "rates/1", "and /problem/rates/0 both make"),
        (valley(rates=[RATE | {"origin": "depot"}]), "rates/0/origin", 'Did you mean "depots"'),
        (
            valley(rates=[RATE | {"min_distance": 9, "max_distance": 9}]),
            "rates/0/max_distance",
            "No distance",
        ),
        (valley(sites=[*SITES, {"id": "towns"}]), "sites/2/tags", "both a site's id and a tag"),
        (valley(NEAR | {"site": "north"}), "constraints/0/site", "takes no `site`"),
        (valley(NEAR | {"max_distance": 5}), "constraints/0", "chooses nothing"),
        (valley(NEAR | {"min_share": None}), "constraints/0/max", "Give a bound"),
        (valley(NEAR | {"each": ["origin"]}), "constraints/0/origin", "must say which ones"),
        (valley(NEAR | {"each": ["site"]}), "constraints/0/each", "has no `site`"),
        (valley(NEAR | {"max_share": 0.5}), "constraints/0/min_share", "above `max_share`"),
        (valley(NEAR, NEAR), "constraints/1/id", "the same id"),
        (valley({"of": "sources", "min": 1}), "constraints/0/min", "takes no `min`"),
        (
            valley(NEAR, distances=[], rates=[RATE | {"unit_cost_per_distance": 0}]),
            "constraints/0/max_distance",
            "needs",
        ),
        (
            valley(lanes=[{"origin": "upton", "destination": "upton"}]),
            "lanes/0/destination",
            "an id of its own",
        ),
    ],
)
def test_what_cannot_be_meant_is_refused(request_, where, said):
    (fault,) = faults(request_)
    assert (fault["pointer"], said in fault["message"]) == (f"/problem/{where}", True), fault


@pytest.mark.parametrize("narrowed", [{}, {"max_distance": 9000}])
def test_rates_that_would_make_too_many_lanes_are_refused(narrowed):
    sites = [{"id": at, "tags": "all", "latitude": 0, "longitude": at / 100} for at in range(100)]
    request = network(sites=sites, rates=[{"origin": "all", "destination": "all"} | narrowed])
    (fault,) = faults(request, max_variables=9999)
    assert (fault["pointer"], fault["code"]) == ("/problem/rates/0", "too_many_variables")
    assert read(request, max_variables=10_000).size()["lanes"] == 9900


@pytest.mark.parametrize("seed", range(60))
def test_every_solver_agrees_with_a_naive_model(seed):
    document = studies.network(seed) | {"solver": {"gap": 0}}
    optimum = studies.StudyReference(document).optimum()
    expected = ("infeasible", []) if optimum is None else ("optimal", list(optimum.values()))
    assert_alike(expected, objective_values(document, ["auto", "cbc", "highs"][seed % 3]))


@pytest.mark.parametrize("seed", range(40))
def test_lines_kinds_and_cost_to_serve_each_add_up_to_the_metrics(seed):
    for found in whole_plans(studies.network(seed)):
        served = found["cost_to_serve"]
        for metric, total in found["metrics"].items():
            parts = (
                [line["metrics"].get(metric, 0) for table in PLAN_TABLES for line in found[table]],
                found["breakdown_by_kind"][metric].values(),
                [*(line["metrics"][metric] for line in served["deliveries"]), served["unallocated"][metric]],
            )
            assert list(map(sum, parts)) == pytest.approx([total] * 3, rel=1e-7, abs=1e-6)
        assert sum(line["quantity"] for line in served["deliveries"]) == pytest.approx(found["delivered"])


@pytest.mark.parametrize(
    "method",
    [
        {"type": "epsilon_constraint", "points": 3},
        {"type": "compromise", "p": "inf"},
        {"type": "compromise", "p": 1, "anti_ideal": "worst"},
    ],
    ids=["front", "max-min", "worst"],
)
@pytest.mark.parametrize("seed", range(6))
def test_the_solvers_agree_under_each_method(seed, method):
    objectives = [{"metric": "cost"}, {"metric": "co2"}]
    document = studies.network(seed) | {"objectives": objectives, "method": method, "solver": {"gap": 0}}
    assert_alike(objective_values(document, "cbc"), objective_values(document, "highs"))


def test_the_dearest_plan_pays_only_for_what_it_misses():
    request = valley(NEAR | {"penalty": 10}) | {"objectives": [{"metric": "cost", "sense": "max"}]}
    assert points(run(request), "cost") == [(60 * 8 + 40 * 4 + 90 * 10,)]


def test_evolution_keeps_the_rules():
    method = {"type": "differential_evolution", "population": 8, "generations": 2}
    rules = NEAR, {"of": "open_sites", "site": "depots", "min": 1}
    request = valley(*rules, rates=[RATE | {"unit_co2_per_distance": 1}])
    (solved,) = solve(request | {"objectives": [{"metric": "cost"}, {"metric": "co2"}], "method": method})[
        "runs"
    ]
    assert (min(points(solved, "cost")), max(points(solved, "cost"))) == ((310,), (320,))


@pytest.mark.parametrize("seed", range(12))
def test_verification_rejects_a_plan_that_was_tampered_with(seed):
    def tamperings(found):
        yield from planning_tamperings(found)
        for at in range(len(found["constraints"])):
            for key in ("value", "missed"):
                yield lambda p, k=key, at=at: p["constraints"][at].update({k: p["constraints"][at][k] + 1})
        for at in (at for at, flow in enumerate(found["flows"]) if "rate" in flow):
            yield lambda p, at=at: p["flows"][at].update(rate=(p["flows"][at]["rate"] + 1) % 3)

    assert_rejected(studies.network(seed), tamperings)


@pytest.mark.parametrize(
    "stricter",
    [
        {"min": 61},
        {"max": 59},
        {"min_share": 0.7},
        {"max_share": 0.5},
        {"max_mean_distance": 9},
        {"penalty": 1, "min": 61},
    ],
    ids=str,
)
def test_verification_holds_a_plan_against_each_bound(stricter):
    loose = NEAR | {"min_share": 0}
    found, request = plan(valley(loose)), read(valley(loose | stricter))
    with pytest.raises(WrongPlanError):
        verify(request, request.runs()[0], found)
