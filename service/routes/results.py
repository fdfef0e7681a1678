"""What a job has found, and what it was made from."""

import io
import pickle
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from flask import Response, send_file
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from engine.answers.on_demand import PARTS
from schemas.answers.result import ResultSchema
from schemas.files.exports.answers import plan_workbook, result_workbook
from schemas.files.exports.tables import PLAN_TABLES, as_csv, plan_table
from schemas.files.exports.workbook import XLSX
from schemas.problems.plan import PlanSchema
from service.context import context
from service.errors import ApiError, not_found
from service.plans import plan_of, request_of, require_ended, result_of
from service.routes.shared import BINARY, Routes, content, documented, json_answer, own_job
from store import logs, results

routes: Routes = Blueprint(
    "results", __name__, url_prefix="/v1/jobs/<job_id>", description="Read a job's plans."
)


class ResultQuery(Schema):
    so_far = fields.Boolean(
        data_key="partial", load_default=False, metadata={"description": "Gives what there is so far."}
    )
    format = fields.String(load_default="json", validate=validate.OneOf(("json", "xlsx")))


class PlanQuery(Schema):
    format = fields.String(load_default="json", validate=validate.OneOf(("json", "xlsx", "csv")))
    table = fields.String(
        validate=validate.OneOf(PLAN_TABLES),
        metadata={"description": "For CSV. `flows` or `variables` if absent."},
    )
    include = fields.List(
        fields.String(validate=validate.OneOf(PARTS)),
        load_default=list,
        metadata={"description": "Parts that are worked out when they are asked for."},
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
@documented(operationId="getResult", errors=(404, 409, 422), responses={200: {"content": {XLSX: BINARY}}})
@routes.arguments(ResultQuery, location="query")
@routes.response(200, ResultSchema)
def result(query: dict[str, Any], job_id: str) -> Response:
    """Get a job's runs and their solutions"""
    job = own_job(job_id)
    if not query["so_far"]:
        require_ended(job, "Wait for it, or ask with `partial=true`.")
    if query["format"] == "xlsx":
        return _file(
            result_workbook(job.name, result_of(job), [o["metric"] for o in job.objectives]),
            XLSX,
            f"{job.id}.xlsx",
        )
    return json_answer(result_of(job))


@routes.get("/solutions/<solution_id>")
@documented(
    operationId="getPlan",
    errors=(404, 409, 422),
    responses={200: {"content": {XLSX: BINARY, "text/csv": BINARY}}},
)
@routes.arguments(PlanQuery, location="query")
@routes.response(200, PlanSchema)
def solution(query: dict[str, Any], job_id: str, solution_id: str) -> Response:
    """Get one plan

    `recommended` stands for the first run's recommended plan, once that run has ended.
    """
    job = own_job(job_id)
    plan = plan_of(job, solution_id, {*query["include"], query.get("table", "")} & set(PARTS))
    if query["format"] == "xlsx":
        metrics = [objective["metric"] for objective in job.objectives]
        return _file(
            plan_workbook(job.name, result_of(job), metrics, plan), XLSX, f"{job.id}-{plan['id']}.xlsx"
        )
    if query["format"] == "csv":
        table = query.get("table", "flows" if "flows" in plan else "variables")
        return _file(as_csv(plan_table(plan, table)), "text/csv", f"{job.id}-{plan['id']}-{table}.csv")
    return json_answer(plan)


@routes.get("/request")
@documented(
    operationId="getRequest", errors=(404,), responses={200: content("application/json", "OK", "Request")}
)
def original_request(job_id: str) -> Response:
    """Get the request, ready to post again"""
    return Response(request_of(own_job(job_id))[0], mimetype="application/json")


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
    given = pickle.dumps((request_of(job), [kept.summary["metrics"] for kept in standing]))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        command = [sys.executable, "-P", "-m", "engine.export", str(position), str(path)]
        done = subprocess.run(command, input=given, capture_output=True, check=False)
        if advice := re.search("^needs_maximum: (.*)", done.stderr.decode(errors="replace"), re.MULTILINE):
            raise ApiError(409, "needs_maximum", advice[1])
        done.check_returncode()
        return send_file(
            path.open("rb"), "text/plain", as_attachment=True, download_name=f"{job.id}-{position}.mps"
        )


def _file(content: bytes, media_type: str, name: str) -> Response:
    return send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=name)
