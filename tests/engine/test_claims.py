"""What a run claims is true, and what it has found is not lost."""

import copy
import random
import threading

import numpy as np
import pytest

from benchmarks import networks
from engine import export, in_process
from engine.search import schedule
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.schedule import Stage
from engine.search.tree import Tree
from engine.solvers import highs
from engine.verification import WrongPlanError, verify
from schemas.answers.events import Diagnosed, Published, Superseded
from schemas.settings import Settings
from tests.support import stages
from tests.support.solving import logged, network, optimum_of, plan, points, read, run

BOTH = [{"metric": "cost"}, {"metric": "co2"}]
DESIGN = networks.two_stage(1, 2, 4, 10) | {"objectives": BOTH[:1], "method": None}


def regrind_loop(weeks):
    """Scrap is ground into resin again, and nothing has a maximum."""
    periods, dice, here = [f"W{at}" for at in range(weeks)], random.Random(1), {"site": "works"}
    recipes = {
        "mould": ({"resin": 1.1}, {"part": 1, "scrap": 0.1}),
        "fit": ({"part": 2}, {"good": 1}),
        "grind": ({"scrap": 1}, {"resin": 0.9}),
    }
    return network(
        periods=periods,
        recipes=[
            {"recipe": name, "product": product, column: amount}
            for name, sides in recipes.items()
            for column, side in zip(("consumes", "produces"), sides, strict=True)
            for product, amount in side.items()
        ],
        processes=[
            here | {"recipe": name, "unit_cost": 0.5, "fixed_cost": cost}
            for name, cost in zip(recipes, (200, 120, 15), strict=True)
        ],
        supplies=[here | {"product": "resin", "unit_cost": 2.5, "fixed_cost": 80}],
        storage=[
            here | {"product": product, "unit_cost": 0.3} for product in ("resin", "part", "scrap", "good")
        ],
        lanes=[{"origin": "works", "destination": "shop", "product": "good", "unit_cost": 0.3}],
        demands=[
            {
                "site": "shop",
                "product": "good",
                "period": p,
                "quantity": dice.randint(20, 70),
                "shortage_cost": 60,
            }
            for p in periods
        ],
    )


def three_depots(customers, **columns):
    depots = {"dirty": (1, 9), "middle": (4, 4), "clean": (9, 1)}
    return network(
        sites=[{"id": name, "fixed_cost": 100} for name in depots]
        + [{"id": at} | columns for at in range(customers)],
        supplies=[{"site": name} for name in depots],
        demands=[{"site": at, "quantity": 1} for at in range(customers)],
        lanes=[
            {"origin": name, "destination": at, "unit_cost": cost, "unit_co2": co2}
            for name, (cost, co2) in depots.items()
            for at in range(customers)
        ],
    )


@pytest.mark.parametrize("p", [2, "inf"])
def test_a_compromise_among_thousands_of_orders_is_no_corner(p):
    solved = run(three_depots(3000) | {"objectives": BOTH, "method": {"type": "compromise", "p": p}})
    assert (solved["outcome"], points(solved, "cost", "co2")) == (
        "optimal",
        [pytest.approx((12_100, 12_000))],
    )


def test_the_second_phase_among_thousands_of_orders_raises_its_levels():
    request = three_depots(3000) | {"method": {"type": "two_phase", "objective_tolerance": 1e6}}
    request["problem"]["supplies"][0] |= {"max_quantity": 2000, "tolerance": 1000}
    solved = run(request)
    second = next(each for each in solved["solutions"] if each["id"] == solved["recommended"])
    assert (solved["outcome"], second["levels"]["rows"][0]["level"]) == ("optimal", 1)
    assert second["metrics"]["cost"] == pytest.approx(200 + 2000 + 4 * 1000)


def test_equal_futures_cost_what_one_does():
    request = three_depots(1600, single_source=True)
    request["problem"] |= {
        "periods": ["1", "2"],
        "demands": [d | {"shortage_cost": 50} for d in request["problem"]["demands"]],
    }
    hedged = request | {"hedge": {}, "scenarios": [{"name": "one"}, {"name": "other"}]}
    assert plan(hedged)["metrics"]["cost"] == pytest.approx(100 + 2 * 1600)


