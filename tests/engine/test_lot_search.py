"""The stages for production plans: their inequalities cut off no plan, and their plans are good."""

import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import vstack

from benchmarks import twists
from benchmarks.production import factory, one_line
from engine import in_process
from engine.answers import publisher
from engine.model.scaling import ScaledModel
from engine.preparation import formulation_of
from engine.search import optimizer, schedule
from engine.search.cuts.lot_sizing import LotSizing
from engine.solvers import highs
from engine.solvers.interface import Manner, SolveOptions, Status
from schemas.answers.events import Published
from schemas.settings import Settings
from tests.support import planning, stages
from tests.support.reference import Reference
from tests.support.solving import plan, points, read, run


def odd_factory(seed):
    """With much that an inequality could overlook: lead times, by-products, returns, goods also bought."""
    request, dice = factory(seed, 2, 6, 2), random.Random(seed)
    problem = request["problem"]
    for row in problem["processes"]:
        row["lead_periods"] = dice.choice([0, 0, 1, 2])
    for row in problem["supplies"]:
        row["max_quantity"] = 5000
    for row in problem["machines"]:
        row["overtime_hours"] = 5 * row["hours"]
    for row in problem["lanes"]:
        row["lead_periods"] = dice.choice([0, 1, 2])
    for row in problem["storage"]:
        row |= dice.choice([{}, {}, {"initial": dice.randint(0, 200)}, {"final": dice.randint(0, 9)}])
        row["final"] = row.get("final") if row["product"] != "FG-0001" else None
    for row in problem["demands"]:
        row |= dice.choice([{}, {"max_late_periods": 4}, {"tolerance": 5}, {"max_late_periods": 0}])
    for row in problem["processes"] + problem["supplies"]:
        row["multiple"] = dice.choice([None, 20, 40])
    extras = {
        "supplies": {"site": "2000", "product": "FG-0000", "unit_cost": 9, "fixed_cost": 20},
        "recipes": {"recipe": "FG-0001", "product": dice.choice(["FG-0000", "RM-0000"]), "produces": 0.2},
        "returns": {"site": "2010", "product": "FG-0001", "returned_as": "FG-0000", "rate": 0.3, "lag": 1},
        "lanes": {"origin": "2000", "destination": "2010", "lead_periods": dice.randint(0, 1)},
        "demands": {"site": "1000", "product": "SF-0000", "quantity": 20, "shortage_cost": 30},
    }
    for table, row in extras.items():
        problem[table] = problem.get(table, []) + [row] * (dice.random() < 0.4)
    return request


@pytest.mark.parametrize("seed", range(25))
def test_no_inequality_cuts_off_a_plan(seed):
    """The plans are those of other costs, among them free shortages and rewarded stock."""
    request, dice = read(odd_factory(seed)), np.random.default_rng(seed)
    model = formulation_of(request, request.runs()[0]).model
    scaled = ScaledModel(model, model.goal("cost"), [])
    lots = LotSizing(model, scaled, scaled.program)
    warm, cuts = highs.warm(lots.program), [lots.first_cuts()]
    for _ in range(2):
        warm.add_rows(cuts[-1])
        assert warm.solve(60) is Status.OPTIMAL
        cuts.append(lots.broken_by(warm.values(), 1e-3))
    assert cuts[0].shape[0]
    for spread in (0, 2, 4):
        costs = scaled.program.objective * dice.lognormal(0, spread, len(scaled.program.lower))
        found = highs.branch_and_cut(
            replace(scaled.program, objective=costs), SolveOptions(60, Manner.BRISK, 0.2)
        )
        values = lots.gathered(scaled.point(found.values))
        assert (lots.program.matrix @ values <= lots.program.row_upper + 1e-5).all()
        assert (vstack(cuts) @ values <= 1e-5).all()


@pytest.mark.parametrize("seed", range(100, 130))
def test_small_networks_keep_their_optimum_when_they_go_the_same_way(seed, monkeypatch):
    forced = stages.forced("first_order_root", "diving", "neighbourhood_search")
    monkeypatch.setattr(schedule, "STAGES", forced + schedule.STAGES)
    document = planning.network(seed) | {"solver": {"gap": 0}}
    optimum, solved = Reference(document).optimum() or {}, run(document)
    assert solved["outcome"] == ("optimal" if optimum else "infeasible")
    assert list(sum(points(solved, *optimum), ())) == pytest.approx(list(optimum.values()), rel=1e-6)


def by_stages(request, monkeypatch, *names, turns=1):
    """The cost and the bound."""
    with monkeypatch.context() as patch:
        stages.only(patch, *names, turns=turns)
        (found,) = run(request)["solutions"]
    return found["metrics"]["cost"], found["metrics"]["cost"] * (1 - found["gap"])


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_inequalities_and_rounding_enclose_the_optimum_closely(seed, monkeypatch):
    request = one_line(seed, 6, 8)
    least = plan(request | {"solver": {"gap": 0}})["metrics"]["cost"]
    cost, bound = by_stages(
        request, monkeypatch, "first_order_root", "diving", "neighbourhood_search", turns=4
    )
    assert 0.95 * least < bound <= least * (1 + 1e-9)
    assert least * (1 - 1e-9) <= cost < 1.03 * least


@pytest.mark.parametrize("twist", ["pieces", "token_order_cost", "same_future_twice"])
def test_a_twist_keeps_the_plan_and_the_bound_near_the_plain_ones(twist, monkeypatch):
    request = factory(1, 25, 8, 2)
    cost, bound = by_stages(request, monkeypatch, "first_order_root", "diving", turns=2)
    assert bound > 0.85 * cost
    own_cost, own_bound = by_stages(
        twists.twisted(request, twist), monkeypatch, "first_order_root", "diving", turns=2
    )
    assert 0.99 * bound < own_bound < own_cost < 1.03 * cost


def test_only_the_last_of_a_large_models_plans_is_priced(monkeypatch):
    monkeypatch.setattr(publisher, "_PRICED_AT_ONCE", 0)
    monkeypatch.setattr(optimizer, "_FIRST_SHOWN_AFTER", 0)
    events = []
    request = read(factory(1, 25, 8, 2) | {"solver": {"time_limit": 4}})
    (solved,) = in_process.solve(request, Settings(), events.append)["runs"]
    *earlier, last = [event.tables["shadow_prices"] for event in events if isinstance(event, Published)]
    assert (set(earlier), len(solved["solutions"])) == ({None}, 1)
    assert last
