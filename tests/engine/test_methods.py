import itertools
import math

import pytest

from tests.support import generate
from tests.support.solving import example, network, plan, points, run, solve


def modes(*offers, whole=False, **request):
    """Ten units to ship, by modes that each offer (cost, co2) for a unit."""
    return (
        network(
            products=[{"id": "box", "whole_units": whole}],
            supplies=[{"site": "a", "product": "box"}],
            demands=[{"site": "b", "product": "box", "quantity": 10}],
            lanes=[
                {"origin": "a", "destination": "b", "mode": n, "unit_cost": cost, "unit_co2": co2}
                for n, (cost, co2) in enumerate(offers)
            ],
        )
        | {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}
        | request
    )


def test_a_slack_that_buys_nothing_is_not_spent(solver):
    objectives = [{"metric": "cost", "slack": 5}, {"metric": "co2"}]
    found = plan(
        modes((1, 9), (2, 4), (5, 4), whole=True, objectives=objectives, method={"type": "lexicographic"}),
        solver,
    )
    assert (found["metrics"]["cost"], found["metrics"]["co2"]) == (20, 40)


def test_a_front_recommends_the_plan_with_the_least_regret():
    objectives = [{"metric": "cost", "weight": 3}, {"metric": "co2"}]
    solved = run(
        modes((1, 5), (5, 1), objectives=objectives, method={"type": "epsilon_constraint", "points": 5})
    )
    assert points(solved, "cost", "co2") == [(10, 50), (20, 40), (30, 30), (40, 20), (50, 10)]
    second = solved["solutions"][1]
    assert (solved["recommended"], second["satisfaction"], second["score"]) == (
        second["id"],
        {"cost": 0.75, "co2": 0.25},
        2.5,
    )


def test_a_step_is_taken_from_each_value_found_and_both_ends_are_kept():
    method = {"type": "epsilon_constraint", "points": "all", "step": {"co2": 15}}
    assert points(run(modes((1, 5), (5, 1), whole=True, method=method)), "co2") == [
        (50,),
        (34,),
        (18,),
        (10,),
    ]


def test_a_step_beyond_the_range_gets_a_warning():
    solved = run(modes((1, 5), (5, 1), method={"type": "epsilon_constraint", "points": "all", "step": 99}))
    assert (len(solved["solutions"]), solved["warnings"][0]["code"]) == (2, "step_exceeds_range")


def test_two_objectives_take_about_one_solve_a_point():
    document = generate.knapsack(0, 2, items=30)
    document["objectives"] = [objective | {"sense": "max"} for objective in document["objectives"]]
    for shift, metric in enumerate(document["problem"]["metrics"]):
        metric["terms"] = {name: (n * (37 + 16 * shift)) % 101 + 1 for n, name in enumerate(metric["terms"])}
    solved = run(document)
    assert len(solved["solutions"]) >= 10
    assert solved["solves"] <= len(solved["solutions"]) + 8


def test_a_front_stops_at_the_most_solutions():
    solved = run(
        modes((1, 5), (5, 1), method={"type": "epsilon_constraint", "points": "all"}), max_solutions=7
    )
    assert (solved["outcome"], len(solved["solutions"])) == ("feasible", 7)
    assert solved["warnings"][0]["code"] == "too_many_solutions"


@pytest.mark.parametrize("p", [1, 2, "inf"])
@pytest.mark.parametrize("seed", range(5))
def test_a_compromise_is_the_nearest_point_of_the_complete_front(p, seed, solver):
    document = generate.knapsack(seed, 3, items=8)
    for objective, weight in zip(document["objectives"], (1, 2, 0.5), strict=True):
        objective["weight"] = weight

    def distance(solution):
        terms = [o["weight"] * (1 - solution["satisfaction"][o["metric"]]) for o in document["objectives"]]
        return {1: sum(terms), 2: math.hypot(*terms), "inf": max(terms)}[p]

    front = run(document)["solutions"]
    found = plan(document | {"method": {"type": "compromise", "p": p}, "solver": {"gap": 0}}, solver)
    assert distance(found) == pytest.approx(min(map(distance, front)), abs=1e-8)
    assert found["metrics"] in [solution["metrics"] for solution in front]


def test_a_worst_without_end_gives_way_to_the_payoff_table():
    document = modes((1, 5), (5, 1), method={"type": "compromise", "anti_ideal": "worst"})
    document["problem"]["outlets"] = [{"site": "b", "product": "box"}]
    solved = run(document)
    assert (solved["anti_ideal"], solved["warnings"][0]["code"]) == (
        {"cost": 50, "co2": 50},
        "worst_unbounded",
    )


@pytest.mark.parametrize("p", [1, 2, "inf"])
def test_beating_the_reference_ideal_is_not_penalized(p):
    document = modes((1, 5), (5, 1), (6, 6), method={"type": "compromise", "p": p, "reference_alpha": 1})
    document["problem"]["demands"][0]["quantity"] = [1, 10]
    (found,) = solve(document | {"uncertainty": {"alpha": 0}})["runs"][0]["solutions"]
    assert found["metrics"]["cost"] + found["metrics"]["co2"] == pytest.approx(6)
    assert min(found["satisfaction"].values()) > 1


def test_two_phase_recommends_its_second_plan():
    solved = run(example("flexible-supply-two-phase"))
    first, second = solved["solutions"]
    assert solved["recommended"] == second["id"]
    assert [row["level"] for plan in (first, second) for row in plan["levels"]["rows"]] == [0.5, 0.5, 1, 1]


def test_a_time_limit_keeps_the_incumbent_and_claims_no_proof(solver):
    solved = run(generate.market_split(1), solver)
    (found,) = solved["solutions"]
    assert solved["outcome"] == "feasible"
    assert found["gap"] is None or found["gap"] > 0.5


@pytest.mark.parametrize("seconds", [1e-6, 0.5])
def test_a_time_limit_never_reads_as_infeasible(solver, seconds):
    assert run(generate.market_split(seconds, exact=True), solver)["outcome"] == "no_solution"


def test_a_front_cut_short_is_feasible_and_still_efficient():
    solved = run(generate.long_front(3))
    found = points(solved, "m0", "m1", "m2", "m3")
    assert (solved["outcome"], len(found) > 1) == ("feasible", True)
    assert not any(all(map(float.__ge__, one, other)) for one, other in itertools.permutations(found, 2))
