"""The sampler and the shares, against closed forms."""

import math
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine import in_process
from engine.stress.draws import Draws, quantile
from engine.stress.figures import share_interval
from lanewise.words import what_caution_buys
from schemas.answers.events import Searched
from schemas.request.risk import StressTest
from schemas.settings import Settings
from tests.support import studies
from tests.support.reference import high
from tests.support.solving import example, faults, network, plan, read, run, solve

SAMPLES = 2000
LANE = {"origin": "mine", "destination": "mill"}
# Uniform from 0 to 400 or to 4, which the plan takes for 200 or 2.
WIDE, FEW = [0, 400], [0, 4]


def mill(demand=100, **tables):
    given = {
        "supplies": [{"site": "mine"}],
        "demands": [{"site": "mill", "quantity": demand}],
        "lanes": [LANE],
    }
    return network(**given | tables) | {"stress_test": {"samples": SAMPLES}}


def near(share):
    """Within four standard errors."""
    return pytest.approx(share, abs=4 * math.sqrt(share * (1 - share) / SAMPLES))


def demands(count, quantity, **options):
    problem = read(mill(demands=[{"site": "mill", "quantity": quantity}] * count)).problem
    return Draws(problem, {}, StressTest(**options)).demands(np.arange(5000))


@given(st.lists(st.integers(-50, 50), min_size=4, max_size=4).map(sorted), st.floats(0.001, 0.999))
def test_a_quantile_is_that_of_the_trapezoids_density(corners, share):
    a, b, c, d = corners
    due = stats.trapezoid.ppf(share, (b - a) / (d - a), (c - a) / (d - a), a, d - a) if a < d else a
    assert quantile(np.array(corners, float), np.array(share)) == pytest.approx(due, abs=1e-9)


@pytest.mark.parametrize("correlation", [0, 0.6])
def test_demands_keep_their_own_shape_and_have_the_copulas_correlation(correlation):
    drawn = demands(6, [10, 20, 30, 50], correlation=correlation)
    assert min(stats.kstest(own, stats.trapezoid(0.25, 0.5, 10, 40).cdf).pvalue for own in drawn.T) > 0.001
    ranks = stats.spearmanr(drawn).statistic[np.triu_indices(6, 1)]
    assert ranks == pytest.approx(6 / math.pi * math.asin(correlation / 2), abs=0.05)
    assert abs(np.corrcoef(drawn[1:, 0], drawn[:-1, 0])[0, 1]) < 0.05


def test_another_seed_gives_samples_of_its_own():
    assert abs(np.corrcoef(demands(1, WIDE)[:, 0], demands(1, WIDE, seed=1)[:, 0])[0, 1]) < 0.05


@pytest.mark.parametrize(("hits", "count"), [(0, 200), (124, 200), (200, 200), (1, 1)])
def test_an_interval_is_the_exact_binomial_one(hits, count):
    assert share_interval(hits, count) == pytest.approx(
        stats.binomtest(hits, count).proportion_ci(), abs=1e-6
    )


def test_one_uncertain_demand():
    request = mill([90, 100, 125], supplies=[{"site": "mine", "max_quantity": 115}])
    request["problem"]["lanes"] = [LANE | {"unit_cost": [8, 12]}]
    stress = plan(request)["stress"]
    assert stress["as_planned"]["served"] == near(1 - (125 - 103.75) ** 2 / 875)
    assert stress["replanned"]["served"] == near(1 - 10**2 / 875)
    assert list(stress["metrics"]["cost"].values()) == pytest.approx(
        103.75 * np.array([8.2, 10, 11.8]), rel=0.015
    )
    assert stress["as_planned"]["bottlenecks"][0]["pointer"] == "/problem/supplies/0"


def test_the_fill_rate_of_an_uncertain_supply():
    rate = plan(mill(supplies=[{"site": "mine", "max_quantity": WIDE}]))["stress"]["replanned"]["fill_rate"]
    assert rate["mean_interval"][0] < 0.875 < rate["mean_interval"][1] < rate["mean_interval"][0] + 0.03
    assert rate["p05"] == pytest.approx(0.2, abs=0.08)


def works(process=(), machine=(), **tables):
    return {
        "supplies": [],
        "demands": [{"site": "mill", "product": "ore", "quantity": 100}],
        "recipes": [{"recipe": "dig", "product": "ore", "produces": 1}],
        "processes": [{"site": "mine", "recipe": "dig", "machine": "drill", "hours": 1} | dict(process)],
        "machines": [{"site": "mine", "id": "drill", "hours": 1000, "fixed_cost": 9} | dict(machine)],
    } | tables


def placed(**mine):
    return [{"id": "mine"} | mine, {"id": "mill"}]