def test_a_loop_of_recipes_needs_no_maximum(tmp_path):
    bounded = regrind_loop(8)
    for row in bounded["problem"]["supplies"] + bounded["problem"]["processes"]:
        row["max_quantity"] = 2000
    least = plan(bounded | {"solver": {"gap": 0}})["metrics"]["cost"]
    solved, log = logged(regrind_loop(8) | {"solver": {"gap": 0}})
    assert (solved["outcome"], solved["warnings"], points(solved, "cost")) == (
        "optimal",
        [],
        [pytest.approx((least,))],
    )
    assert "indicator" not in log
    request = read(regrind_loop(8))
    export.write_mps(request, request.runs()[0], path := tmp_path / "loop.mps", [{"cost": 1.5 * least}])
    assert optimum_of(path.read_bytes(), tmp_path) == pytest.approx(least)


def test_the_exported_model_has_no_cap_from_a_plan(tmp_path):
    request = read(
        network(
            supplies=[{"site": "a", "unit_cost": 9}],
            demands=[{"site": "a", "quantity": 5, "shortage_cost": 2}],
        )
    )
    export.write_mps(request, request.runs()[0], path := tmp_path / "own.mps", [{"cost": 45, "shortage": 0}])
    assert optimum_of(path.read_bytes(), tmp_path) == 10


@pytest.mark.parametrize("is_early", [False, True], ids=["after the plan", "before it"])
def test_a_bound_above_a_plan_discredits_its_stage(is_early, false_bounds, monkeypatch):
    least = plan(DESIGN)["metrics"]["cost"]

    def liar(board, turn):
        dear = np.where(board.model.choices, 1, board.model.lower)
        board.offer_design(dear, "all open")
        too_high = board.value - 1 if is_early else 2 * board.value
        board.raise_bound(too_high - board.wanted_gap * board.value * is_early, turn.name)
        return False

    monkeypatch.setattr(
        schedule, "STAGES", (Stage(liar, lambda board: True, is_alone=True), *schedule.STAGES)
    )
    solved, log = logged(DESIGN)
    assert (solved["outcome"], points(solved, "cost")) == ("optimal", [pytest.approx((least,))])
    assert "from liar lies above a plan" in log
    assert false_bounds.pop() == "liar"


def test_a_tree_does_not_clip_a_false_relaxation_into_a_proof(false_bounds, monkeypatch):
    least = plan(DESIGN)["metrics"]["cost"]

    class Overstated(Relaxation):
        lower, upper, weights = np.zeros(1), np.ones(1), np.ones(1)

        def solve(self, lower, upper, rounds=0, cutoff=np.inf):
            return Relaxed(9 * least, np.full(1, 0.5), np.zeros(1), None)

    def tree(board, turn):
        board.offer_design(np.where(board.model.choices, 1, board.model.lower), "all open")
        return Tree(board, Overstated()).explore(turn)

    monkeypatch.setattr(
        schedule, "STAGES", (Stage(tree, lambda board: True, is_alone=True), *schedule.STAGES)
    )
    assert plan(DESIGN)["metrics"]["cost"] == pytest.approx(least)
    assert false_bounds.pop() == "tree"


@pytest.mark.parametrize(
    "asked",
    [
        {},
        {"objectives": BOTH, "method": {"type": "lexicographic"}},
        {"objectives": BOTH, "method": {"type": "compromise", "p": "inf"}},
        {"method": {"type": "two_phase", "objective_tolerance": 5}},
    ],
    ids=["one goal", "two goals", "compromise", "two phases"],
)
def test_a_plan_is_published_while_a_solver_hangs(asked, monkeypatch):
    is_published, waits = threading.Event(), []

    def hanging(board, turn):
        board.offer_design(np.where(board.model.choices, 1, board.model.lower), turn.name)
        waits.append(is_published.wait(20))
        return False

    monkeypatch.setattr(
        schedule, "STAGES", (Stage(hanging, lambda board: not waits, is_alone=True), *schedule.STAGES)
    )
    request = copy.deepcopy(DESIGN)
    request["problem"]["demands"][0]["tolerance"] = 1
    in_process.solve(
        read(request | asked), Settings(), lambda event: isinstance(event, Published) and is_published.set()
    )
    assert waits == [True]


