"""Solves a whole request in this process, with no store and no queue."""

import threading
from collections.abc import Callable, Collection
from dataclasses import asdict, replace
from typing import Any

from engine.answers.on_demand import DEMAND_PRICES, parts_of
from engine.answers.record import Record
from engine.answers.result import Yardstick
from engine.run import solve_run
from engine.search.cores import Cores
from schemas.answers.events import Event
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
        record = Record(watch)
        solve_run(
            request,
            run,
            record.take,
            max_solutions=settings.max_solutions,
            stop=stop,
            cores=Cores(lambda: spare_cores),
        )
        whole = [replace(kept, summary=kept.summary | tables) for kept, tables in record.plans.values()]
        listed = Yardstick(request.objectives, *record.scale).listed(index, whole)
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
