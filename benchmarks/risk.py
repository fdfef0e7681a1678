"""Stress tests, and one design for many scenarios."""

import math
import random
import re
from collections import defaultdict
from typing import Any

import highspy
import mip
import numpy as np

from benchmarks.harness import report, require, service, solved, timed
from benchmarks.networks import Json, two_stage
from benchmarks.textbook import with_all_threads
from benchmarks.watching import watched
from engine.stress.draws import Draws
from schemas.request.risk import StressTest
from tests.support.reference import high
from tests.support.solving import read

_SHORTAGE_COST = 400


def _stressed(seed: int, samples: int) -> Json:
    """Demands move together, so that many samples cannot be served."""
    options = {"samples": samples, "correlation": 0.5}
    return {"problem": two_stage(seed)["problem"], "uncertainty": {"alpha": 0.6}, "stress_test": options}


def _served_by_script(request: Json, plan: Json, demands: Any) -> list[float]:
    """A new python-mip model for each sample, of the open sites alone. Replanned, and then as planned."""
    problem, served = request["problem"], np.zeros(2)
    sites = {
        row["id"]: row for row, line in zip(problem["sites"], plan["sites"], strict=True) if line["open"]
    }
    lanes = [row for row in problem["lanes"] if row["origin"] in sites and row["destination"] in sites]
    planned = defaultdict(float, {line["site"]: line["quantity"] for line in plan["supplies"]})
    for owed in demands.tolist():
        model = mip.Model(solver_name=mip.CBC)
        model.verbose = 0
        entering, leaving = defaultdict(list), defaultdict(list)
        for row in lanes:
            leaving[row["origin"]].append(flow := model.add_var())
            entering[row["destination"]].append(flow)
        supplied = {row["site"]: model.add_var() for row in problem["supplies"] if row["site"] in sites}
        given = {
            row["site"]: model.add_var(ub=most) for row, most in zip(problem["demands"], owed, strict=True)
        }
        for site, row in sites.items():
            model += mip.xsum(entering[site]) + supplied.get(site, 0) >= mip.xsum(leaving[site]) + given.get(
                site, 0
            )
            if "capacity" in row:
                model += mip.xsum(leaving[site]) <= row["capacity"]
        model.objective = mip.maximize(mip.xsum(given.values()))
        for way in range(2):
            model.optimize()
            served[way] += model.objective_value >= sum(owed) - 1e-6
            for site, supply in supplied.items():
                supply.ub = planned[site]
    return list(served / len(demands))


def stress() -> None:
    """1,000 samples of a plan with 2,600 lanes, against a script that builds and solves each anew."""
    for seed in (1, 2, 3):
        request = _stressed(seed, 1000)
        with service() as api:
            whole, run = solved(api, request)
            plan, log = api.get(f"{run['job']}/solutions/recommended"), api.get(f"{run['job']}/log")
        ours = float(re.findall(r"samples in ([\d.]+) s", log)[0])
        demands = Draws(read(request).problem, {}, StressTest(correlation=0.5)).demands(np.arange(1000))
        theirs, shares = timed(_served_by_script, request, plan, demands)
        found = [plan["stress"][way]["served"] for way in ("replanned", "as_planned")]
        require(found == shares, f"The script serves {shares}, and Lanewise {found}.")
        report(
            seed,
            f"script {theirs:.1f} s",
            f"ours {ours:.2f} s, {whole:.2f} s with the search",
            f"{theirs / ours:.1f}×",
            found,
        )


def _futures(seed: int, count: int) -> Json:
    """Each has its own level of demand, and every other one has lost a plant or a depot."""
    problem, dice = two_stage(seed)["problem"], random.Random(seed)
    for row in problem["demands"]:
        row["shortage_cost"] = _SHORTAGE_COST
    scenarios = []
    for at in range(count):
        changes: list[Json] = [{"table": "demands", "scale": {"quantity": round(dice.uniform(0.7, 1.4), 3)}}]
        if at % 2:
            lost = dice.choice([site["id"] for site in problem["sites"] if "capacity" in site])
            changes.append({"table": "sites", "where": {"id": lost}, "set": {"status": "closed"}})
        scenarios.append({"name": f"future {at}", "changes": changes})
    return {"problem": problem, "scenarios": scenarios, "hedge": {}}


