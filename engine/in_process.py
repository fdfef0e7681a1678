"""Solves a whole request in this process, with no store and no queue."""

import threading
from collections.abc import Callable, Collection
from dataclasses import asdict
from typing import Any

from engine.answers.on_demand import DEMAND_PRICES, parts_of
from engine.answers.result import Yardstick
from engine.run import solve_run
from engine.search.cores import Cores
from schemas.answers.events import Ended, Event, Kept, Published, Revised, Scaled, Superseded
from schemas.answers.outcomes import combined_outcome
from schemas.columns.faults import doubts_among
from schemas.request.request import Request
from schemas.settings import Settings


def solve(
    request: Request,
    settings: Settings,
    watch: Callable[[Event], None] = lambda event: None,
    stop: threading.Event | None = None,
    spare_cores: int = 0,
    include: Collection[str] = (),
) -> dict[str, Any]:
    """The result, in which each solution is a whole plan."""
    runs = []
    for index, run in enumerate(request.runs()):
        record = _Record(watch)
        solve_run(
            request,
            run,
            record.take,
            max_solutions=settings.max_solutions,
            stop=stop,
            cores=Cores(lambda: spare_cores),
        )
        listed = Yardstick(request.objectives, *record.scale).listed(index, record.plans.values())
        for plan in listed["solutions"]:
            if include and DEMAND_PRICES in plan:
                plan |= parts_of(request, index, plan, include)
            plan.pop(DEMAND_PRICES, None)
        runs.append(asdict(run) | record.ending | listed)
    return {
        "outcome": combined_outcome(run["outcome"] for run in runs),
        "warnings": request.warnings,
        "doubts": doubts_among(request.warnings),
        "runs": runs,
    }


class _Record:
    def __init__(self, watch: Callable[[Event], None]) -> None:
        self._watch = watch
        self.plans: dict[int, Kept] = {}
        self.scale: tuple[Any, Any] = (None, None)
        self.ending: dict[str, Any] = {}

    def take(self, event: Event) -> None:
        match event:
            case Published(solution, tables, supersedes):
                self.plans[solution.number] = Kept(solution.number, solution.slot, solution.summary | tables)
                self._drop(supersedes)
            case Revised(solution):
                self.plans[solution.number].summary.update(solution.summary)
            case Superseded(numbers):
                self._drop(numbers)
            case Scaled(ideal, anti_ideal):
                self.scale = ideal, anti_ideal
            case Ended():
                self.ending = asdict(event)
        self._watch(event)

    def _drop(self, numbers: list[int]) -> None:
        for number in numbers:
            del self.plans[number]
