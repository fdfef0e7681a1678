"""Our own tree on the relaxation, and the stages around it, held to a naive model and to HiGHS."""

import pytest

from benchmarks import networks
from engine.search.relaxations import simplex
from tests.engine.test_properties import TRAPS, assert_alike, objective_values
from tests.support import generate, stages
from tests.support.reference import Reference
from tests.support.solving import logged, points, run

EXACT = {"solver": {"gap": 0}}


@pytest.fixture(params=["all columns", "sifted"])
def everywhere(request, monkeypatch):
    """It takes on programs of any size and shape."""
    stages.first(monkeypatch, "simplex_root", "branch_and_bound")
    if request.param == "sifted":
        monkeypatch.setattr(simplex, "_SMALLEST_TO_SIFT", 0)
        monkeypatch.setattr(simplex, "_FEWEST_COLUMNS", 1)
        monkeypatch.setattr(simplex, "_COLUMNS_PER_ROW", 1)


@pytest.mark.parametrize("seed", [*range(40), *TRAPS])
def test_it_agrees_with_a_naive_model(everywhere, seed):
    document = generate.network(seed)
    optimum = Reference(document).optimum()
    expected = ("infeasible", []) if optimum is None else ("optimal", list(optimum.values()))
    assert_alike(expected, objective_values(document, "cbc"))


@pytest.mark.parametrize("spare_cores", [0, 2])
@pytest.mark.parametrize(
    "document",
    [
        networks.two_stage(1, 3, 6, 25),
        networks.closed_loop(1, 1, 2, 3, 12),
        networks.facility_location(1, 8, 30),
    ],
    ids=["two-stage", "closed loop", "single source"],
)
def test_its_fronts_are_those_of_a_solvers_own_search(document, spare_cores, monkeypatch):
    if document["method"]["points"] == 6:
        document = document | {"method": document["method"] | {"points": 4}}
    with monkeypatch.context() as patch:
        stages.first(patch, "branch_and_cut")
        theirs = run(document | EXACT, "highs")
    # Without a solver's own search to fall back on.
    stages.without(monkeypatch, "branch_and_cut", "quick_branch_and_cut")
    ours = run(document | EXACT, spare_cores=spare_cores)
    assert ours["outcome"] == "optimal"
    assert sum(points(ours, "cost", "co2"), ()) == pytest.approx(
        sum(points(theirs, "cost", "co2"), ()), rel=1e-7
    )


@pytest.mark.parametrize("greener", range(3))
def test_of_designs_that_cost_the_same_the_greenest_is_taken(greener):
    sites = [{"id": f"s{at}", "fixed_cost": 100, "fixed_co2": 5 + (at != greener)} for at in range(3)]
    problem = {
        "type": "network",
        "supplies": [{"site": site["id"]} for site in sites],
        "demands": [{"site": at, "quantity": 1.5} for at in range(100)],
        "lanes": [{"origin": s["id"], "destination": at, "unit_cost": 1} for s in sites for at in range(100)],
        "sites": sites + [{"id": at} for at in range(100)],
    }
    solved = run({"problem": problem, "objectives": [{"metric": "cost"}, {"metric": "co2"}]})
    assert points(solved, "cost", "co2") == [(250, 5)]


def test_a_plan_from_heuristics_alone_is_not_called_optimal(monkeypatch):
    document = networks.two_stage(2, 6, 24, 40) | {"objectives": [{"metric": "cost"}], "method": None}
    (least,) = points(run(document | EXACT), "cost")[0]
    stages.only(monkeypatch, "first_order_root", "diving", "neighbourhood_search", turns=3)
    solved, log = logged(document)
    (plan,) = solved["solutions"]
    assert solved["outcome"] == "feasible"
    assert "bound by first order root)" in log
    assert plan["metrics"]["cost"] * (1 - plan["gap"]) < least <= plan["metrics"]["cost"] < 1.01 * least


def test_a_count_of_depots_is_rounded_up_in_the_bound(monkeypatch):
    """Each depot can send 40 of the 100 units, so three must open, and not two and a half."""
    depots = [{"id": f"d{at}", "fixed_cost": 1000, "capacity": 40} for at in range(8)]
    problem = {
        "type": "network",
        "sites": depots + [{"id": at} for at in range(100)],
        "supplies": [{"site": depot["id"]} for depot in depots],
        "demands": [{"site": at, "quantity": 1} for at in range(100)],
        "lanes": [{"origin": depot["id"], "destination": at} for depot in depots for at in range(100)],
    }
    monkeypatch.setattr("engine.search.stages.simplex_root._CARDINALITIES_FROM", 0)
    assert "optimal at 3000" in (log := logged({"problem": problem})[1])
    assert "bound by simplex root" in log
