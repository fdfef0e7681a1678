"""Jobs that mix columns as users' do, and real ERP data, beside HiGHS alone on the exported model."""

import gzip
import json
import math
import os
import statistics
import tempfile
from pathlib import Path
from typing import Any

import highspy

from benchmarks import jobs, twists
from benchmarks.harness import report, require, service
from benchmarks.networks import Json
from benchmarks.textbook import Answer, with_all_threads
from benchmarks.watching import Watched, watched

_SMALL_JOBS = {
    "distribution": (8, 8, 70),
    "production": (30, 13, 3),
    "study": (6, 40, 1500),
    "factory": (100, 13, 4),
    "regional": (8, 6, 120),
}


def mixed() -> None:
    """A family, a size and two to four twists for each of the seeds in BENCH_SEEDS (101 to 130), in 60 s."""
    seeds = os.environ.get("BENCH_SEEDS", "").split() or range(101, 131)
    with service() as api:
        gaps = [_beside_highs(api, twists.mixed(int(seed))) for seed in seeds]
    report(
        f"median gap {statistics.median(gaps):.1%}",
        f"{sum(gap <= 0.12 for gap in gaps)} of {len(gaps)} within 12%",
    )


def harmless() -> None:
    """Each twist that leaves the least cost as it is, on each family in BENCH_FAMILIES (all), in 20 s."""
    seed = int(os.environ.get("BENCH_SEED", 7))
    with service() as api:
        for family in os.environ.get("BENCH_FAMILIES", "").split() or _SMALL_JOBS:
            request = jobs.FAMILIES[family](seed, *_SMALL_JOBS[family])
            cost, bound = _cost_and_bound(watched(api, request, 20))
            changes = []
            for name in twists.HARMLESS:
                own_cost, own_bound = _cost_and_bound(watched(api, twists.twisted(request, name), 20))
                require(
                    max(bound, own_bound) <= 1.0001 * min(cost, own_cost), f"A bound is false under {name}."
                )
                changes.append(f"{name} {own_cost / cost - 1:+.2%}")
            report(family, f"{cost:,.0f}", *changes)


def own_requests() -> None:
    """The requests that BENCH_REQUESTS names, with colons between, or else a factory, in 60 s."""
    paths = [Path(name) for name in os.environ.get("BENCH_REQUESTS", "").split(":") if name]
    texts = {
        path.name: (gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()) for path in paths
    }
    requests = [json.loads(text) | {"name": name} for name, text in texts.items()]
    with service() as api:
        for request in requests or [jobs.factory(5, 150, 13, 5)]:
            _beside_highs(api, request)


def _cost_and_bound(ours: Watched) -> tuple[float, float]:
    require(ours.run["solutions"], "There is no plan.")
    (plan,) = ours.run["solutions"]
    return plan["metrics"]["cost"], plan["metrics"]["cost"] * (
        1 - (1 if plan["gap"] is None else plan["gap"])
    )


def _beside_highs(api: Any, request: Json) -> float:
    """Our gap. BENCH_ALONE=1 leaves HiGHS out, which halves the time."""
    ours = watched(api, request, 60)
    cost, bound = _cost_and_bound(ours)
    theirs = None if os.environ.get("BENCH_ALONE") else _highs_alone(api, ours.job)
    require(not theirs or bound <= theirs.cost * (1 + 1e-6), "Our bound lies above HiGHS's plan.")
    report(request["name"], ours, theirs or "")
    return 1 - bound / cost


def _highs_alone(api: Any, job: str) -> Answer:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", 60.0)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "model.mps")).write_bytes(api.http.get(f"/v1/jobs/{job}/model").content)
        highs.readModel(str(path))
    seconds, info = with_all_threads(highs), highs.getInfo()
    has_plan = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return Answer(info.objective_function_value if has_plan else math.inf, info.mip_gap, seconds)
