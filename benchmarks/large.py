"""Networks that are too large to prove."""

import contextlib
import json
import random
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import highspy
import moocore
import numpy as np
import psutil

from benchmarks import networks, plain_script
from benchmarks.harness import points_of, posted, report, service, solved, timed
from benchmarks.networks import Json
from tests.support.solving import example


def least_cost(seed: int, customers: int = 1000, seconds: float = 60) -> Json:
    request = networks.two_stage(seed, 20, 100, customers)
    return {key: request[key] for key in ("problem", "uncertainty")} | {"solver": {"time_limit": seconds}}


def highs_alone(request: Json, seconds: float) -> tuple[float, float]:
    """Its cost and its bound, on the plain script's model."""
    plain = plain_script.PlainModel(request)
    plain.model.objective = plain.metrics["cost"]
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", seconds)
    with tempfile.TemporaryDirectory() as folder:
        plain.model.write(str(Path(folder, "model.lp")))
        highs.readModel(str(Path(folder, "model.lp")))
    highs.run()
    return highs.getInfo().objective_function_value, highs.getInfo().mip_dual_bound


def large() -> None:
    """Least cost for 122,000 lanes in 60 s, against HiGHS on the whole model."""
    for seed in (1, 2, 3):
        theirs, bound = highs_alone(least_cost(seed), 60)
        with service() as api:
            (plan,) = solved(api, least_cost(seed))[1]["solutions"]
        ours = plan["metrics"]["cost"]
        report(
            seed,
            f"HiGHS {theirs:,.0f}, gap {1 - bound / theirs:.2%}",
            f"ours {ours:,.0f}, gap {plan['gap']:.2%}",
            f"{ours / theirs - 1:+.2%}",
        )


def million_lanes() -> None:
    """Least cost for 1,025,000 lanes in 120 s."""
    request = networks.two_stage(1, 50, 500, 2000)
    request = {key: request[key] for key in ("problem", "uncertainty")} | {"solver": {"time_limit": 120}}
    with service() as api:
        run = solved(api, request)[1]
    (plan,) = run["solutions"]
    report(f"{plan['metrics']['cost']:,.0f}", f"gap {plan['gap']:.2%}", f"ended after {run['seconds']:.1f} s")


def _peak_megabytes(api: Any, role: str, done: threading.Event, peaks: dict[str, float]) -> None:
    while not done.wait(0.01):
        for process in api.processes(role):
            with contextlib.suppress(psutil.Error):
                peaks[role] = max(peaks.get(role, 0), process.memory_info().rss / 2**20)


def intake() -> None:
    """A large request outside the solver, and one with ten times the rows."""
    figures = []
    for customers in (1000, 10_150):
        request = least_cost(1, customers)
        body, done = json.dumps(request).encode(), threading.Event()
        peaks: dict[str, float] = {}
        with service() as api:
            for role in ("web", "solver"):
                threading.Thread(target=_peak_megabytes, args=(api, role, done, peaks)).start()
            accepted, job = timed(posted, api, body)
            while "Built" not in (log := api.get(f"{job}/log")):
                time.sleep(0.02)
            done.set()
        read, built = (
            float(line.split()[-2]) for line in log.splitlines() if "Read" in line or "Built" in line
        )
        figures.append([accepted, read, built, peaks["web"], peaks["solver"]])
        report(
            f"{len(request['problem']['lanes']):,} lanes",
            "accepted in {:.2f} s, read by the worker in {:.2f} s, built in {:.2f} s".format(*figures[-1]),
            "API {:.0f} MB, solver {:.0f} MB".format(*figures[-1][3:]),
        )
    report("ratios", *(f"{ratio:.1f}×" for ratio in np.divide(*figures[::-1])))


def _hypervolumes(*fronts: list[tuple[float, ...]]) -> list[float]:
    """Over the range of all the fronts together, from a point a tenth beyond its worst corner."""
    every = np.vstack([front for front in fronts if front])
    best, span = every.min(axis=0), np.ptp(every, axis=0)
    return [
        float(moocore.hypervolume((front - best) / span, ref=[1.1, 1.1])) if front else 0.0
        for front in fronts
    ]


def evolution() -> None:
    """Differential evolution, by hypervolume."""
    evolving = {"method": {"type": "differential_evolution", "seed": 1}}
    small = example("closed-loop") | {"uncertainty": {"alpha": 0.8}}
    with service() as api:
        exact = solved(api, small | {"method": {"type": "epsilon_constraint", "points": 30}})[1]
        evolved = solved(api, small | evolving | {"solver": {"time_limit": 20}})[1]
        volumes = _hypervolumes(points_of(exact, small), points_of(evolved, small))
        report(
            "closed-loop, 20 s",
            f"{len(evolved['solutions'])} plans",
            f"{volumes[1] / volumes[0]:.1%} of exact",
        )
        request = networks.closed_loop(1, 4, 4, 15, 100) | {"solver": {"time_limit": 120}}
        request["method"] = {"type": "epsilon_constraint", "points": 10}
        fronts = {
            "differential_evolution": points_of(solved(api, request | evolving)[1], request),
            "epsilon_constraint": points_of(solved(api, request)[1], request),
            "plain script": plain_script.front(request, 120),
        }
    for (name, front), volume in zip(fronts.items(), _hypervolumes(*fronts.values()), strict=True):
        report(f"large closed loop, 120 s: {name}", f"{len(set(front))} plans", f"{volume:.4f}")


def restart() -> None:
    """A job with 5% of demands changed: from nothing, from last night's plan, and under its design."""
    for name, request in (
        ("2,600 lanes", networks.two_stage(1)),
        ("122,000 lanes", least_cost(1, seconds=30)),
    ):
        request = {key: value for key, value in request.items() if key not in ("objectives", "method")}
        with service() as api:
            earlier = solved(api, request)[1]["job"].rpartition("/")[2]
            dice, demands = random.Random(1), request["problem"]["demands"]
            for demand in dice.sample(demands, len(demands) // 20):
                factor = dice.uniform(0.7, 1.3)
                demand["quantity"] = [corner * factor for corner in demand["quantity"]]
            request["solver"] = {"time_limit": 5}
            starts = {"cold": None, "warm": {"job": earlier}, "kept": {"job": earlier, "keep_design": True}}
            for how, start in starts.items():
                seconds, run = solved(api, request | {"start_from": start})
                costs = [f"{plan['metrics']['cost']:,.0f}" for plan in run["solutions"]]
                report(name, how, f"{seconds:.2f} s", run["outcome"], *costs)