TWO_WEEKS = {"periods": ["a", "b"], "demands": [{"site": "mill", "period": "b", "quantity": 100}]}
DRILL = {"site": "mine", "recipe": "dig", "machine": "drill"}
RETURNS = {
    "supplies": [{"site": "mine", "product": "ore"}],
    "demands": [{"site": "mill", "product": p, "quantity": 100} for p in ("ore", "slag")],
    "returns": [{"site": "mill", "product": "ore", "returned_as": "slag", "rate": FEW}],
    "outlets": [{"site": "mill", "product": "slag"}],
}
QUARTER_SHORT = [
    ("supplies/0/max_quantity", {"supplies": [{"site": "mine", "max_quantity": WIDE}]}),
    (
        "supplies/0/max_quantity",
        {"supplies": [{"site": "mine", "max_quantity": WIDE}], "periods": ["a", "b"]},
    ),
    ("lanes/0/max_quantity", {"lanes": [LANE | {"max_quantity": WIDE}]}),
    (
        "lanes/0/vehicle_capacity",
        {"lanes": [LANE | {"vehicle_capacity": [10, 70], "fixed_cost": 1}]},
        1 - 23.34 / 60,
    ),
    ("rates/0/max_quantity", {"lanes": [], "rates": [LANE | {"max_quantity": WIDE}]}),
    ("sites/0/capacity", {"sites": placed(capacity=WIDE)}),
    ("site_options/0/capacity", {"site_options": [{"site": "mine", "id": "big", "capacity": WIDE}]}),
    (
        "sites/0/capacity",
        TWO_WEEKS
        | {
            "sites": placed(capacity=[0, 800]),
            "calendar": [{"site": "mine", "period": "b", "availability": 0.5}],
        },
    ),
    (
        "storage/0/max_quantity",
        TWO_WEEKS
        | {
            "supplies": [{"site": "mine", "period": "a"}],
            "storage": [{"site": "mine", "max_quantity": WIDE}],
        },
    ),
    ("constraints/0/max", {"constraints": [{"of": "flows", "max": WIDE}]}),
    ("processes/0/max_quantity", works({"max_quantity": WIDE})),
    ("machines/0/hours", works(machine={"hours": WIDE})),
    ("machines/0/hours", works(machine={"hours": 50, "overtime_hours": [0, 200], "overtime_cost": 0})),
    ("machines/0/hours", works({"hours": FEW}, {"hours": 300})),
    ("machines/0/hours", works({"setup_hours": WIDE}, {"hours": 400})),
    ("machines/0/hours", works(machine={"hours": 400}, routings=[DRILL | {"hours": FEW}])),
    (None, RETURNS),
    (
        None,
        {
            "demands": [
                {"site": "mill", "scale": 100, "elasticity": 1, "price": [0.5, 2.5], "shortage_cost": 9}
            ],
            "supplies": [{"site": "mine", "max_quantity": 100}],
        },
    ),
]


@pytest.mark.parametrize("case", QUARTER_SHORT, ids=lambda case: str(case[0]))
def test_each_number_holds_at_its_drawn_value(case):
    where, tables, served = (*case, 0.75)[:3]
    replanned = plan(mill(**tables))["stress"]["replanned"]
    assert replanned["served"] == near(served)
    if where:
        first = replanned["bottlenecks"][0]
        assert (first["pointer"], first["share"]) == (
            f"/problem/{where}",
            pytest.approx(1 - replanned["served"]),
        )


SPARE = [{"site": "mine", "max_quantity": WIDE}, {"site": "spare", "unit_cost": 5}]
SPARE_LANE = {"origin": "spare", "destination": "mill"}


@pytest.mark.parametrize(
    ("served", "tables"),
    [
        (1, {}),
        (1, {"supplies": [SPARE[0], SPARE[1] | {"min_quantity": 500}], "outlets": [{"site": "spare"}]}),
        (1, {"constraints": [{"of": "supplies", "site": "spare", "max_share": 0}]}),
        (1, {"constraints": [{"of": "supplies", "site": "spare", "max": 0, "penalty": 99}]}),
        (0.75, {"constraints": [{"of": "supplies", "site": "spare", "max": 0}]}),
        (0.75, {"constraints": [{"of": "sources", "max": 1}]}),
        (0.75, {"sites": [{"id": "spare", "fixed_cost": 1}]}),
        (0.75, {"sites": [{"id": "mill", "single_source": True}]}),
        (0.75, {"supplies": [SPARE[0], SPARE[1] | {"fixed_cost": 1}]}),
        (0.75, {"lanes": [LANE, SPARE_LANE | {"fixed_cost": 1}]}),
        (0.75, {"lanes": [LANE, SPARE_LANE | {"vehicle_capacity": 9}]}),
    ],
)
def test_choices_and_maxima_are_held_and_the_other_rules_dropped(served, tables):
    stress = plan(mill(**{"supplies": SPARE, "lanes": [LANE, SPARE_LANE]} | tables))["stress"]
    assert stress["replanned"]["served"] == near(served)


def test_lanes_of_one_rate_share_its_draw():
    sites = [{"id": "mine"}, *({"id": f"shop {at}", "tags": "shops"} for at in range(9))]
    request = mill(
        sites=sites,
        demands=[{"site": site["id"], "quantity": 1} for site in sites[1:]],
        distances=[{"origin": "mine", "destination": site["id"], "distance": 10} for site in sites[1:]],
        lanes=[],
        rates=[{"origin": "mine", "destination": "shops", "unit_cost_per_distance": [0, 1]}],
    )
    assert list(plan(request)["stress"]["metrics"]["cost"].values()) == pytest.approx([4.5, 45, 85.5], abs=3)


