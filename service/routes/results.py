"""What a job has found, and what it was made from."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from flask import Response, send_file
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from engine.result import Yardstick, parse_solution_id
from schemas.answers import PlanSchema, ResultSchema
from schemas.outcomes import ENDED
from schemas.request import Objective
from schemas.table import SHORTAGE
from service.context import context
from service.errors import ApiError, not_found
from service.routes.shared import Routes, content, documented, json_answer, own_job
from store import jobs, logs, results

_RUN_FIELDS = ("scenario", "alpha", "alpha_by_row", "outcome", "diagnosis", "solves", "seconds")

routes: Routes = Blueprint(
    "results", __name__, url_prefix="/v1/jobs/<job_id>", description="Read a job's plans."
)


class ResultQuery(Schema):
    so_far = fields.Boolean(
        data_key="partial", load_default=False, metadata={"description": "Gives what there is so far."}
    )


class LogQuery(Schema):
    offset = fields.Integer(
        load_default=0, validate=validate.Range(min=0), metadata={"description": "Bytes to skip."}
    )


class ModelQuery(Schema):
    run = fields.Integer(
        load_default=0, validate=validate.Range(min=0), metadata={"description": "Counted from 0."}
    )


@routes.get("/result")
@documented(operationId="getResult", errors=(404, 409, 422))
@routes.arguments(ResultQuery, location="query")
@routes.response(200, ResultSchema)
def result(query: dict[str, Any], job_id: str) -> Response:
    """Get a job's runs and their solutions"""
    job = own_job(job_id)
    if not query["so_far"]:
        _require_ended(job, "Wait for it, or ask with `partial=true`.")
    runs = [
        {name: getattr(run, name) for name in _RUN_FIELDS}
        | {"warnings": run.warnings or []}
        | _yardstick(job, run).listed(run.position, standing)
        for run, standing in results.runs_of(context().database, job.serial)
    ]
    return json_answer({"job": job.id, "outcome": job.outcome, "runs": runs})


@routes.get("/solutions/<solution_id>")
@documented(operationId="getPlan", errors=(404, 409))
@routes.response(200, PlanSchema)
def solution(job_id: str, solution_id: str) -> Response:
    """Get one plan

    `recommended` stands for the first run's recommended plan, once that run has ended.
    """
    return json_answer(plan_of(own_job(job_id), solution_id))


@routes.get("/request")
@documented(
    operationId="getRequest", errors=(404,), responses={200: content("application/json", "OK", "Request")}
)
def original_request(job_id: str) -> Response:
    """Get the request, ready to post again"""
    return Response(_body(own_job(job_id)), mimetype="application/json")


@routes.get("/log")
@documented(
    operationId="getLog", errors=(404, 422), responses={200: content("text/plain", "The log, in ASCII.")}
)
@routes.arguments(LogQuery, location="query")
def log(query: dict[str, Any], job_id: str) -> Response:
    """Get the job's log

    `X-Next-Offset` is the `offset` at which to go on.
    """
    text = logs.read(context().database, own_job(job_id).serial, query["offset"])
    return Response(text, headers={"X-Next-Offset": str(query["offset"] + len(text))}, mimetype="text/plain")


@routes.get("/model")
@documented(
    operationId="getModel", errors=(404, 409, 422), responses={200: content("text/plain", "An MPS file.")}
)
@routes.arguments(ModelQuery, location="query")
def model(query: dict[str, Any], job_id: str) -> Response:
    """Get a run's crisp model as MPS, with the first objective"""
    job, position = own_job(job_id), query["run"]
    if position >= job.runs_total:
        raise not_found("run")
    standing = [kept for _, own in results.runs_of(context().database, job.serial, position) for kept in own]
    # The rule against abandoning customers takes a solve to state. The run's plans show its result.
    shortages = [repr(max(kept.summary["metrics"].get(SHORTAGE, 0) for kept in standing))] if standing else []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        command = [sys.executable, "-P", "-m", "engine.export", str(position), str(path), *shortages]
        done = subprocess.run(command, input=_body(job), capture_output=True, check=False)
        if advice := re.search("^needs_maximum: (.*)", done.stderr.decode(errors="replace"), re.MULTILINE):
            raise ApiError(409, "needs_maximum", advice[1])
        done.check_returncode()
        return send_file(
            path.open("rb"), "text/plain", as_attachment=True, download_name=f"{job.id}-{position}.mps"
        )


def plan_of(job: jobs.Job, solution_id: str) -> dict[str, Any]:
    database = context().database
    if solution_id == "recommended":
        for run, standing in results.runs_of(database, job.serial, 0):
            if run.outcome is None:
                _require_ended(job, "Its first run has no recommended plan until it has.")
            solution_id = _yardstick(job, run).listed(0, standing)["recommended"] or ""
    place = parse_solution_id(solution_id)
    found = place and results.plan(database, job.serial, *place)
    if not place or not found:
        raise not_found("solution")
    run, kept, tables = found
    return _yardstick(job, run).described(place[0], kept) | tables


def _require_ended(job: jobs.Job, advice: str) -> None:
    if job.status not in ENDED:
        raise ApiError(409, "not_ended", f"The job has not ended. {advice}", {"Retry-After": "1"})


def _yardstick(job: jobs.Job, run: Any) -> Yardstick:
    return Yardstick([Objective(**objective) for objective in job.objectives], run.ideal, run.anti_ideal)


def _body(job: jobs.Job) -> bytes:
    body = jobs.request_body(context().database, job.serial)
    if body is None:
        raise not_found("job")
    return body
