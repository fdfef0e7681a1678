"""The search of designs, held to a naive model and to HiGHS."""

import pytest

from benchmarks import networks
from engine.search import cbc_strategy as cbc
from engine.search import design
from engine.search.design import relaxation
from engine.search.design.links import Links
from engine.search.design.neighbourhoods import Neighbourhoods
from tests.engine.test_properties import TRAPS, assert_alike, objective_values
from tests.support import generate
from tests.support.reference import Reference
from tests.support.solving import points, run

EXACT = {"solver": {"gap": 0}}


@pytest.fixture(params=["all columns", "sifted"])
def everywhere(request, monkeypatch):
    """It takes on programs of any size and shape."""
    monkeypatch.setattr(Links, "if_worthwhile", Links.of)
    monkeypatch.setattr(Links, "has_few_switches", lambda *_: True)
    if request.param == "sifted":
        monkeypatch.setattr(relaxation, "_SMALLEST_TO_SIFT", 0)
        monkeypatch.setattr(relaxation, "_FEWEST_COLUMNS", 1)
        monkeypatch.setattr(relaxation, "_COLUMNS_PER_ROW", 1)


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
def test_its_fronts_are_those_of_highs(document, spare_cores, monkeypatch):
    # Without CBC's own search to fall back on.
    monkeypatch.setattr(cbc, "branch_and_cut", None)
    if document["method"]["points"] == 6:
        document = document | {"method": document["method"] | {"points": 4}}
    ours, theirs = run(document | EXACT, spare_cores=spare_cores), run(document | EXACT, "highs")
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


def test_a_plan_from_neighbourhoods_alone_is_not_called_optimal(monkeypatch):
    document = networks.two_stage(2, 6, 24, 40) | {"objectives": [{"metric": "cost"}], "method": None}
    (least,) = points(run(document | EXACT), "cost")[0]
    improved = []
    improve = Neighbourhoods.improve

    def watched(self, tree, *arguments, **options):
        before = tree.least
        improve(self, tree, *arguments, **options)
        improved.append(tree.least < before)

    monkeypatch.setattr(Neighbourhoods, "improve", watched)
    monkeypatch.setattr(design, "_MOST_NODES", -1)
    monkeypatch.setattr(cbc, "branch_and_cut", lambda *_: cbc.Answer(cbc.Status.UNKNOWN))
    solved = run(document)
    (plan,) = solved["solutions"]
    assert (solved["outcome"], improved) == ("feasible", [True])
    assert plan["metrics"]["cost"] * (1 - plan["gap"]) < least <= plan["metrics"]["cost"] < 1.01 * least