def _highs_alone(request: Json, metric: str, seconds: float) -> tuple[float, float]:
    """Its cost and its gap, on the whole model. The tail is a tenth."""
    problem, highs = request["problem"], highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    sites = {row["id"]: row for row in problem["sites"]}
    is_open = {site: highs.addBinary() for site, row in sites.items() if "capacity" in row}
    made = {row["site"]: high(row["unit_cost"], 0.5) for row in problem["supplies"]}
    costs: list[Any] = []
    for scenario in request["scenarios"]:
        scaled, *lost = scenario["changes"]
        terms = [high(sites[site]["fixed_cost"], 0.5) * choice for site, choice in is_open.items()]
        entering, leaving = defaultdict(list), defaultdict(list)
        for row in problem["lanes"]:
            leaving[origin := row["origin"]].append(flow := highs.addVariable())
            entering[row["destination"]].append(flow)
            terms.append(
                (high(row["unit_cost"], 0.5) + sites[origin].get("unit_cost", 0) + made.get(origin, 0)) * flow
            )
        for site, choice in is_open.items():
            capacity = 0 if lost and lost[0]["where"]["id"] == site else sites[site]["capacity"]
            highs.addConstr(highs.qsum(leaving[site]) <= capacity * choice)
            if site not in made:
                highs.addConstr(highs.qsum(entering[site]) == highs.qsum(leaving[site]))
        for row in problem["demands"]:
            terms.append(_SHORTAGE_COST * (short := highs.addVariable()))
            owed = high(row["quantity"], 0.5) * scaled["scale"]["quantity"]
            highs.addConstr(highs.qsum(entering[row["site"]]) + short == owed)
        costs.append(highs.qsum(terms))
    goal = highs.qsum(costs) * (1 / len(costs))
    if metric == "tail_cost":
        threshold, excesses = highs.addVariable(), [highs.addVariable() for _ in costs]
        for cost, excess in zip(costs, excesses, strict=True):
            highs.addConstr(cost <= threshold + excess)
        goal = threshold + highs.qsum(excesses) * (10 / len(costs))
    highs.setObjective(goal)
    highs.setOptionValue("time_limit", seconds)
    with_all_threads(highs)
    info = highs.getInfo()
    return (
        (info.objective_function_value, info.mip_gap) if info.primal_solution_status else (math.inf, math.inf)
    )


def hedge() -> None:
    """20 scenarios of 5 plants, 20 depots and 100 customers in 60 s, against HiGHS on the whole model."""
    for metric in ("cost", "tail_cost"):
        for seed in (1, 2, 3):
            request = _futures(seed, 20) | {"objectives": [{"metric": metric}]}
            theirs, gap = _highs_alone(request, metric, 60.0)
            with service() as api:
                ours = watched(api, request, 60)
            found = ours.run["solutions"][0]["metrics"][metric]
            report(
                metric,
                seed,
                f"HiGHS {theirs:,.0f}, gap {gap:.2%}",
                f"{found:,.0f}, {found / theirs - 1:+.3%}",
                ours,
            )


def risk_memory() -> None:
    """What a job adds to the idle service's memory, at ten times the samples or scenarios."""
    for name, requests in (
        ("1,000 and 10,000 samples", [_stressed(1, count) for count in (1000, 10_000)]),
        ("20 and 200 scenarios", [_futures(1, count) for count in (20, 200)]),
    ):
        added = []
        for request in requests:
            with service() as api:
                ours = watched(api, request, 120)
            added.append((ours.peak_bytes - ours.idle_bytes) / 2**20)
        report(name, f"{added[0]:,.0f} and {added[1]:,.0f} MB", f"{added[1] / added[0]:.1f}×", ours)
