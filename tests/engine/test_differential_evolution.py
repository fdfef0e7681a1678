import moocore
import numpy as np
import pytest

from benchmarks import networks
from tests.support import generate
from tests.support.solving import example, points, run

BOTH = {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}


def evolving(document, **options):
    method = {"type": "differential_evolution", "population": 12, "generations": 3} | options
    return document | {"method": method}


def test_a_seed_gives_one_front_on_any_number_of_cores(solver):
    document = networks.closed_loop(1, 1, 2, 3, 6)
    fronts = [
        points(run(evolving(document, seed=seed), solver, spare_cores=spare), "cost", "co2")
        for seed, spare in ((1, 0), (1, 1), (2, 0))
    ]
    assert fronts[0] == fronts[1] != fronts[2]


def test_it_comes_near_the_exact_front():
    document = example("closed-loop") | {"uncertainty": {"alpha": 0.8}}
    exact, evolved = run(document), run(evolving(document, population=30, generations=10))
    fronts = [np.array(points(solved, "cost", "co2")) for solved in (exact, evolved)]
    volumes = [moocore.hypervolume(front, ref=1.05 * fronts[0].max(axis=0)) for front in fronts]
    assert (evolved["outcome"], volumes[1] > volumes[0]) == ("feasible", True)
    assert moocore.is_nondominated(fronts[1]).all()
    assert evolved["recommended"] not in (evolved["solutions"][0]["id"], evolved["solutions"][-1]["id"])


@pytest.mark.parametrize("seed", range(25))
def test_it_finds_a_sound_plan_or_the_reason_why_not(seed):
    document = generate.network(seed) | BOTH
    exact, evolved = run(document | {"method": {"type": "lexicographic"}}), run(evolving(document))
    assert not [warning for warning in evolved["warnings"] if warning["code"] == "plan_withheld"]
    assert (bool(evolved["solutions"]), bool(evolved["diagnosis"])) == (
        bool(exact["solutions"]),
        bool(exact["diagnosis"]),
    )
    for (least,), (cost,) in zip(points(exact, "cost"), points(evolved, "cost"), strict=False):
        assert cost >= least - 1e-6 * abs(least)


@pytest.mark.parametrize("objectives", [1, 2, 3])
def test_it_serves_linear_problems(objectives):
    document = generate.knapsack(3, objectives)
    metrics = [objective["metric"] for objective in document["objectives"]]
    evolved = points(run(evolving(document, population=30, generations=15)), *metrics)
    assert len(set(evolved) & set(points(run(document), *metrics))) > len(evolved) / 2


def test_it_says_why_there_is_no_best_plan(solver):
    unreached = generate.tiny() | BOTH
    unreached["problem"]["demands"].append({"site": "island", "quantity": 1})
    endless = generate.tiny() | BOTH
    endless["problem"]["outlets"] = [{"site": "mill", "price": 9, "unit_co2": 1}]
    assert [run(evolving(d), solver)["outcome"] for d in (unreached, endless)] == ["infeasible", "unbounded"]