def test_a_tiny_order_beside_a_huge_one_counts():
    request = mill(
        demands=[{"site": "mill", "quantity": 1e7}, {"site": "shop", "quantity": 0.1}],
        lanes=[LANE, {"origin": "mine", "destination": "shop", "max_quantity": [0, 0.4]}],
    )
    assert plan(request)["stress"]["replanned"]["served"] == near(0.75)


def made_crisp(value):
    if isinstance(value, dict):
        return {key: made_crisp(own) for key, own in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], int | float):
        return high(value, 0.5)
    return [made_crisp(own) for own in value] if isinstance(value, list) else value


@pytest.mark.parametrize("seed", range(30))
def test_without_uncertainty_a_plan_does_as_it_says(seed):
    request = studies.network(seed) | {"stress_test": {"samples": 2, "plans": "all"}}
    solved = run(request | {"problem": made_crisp(request["problem"])})
    assert solved["solutions"] or solved["outcome"] == "infeasible"
    for found in solved["solutions"]:
        stress, metrics = found["stress"], found["metrics"]
        assert {metric: own["p50"] for metric, own in stress["metrics"].items()} == pytest.approx(metrics)
        assert stress["as_planned"]["served"] == 1 or metrics["shortage"]
        assert stress["replanned"]["fill_rate"]["mean"] >= stress["as_planned"]["fill_rate"]["mean"] - 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_drawn_metrics_lie_within_the_plans_ranges(seed):
    solved = run(studies.network(seed) | {"stress_test": {"samples": 50, "plans": "all"}})
    assert solved["solutions"] or solved["outcome"] == "infeasible"
    for found in solved["solutions"]:
        for metric, (least, *_, most) in found["ranges"].items():
            own = found["stress"]["metrics"][metric]
            assert least < own["p05"] < own["p95"] < most or least == most == pytest.approx(own["p50"])


def test_all_runs_meet_the_same_samples_whatever_rows_are_removed():
    supplies = [{"site": "mine", "id": "idle", "max_quantity": 0}, {"site": "mine", "max_quantity": WIDE}]
    change = {"table": "supplies", "where": {"id": "idle"}, "remove": True}
    scenarios = [{"name": "base"}, {"name": "fewer", "changes": [change]}]
    runs = solve(mill(supplies=supplies) | {"scenarios": scenarios, "uncertainty": {"alpha": [0.2, 0.7]}})[
        "runs"
    ]
    first, *others = (own["solutions"][0]["stress"]["replanned"] for own in runs)
    assert [own["fill_rate"] for own in others] == [first["fill_rate"]] * 3
    assert others[-1]["bottlenecks"][0]["pointer"] == "/problem/supplies/1/max_quantity"


def test_the_number_of_cores_changes_nothing():
    request = example("two-stage-front") | {"stress_test": {"samples": 50}, "uncertainty": {"alpha": 0.8}}
    one, two = (
        [s["stress"] for s in run(request, spare_cores=n)["solutions"] if "stress" in s] for n in (0, 1)
    )
    assert (len(one), one) == (1, two)


def test_only_the_recommended_plan_is_tried_unless_all_are_asked_for():
    lanes = [LANE | {"mode": "road", "unit_co2": 1}, LANE | {"mode": "rail", "unit_cost": 1}]
    request = mill(WIDE, lanes=lanes) | {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}
    solved = run(request | {"stress_test": {}})
    assert [s["id"] for s in solved["solutions"] if "stress" in s] == [solved["recommended"]]
    assert [
        s["stress"]["samples"] for s in run(request | {"stress_test": {"plans": "all"}})["solutions"]
    ] == [200] * 10


def test_a_stop_during_the_samples_keeps_the_plan_and_its_proof():
    stop = threading.Event()
    result = in_process.solve(
        read(mill(WIDE)), Settings(), lambda e: isinstance(e, Searched) and stop.set(), stop
    )
    (solved,) = result["runs"]
    assert (solved["outcome"], len(solved["solutions"])) == ("optimal", 1)
    assert [warning["code"] for warning in solved["warnings"]] == ["stress_test_cut_short"]


def test_a_sweep_is_told_in_words():
    request = mill(WIDE, lanes=[LANE | {"unit_cost": 1}]) | {"uncertainty": {"alpha": [1, 0.5]}}
    (step,) = what_caution_buys(solve(request)["runs"], "cost")
    assert step.startswith("From α = 0.5 to 1, 100.0% more cost takes the share of futures served from ")
    assert step.endswith("to 100% as planned, and from 100% to 100% if replanned.")


@pytest.mark.parametrize(
    "options", [{"samples": 10_001}, {"samples": 0}, {"correlation": -0.1}, {"plans": "some"}]
)
def test_options_out_of_range_are_refused(options):
    (fault,) = faults(mill() | {"stress_test": options})
    assert fault["pointer"] == f"/stress_test/{next(iter(options))}"
