"""The stages for production plans: their inequalities cut off no plan, and their plans are good."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.production import factory, one_line
from engine import in_process
from engine.answers import publisher
from engine.model.scaling import ScaledModel
from engine.preparation import formulation_of
from engine.search import optimizer, schedule
from engine.search.lots import held_setups
from engine.search.relaxations import product_groups
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.schedule import Schedule, _turn
from engine.search.stages.lot_neighbourhoods import lot_neighbourhoods, setup_neighbourhoods
from engine.search.stages.lot_relaxation import lot_relaxation
from engine.search.stages.lot_rounding import lot_rounding
from engine.search.stages.lot_slopes import lot_slopes
from engine.search.stages.product_bounds import product_bounds
from engine.search.stages.rough_lots import rough_lots
from engine.solvers import highs
from engine.solvers.interface import Manner, SolveOptions, Status
from schemas.answers.events import Published
from schemas.settings import Settings
from tests.support import planning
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
    relaxation, products = LotRelaxation(model, scaled), np.arange(len(model.lots.required))
    for add in (relaxation.add_windows, relaxation.add_cuts, relaxation.add_cuts):
        warm = highs.warm(relaxation.program)
        assert warm.solve(60) is Status.OPTIMAL
        relaxation.take(warm.values(), warm.duals())
        add(products)
    program = relaxation.program
    assert len(program.row_lower) > relaxation._first_cut
    for spread in (0, 2, 4):
        costs = scaled.program.objective * dice.lognormal(0, spread, len(scaled.program.lower))
        found = highs.branch_and_cut(
            replace(scaled.program, objective=costs), SolveOptions(60, Manner.BRISK, 0.2)
        )
        values = relaxation.gathered(scaled.point(found.values))
        assert (program.matrix @ values <= program.row_upper + 1e-5).all()
        assert (values <= program.implied_upper + 1e-5).all()


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("seed", range(100, 130))
def test_small_networks_keep_their_optimum_when_they_go_the_same_way(seed, is_large, monkeypatch):
    monkeypatch.setattr(schedule, "_MANY_LOTS", 0)
    monkeypatch.setattr(schedule, "_MEDIUM", 0 if is_large else schedule._MEDIUM)
    monkeypatch.setattr(schedule, "_LOT_FAILURES", 3)
    document = planning.network(seed) | {"solver": {"gap": 0}}
    optimum, solved = Reference(document).optimum() or {}, run(document)
    assert solved["outcome"] == ("optimal" if optimum else "infeasible")
    assert list(sum(points(solved, *optimum), ())) == pytest.approx(list(optimum.values()), rel=1e-6)


def by_stages(request, monkeypatch, *stages):
    def turns(_, board):
        return (_turn(stage, board, solver=highs, most_steps=steps) for stage, steps in stages)

    with monkeypatch.context() as patch:
        patch.setattr(Schedule, "_turns", turns)
        (found,) = run(request)["solutions"]
    return found["metrics"]["cost"], found["metrics"]["cost"] * (1 - found["gap"])


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_inequalities_and_rounding_enclose_the_optimum_closely(seed, monkeypatch):
    request = one_line(seed, 6, 8)
    least = plan(request | {"solver": {"gap": 0}})["metrics"]["cost"]
    _, plain = by_stages(request, monkeypatch, (lot_relaxation, 0), (rough_lots, 0))
    cost, bound = by_stages(
        request, monkeypatch, (lot_relaxation, 30), (lot_rounding, 0), (lot_neighbourhoods, 20)
    )
    assert plain < 0.8 * least < 0.95 * least < bound <= least * (1 + 1e-9)
    assert least * (1 - 1e-9) <= cost < 1.03 * least


def test_each_stage_for_large_plans_adds_to_those_before(monkeypatch):
    monkeypatch.setattr(product_groups, "_MOST_COLUMNS", 1000)
    stages = [
        (lot_relaxation, 0),
        (rough_lots, 0),
        (product_bounds, 2),
        (lot_slopes, 6),
        (setup_neighbourhoods, 0),
    ]
    request = factory(1, 25, 8, 2)
    (rough, plain), (_, lifted), (sloped, _), (best, _) = (
        by_stages(request, monkeypatch, *stages[:count]) for count in (2, 3, 4, 5)
    )
    assert 1.03 * plain < lifted < best < 0.99 * sloped < 0.95 * rough
    assert lifted > 0.85 * best


def test_a_plan_too_large_for_one_program_is_made_some_products_at_a_time(monkeypatch):
    stages, request = [(lot_relaxation, 0), (lot_slopes, 6)], factory(2, 25, 8, 2)
    whole, _ = by_stages(request, monkeypatch, *stages)
    monkeypatch.setattr(held_setups, "_MOST_COLUMNS", 0)
    monkeypatch.setattr(held_setups, "_COLUMNS_AT_A_TIME", 1000)
    in_turn, _ = by_stages(request, monkeypatch, *stages)
    assert in_turn != whole
    assert in_turn == pytest.approx(whole, rel=0.05)


def test_only_the_last_of_a_large_models_plans_is_priced(monkeypatch):
    monkeypatch.setattr(publisher, "_PRICED_AT_ONCE", 0)
    monkeypatch.setattr(optimizer, "_FIRST_SHOWN_AFTER", 0)
    events = []
    request = read(factory(1, 25, 8, 2) | {"solver": {"time_limit": 4}})
    (solved,) = in_process.solve(request, Settings(), events.append)["runs"]
    *earlier, last = [event.tables["shadow_prices"] for event in events if isinstance(event, Published)]
    assert (set(earlier), len(solved["solutions"])) == ({None}, 1)
    assert last
