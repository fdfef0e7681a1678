"""A job's result and plans, as the store holds them."""

import json
from collections.abc import Collection, Container
from typing import Any

import orjson
from flask import g

from engine.answers.on_demand import DEMAND_PRICES, parts_of
from engine.answers.result import Yardstick, parse_solution_id
from schemas.answers.outcomes import ENDED
from schemas.columns.faults import doubts_among, refusal
from schemas.request.objectives import Objective
from schemas.request.request import Request
from schemas.request.schema import read_accepted
from schemas.request.start import design_of
from service.context import context
from service.errors import ApiError, not_found
from service.open_plans import OpenPlan
from store import jobs, results

_RUN_FIELDS = ("scenario", "alpha", "alpha_by_row", "outcome", "diagnosis", "solves", "seconds")


def find_job(job_id: str) -> jobs.Job | None:
    """Another tenant's job is as absent as one that never was."""
    return jobs.find(context().database, g.tenant, job_id) if job_id.isalnum() else None


def result_of(job: jobs.Job) -> dict[str, Any]:
    runs = [
        {name: getattr(run, name) for name in _RUN_FIELDS}
        | {"warnings": run.warnings or []}
        | _yardstick(job, run).listed(run.position, standing)
        for run, standing in results.runs_of(context().database, job.serial)
    ]
    return {"job": job.id, "outcome": job.outcome, "doubts": doubts_among(job.warnings), "runs": runs}


def _solution(job: jobs.Job, solution_id: str) -> tuple[dict[str, Any], int, int]:
    """As the result lists it, with its run and its number."""
    database = context().database
    if solution_id == "recommended":
        for run, standing in results.runs_of(database, job.serial, 0):
            if run.outcome is None:
                require_ended(job, "Its first run has no recommended plan until it has.")
            solution_id = _yardstick(job, run).listed(0, standing)["recommended"] or ""
    place = parse_solution_id(solution_id)
    found = place and results.solution(database, job.serial, *place)
    if not place or not found:
        raise not_found("solution")
    return _yardstick(job, found[0]).described(place[0], found[1]), *place


def _tables(job: jobs.Job, run: int, number: int) -> bytes:
    if (text := results.tables(context().database, job.serial, run, number)) is None:
        raise not_found("solution")
    return text


def plan_of(job: jobs.Job, solution_id: str, include: Collection[str] = ()) -> dict[str, Any]:
    solution, run, number = _solution(job, solution_id)
    plan: dict[str, Any] = solution | orjson.loads(_tables(job, run, number))
    if include:
        require_accounts(plan)
        plan |= parts_of(read_accepted(request_of(job)[0]), run, plan, include)
    plan.pop(DEMAND_PRICES, None)
    return plan


def opened(job: jobs.Job, solution_id: str) -> tuple[dict[str, Any], OpenPlan]:
    solution, run, number = _solution(job, solution_id)
    return solution, context().open_plans.get(
        (job.id, run, number), lambda: OpenPlan(_tables(job, run, number), request_of(job)[0], run)
    )


def require_accounts(plan: Container[str]) -> None:
    if DEMAND_PRICES not in plan:
        detail = "Only a network's plan has that, and only if this version has made it. Post the job again."
        raise ApiError(409, "not_available", detail)


def request_of(job: jobs.Job) -> tuple[bytes, bytes | None]:
    stored = jobs.stored_request(context().database, job.serial)
    if stored is None:
        raise not_found("job")
    return stored


def earlier_design(request: Request) -> dict[str, Any] | None:
    if request.start_from is None:
        return None
    job = find_job(request.start_from.job)
    if job is None:
        raise refusal("/start_from/job", "unknown_job", "There is no such job.", 404)
    try:
        plan = plan_of(job, request.start_from.solution)
    except ApiError as error:
        if error.status != 404:
            raise
        raise refusal("/start_from/solution", "unknown_id", "That job has no such plan.") from None
    if ("variables" in plan) != ("variables" in request.problem.tables):
        raise refusal("/start_from/job", "conflict", "That job's problem is of another type.")
    rows = json.loads(request_of(job)[0])["problem"]["variables"] if "variables" in plan else []
    return design_of(plan, [row["id"] for row in rows])


def require_ended(job: jobs.Job, advice: str) -> None:
    if job.status not in ENDED:
        raise ApiError(409, "not_ended", f"The job {job.id} has not ended. {advice}", {"Retry-After": "1"})


def _yardstick(job: jobs.Job, run: Any) -> Yardstick:
    return Yardstick([Objective(**objective) for objective in job.objectives], run.ideal, run.anti_ideal)