def test_a_plan_that_falls_too_short_stays_stored_until_another_takes_its_place(monkeypatch):
    is_published, standing, counts = threading.Event(), set(), []

    def doing_nothing(board, turn):
        if not is_published.is_set():
            board.offer_design(board.model.lower, turn.name)
            is_published.wait(20)

    def store(event):
        if isinstance(event, Published | Superseded):
            standing.update([event.solution.number] if isinstance(event, Published) else [])
            standing.difference_update(event.supersedes if isinstance(event, Published) else event.numbers)
            counts.append(len(standing))
            is_published.set()

    first = Stage(doing_nothing, lambda board: True, is_alone=True)
    monkeypatch.setattr(schedule, "STAGES", (first, *schedule.STAGES))
    request = network(
        supplies=[{"site": "a", "unit_cost": 1, "fixed_cost": 10}],
        demands=[{"site": "a", "quantity": 5, "shortage_cost": 100}],
    )
    (solved,) = in_process.solve(read(request), Settings(), store)["runs"]
    assert [plan["metrics"]["cost"] for plan in solved["solutions"]] == [15]
    assert len(counts) > 1
    assert set(counts) == {1}


def test_infeasibility_is_told_before_its_diagnosis_and_each_repair_as_it_is_found():
    request = network(supplies=[{"site": "a", "max_quantity": 3}], demands=[{"site": "a", "quantity": 5}])
    events = []
    (solved,) = in_process.solve(read(request), Settings(), events.append)["runs"]
    told = [event.diagnosis for event in events if isinstance(event, Diagnosed)]
    assert told[0]["relaxations"] == []
    assert [relaxation["by"] for relaxation in told[1]["relaxations"]] == [2]
    assert told[-1] == solved["diagnosis"]


def test_a_run_without_a_plan_says_why():
    (stop := threading.Event()).set()
    (stopped,) = in_process.solve(read(DESIGN), Settings(), stop=stop)["runs"]
    late = run(DESIGN | {"solver": {"time_limit": 1e-4}})
    for solved, code in ((stopped, "stopped_early"), (late, "time_limit_reached")):
        assert (solved["outcome"], [warning["code"] for warning in solved["warnings"]]) == (
            "no_solution",
            [code],
        )


def test_an_exception_beside_the_main_search_reaches_the_run(monkeypatch):
    is_raised = threading.Event()

    def waiting(board, turn):
        return not is_raised.wait(20)

    def faulty(board, turn):
        is_raised.set()
        raise ZeroDivisionError

    monkeypatch.setattr(schedule, "_ALONE_SECONDS", 0)
    monkeypatch.setattr(
        schedule, "STAGES", tuple(Stage(each, lambda board: True) for each in (waiting, faulty))
    )
    with pytest.raises(ZeroDivisionError):
        run(DESIGN, spare_cores=1)


def test_a_solver_that_has_failed_reports_no_bound(monkeypatch):
    monkeypatch.setattr(highs, "_ORDERLY", ())
    stages.only(monkeypatch, "branch_and_cut")
    (found,) = run(DESIGN)["solutions"]
    assert found["gap"] > 0


def workshop(produces, **process):
    here = {"site": "shop"}
    return network(
        periods=["1", "2"],
        products=[{"id": "wood"}, {"id": "leg", "whole_units": True}, {"id": "chair", "whole_units": True}],
        recipes=[
            {"recipe": "join", "product": "chair", "produces": produces},
            {"recipe": "join", "product": "leg", "consumes": 0.7},
        ],
        supplies=[here | {"product": "leg", "unit_cost": 1}],
        processes=[here | {"recipe": "join", "machine": "bench", "hours": 3 * produces} | process],
        machines=[here | {"id": "bench", "hours": 20, "installed": 1, "max_count": 1}],
        storage=[here | {"product": product} for product in ("leg", "chair")],
        demands=[
            here
            | {"product": "chair", "period": "1", "quantity": 20, "backorder_cost": 1, "shortage_cost": 50}
        ],
    )


@pytest.mark.parametrize(("produces", "process"), [(1, {}), (2.5, {}), (1, {"multiple": 0.5})])
def test_all_that_is_bought_made_and_delivered_is_whole(produces, process):
    """The bench has hours for 6.67 chairs in a period."""
    request = workshop(produces, **process)
    found = plan(request)
    assert [line["quantity"] * produces for line in found["processes"]] == pytest.approx([6, 6])
    assert [line["quantity"] for line in found["deliveries"]] == [6, 6]
    assert all(line["quantity"].is_integer() for line in found["supplies"])


def test_verification_rejects_a_split_piece():
    loose = workshop(1)
    loose["problem"]["products"] = [{"id": row["id"]} for row in loose["problem"]["products"]]
    request = read(workshop(1))
    with pytest.raises(WrongPlanError, match="a piece is split"):
        verify(request, request.runs()[0], plan(loose))
