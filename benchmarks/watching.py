"""Follows a job under a time limit: its first plan, its last, and the memory that it takes."""

import contextlib
import json
import time
from dataclasses import dataclass
from typing import Any

import psutil

from benchmarks.harness import posted, require
from benchmarks.networks import Json
from tests.support.servers import ENDED


@dataclass
class Watched:
    job: str
    run: Json
    first_plan: float
    seconds: float
    peak_bytes: int
    idle_bytes: int

    def __str__(self) -> str:
        ending = f"{self.run['outcome']} in {self.seconds:.1f} s"
        if not self.run["solutions"]:
            return f"ours {ending}"
        (plan,) = self.run["solutions"]
        gap = "unknown" if plan["gap"] is None else f"{plan['gap']:.2%}"
        return f"ours {plan['metrics']['cost']:,.0f}, gap {gap}, first plan {self.first_plan:.1f} s, {ending}"


def _resident_bytes(api: Any) -> int:
    total = 0
    with contextlib.suppress(psutil.Error):
        for process in api.family():
            total += process.memory_info().rss
    return total


def watched(api: Any, request: Json, limit: float) -> Watched:
    """Seconds count from the POST. Memory is that of all the service's processes together."""
    body = json.dumps(request | {"solver": {"time_limit": limit}}).encode()
    idle = _resident_bytes(api)
    began, first_plan, peak = time.perf_counter(), float("inf"), 0
    job = posted(api, body)
    while True:
        state, seconds = api.get(job), time.perf_counter() - began
        peak = max(peak, _resident_bytes(api))
        if state["progress"]["solutions"]:
            first_plan = min(first_plan, seconds)
        if state["status"] in ENDED:
            break
        # Looking more often would take the solver's cores.
        time.sleep(0.2)
    require(state["status"] == "completed", f"The job has {state['status']}: {state['error']}")
    return Watched(state["id"], api.get(f"{job}/result")["runs"][0], first_plan, seconds, peak, idle)
