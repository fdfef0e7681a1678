"""Posting, finding, cancelling and deleting jobs."""

import json
import time
from collections.abc import Callable, Sequence
from typing import Any

from flask import Response, g, request
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from schemas.answers.faults import ValidationSchema
from schemas.answers.job import JobListSchema, JobSchema, job_answer
from schemas.answers.outcomes import ENDED, STATUSES
from schemas.files.exports.template import template
from schemas.files.exports.workbook import XLSX
from schemas.files.upload import Upload
from service.context import context
from service.errors import ApiError
from service.intake import admitted, posted_request, posted_variation
from service.plans import request_of
from service.routes.shared import BINARY, Routes, documented, json_answer, own_job, storable
from store import jobs, queue

LONGEST_WAIT = 25
_LONGEST_KEY = 255
# Client generators know no other type of file.
_BYTES = "application/octet-stream"
_BODY = {
    "required": True,
    "content": {"application/json": {"schema": "Request"}, "multipart/form-data": {"schema": "Files"}},
}
_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "The same key with the same body gives the same job.",
    "schema": {"type": "string", "maxLength": _LONGEST_KEY},
}
_REFUSALS = (400, 404, 409, 413, 415, 422)

routes: Routes = Blueprint(
    "jobs", __name__, url_prefix="/v1", description="Post a problem, and follow its job."
)


class ListQuery(Schema):
    status = fields.List(fields.String(validate=validate.OneOf(STATUSES)), load_default=list)
    label = fields.List(
        fields.String(validate=[validate.Regexp("(?s).*:", error="Write a label as key:value."), storable]),
        load_default=list,
        metadata={"description": "As `key:value`. A job must have all that are given."},
    )
    limit = fields.Integer(load_default=50, validate=validate.Range(1, 1000))
    cursor = fields.String(
        validate=validate.Regexp(r"^[0-9]{1,18}$", error="Use the `next` of the page before."),
        metadata={"description": "The `next` of the page before."},
    )


class WaitQuery(Schema):
    wait = fields.Float(
        load_default=0,
        validate=validate.Range(min=0),
        metadata={"description": f"Holds the answer until the job ends, for at most {LONGEST_WAIT} seconds."},
    )


@routes.post("/jobs")
@documented(
    operationId="createJob",
    requestBody=_BODY,
    parameters=[_KEY],
    errors=(*_REFUSALS, 429),
)
@routes.response(202, JobSchema)
def create() -> Response:
    """Post a job"""
    return _accepted(posted_request)


@routes.post("/jobs/<job_id>/variations")
@documented(
    operationId="createVariation",
    requestBody={"required": True, "content": {"application/json": {"schema": "Variation"}}},
    parameters=[_KEY],
    errors=(*_REFUSALS, 429),
)
@routes.response(202, JobSchema)
def vary(job_id: str) -> Response:
    """Post one of a job's runs again, with changes

    The new job has no callback, and `variation_of` as its only label.
    """
    return _accepted(lambda: posted_variation(own_job(job_id)))


def _accepted(read: Callable[[], Upload]) -> Response:
    shared, key = context(), request.headers.get("Idempotency-Key") or None
    if key is not None and len(key) > _LONGEST_KEY:
        raise ApiError(
            400, "bad_idempotency_key", f"An Idempotency-Key has at most {_LONGEST_KEY} characters."
        )
    posted, body, _ = read()
    most_waiting = shared.settings.max_waiting_jobs
    # A retry is not admitted anew: the plan that it starts from may be gone by now.
    job = jobs.with_key(shared.database, g.tenant, key) if key else None
    is_new = False
    try:
        if job is None:
            job, is_new = jobs.create(shared.database, g.tenant, admitted(posted), body, key, most_waiting)
    except jobs.TooManyWaitingError:
        detail = (
            f"You have {most_waiting:,} jobs waiting, which is the most. Try again when some have started."
        )
        raise ApiError(429, "too_many_jobs", detail, {"Retry-After": "10"}) from None
    if not is_new and not _says_the_same(body, request_of(job)[0]):
        raise ApiError(409, "idempotency_conflict", "This Idempotency-Key was used with another body.")
    g.job_id = job.id
    shared.broker.wake_worker_soon()
    return _job(job, 202, {"Location": f"{request.script_root}/v1/jobs/{job.id}"})


@routes.post("/validate")
@documented(operationId="validateRequest", requestBody=_BODY, errors=_REFUSALS)
@routes.response(200, ValidationSchema)
def check() -> Response:
    """Check a request, and store nothing"""
    posted, _, findings = posted_request()
    return json_answer(admitted(posted).validation() | findings)


@routes.get("/template.xlsx")
@documented(
    operationId="getTemplate",
    responses={200: {"description": "OK", "content": {XLSX: BINARY, _BYTES: BINARY}}},
)
def blank_workbook() -> Response:
    """Get a workbook to fill in"""
    kind = request.accept_mimetypes.best_match([XLSX, _BYTES], XLSX)
    return Response(
        template(), headers={"Content-Disposition": "attachment; filename=template.xlsx"}, mimetype=kind
    )


@routes.get("/jobs")
@documented(operationId="listJobs", errors=(422,))
@routes.arguments(ListQuery, location="query")
@routes.response(200, JobListSchema)
def index(query: dict[str, Any]) -> Response:
    """List jobs, newest first"""
    before, most = int(query["cursor"]) if "cursor" in query else None, query["limit"]
    found = jobs.newest(context().database, g.tenant, query["status"], query["label"], before, most + 1)
    cursor = str(found[most - 1].serial) if len(found) > most else None
    return json_answer({"jobs": _answers(found[:most]), "next": cursor})


@routes.get("/jobs/<job_id>")
@documented(operationId="getJob", errors=(404, 422))
@routes.arguments(WaitQuery, location="query")
@routes.response(200, JobSchema)
def status(query: dict[str, Any], job_id: str) -> Response:
    """Get a job

    `Retry-After` is set until it has ended.
    """
    return _job(_once_ended(job_id, min(query["wait"], LONGEST_WAIT)))


@routes.post("/jobs/<job_id>/cancel")
@documented(operationId="cancelJob", errors=(404,))
@routes.response(200, JobSchema)
def cancel(job_id: str) -> Response:
    """Stop a job, and keep the plans found

    A job that has ended stays as it is.
    """
    jobs.cancel(context().database, own_job(job_id).serial)
    return _job(_once_ended(job_id, 1.8))


@routes.delete("/jobs/<job_id>")
@documented(operationId="deleteJob", errors=(404,))
@routes.response(204)
def delete(job_id: str) -> None:
    """Remove a job and its data, stopping it if it runs"""
    jobs.delete(context().database, own_job(job_id).serial)


def _says_the_same(body: bytes, earlier: bytes) -> bool:
    """A retry may space or order its JSON differently."""
    return body == earlier or json.loads(body) == json.loads(earlier)


def _answers(found: Sequence[jobs.Job]) -> list[dict[str, Any]]:
    positions = queue.positions(context().database, [job for job in found if job.status == "queued"])
    return [job_answer(job, request.script_root, positions.get(job.serial)) for job in found]


def _job(job: jobs.Job, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return json_answer(
        _answers([job])[0], status, (headers or {}) | ({} if job.status in ENDED else {"Retry-After": "1"})
    )


def _once_ended(job_id: str, seconds: float) -> jobs.Job:
    """Gives the job as it is, at once, when too many are waiting already or the API is draining."""
    job, waiters, began = own_job(job_id), context().waiters, time.monotonic()
    if seconds and job.status not in ENDED and waiters.acquire(blocking=False):
        try:
            while job.status not in ENDED and (waited := time.monotonic() - began) < seconds:
                if context().draining.is_set():
                    break
                time.sleep(min(0.005 + waited / 50, 0.2, seconds - waited))
                job = own_job(job_id)
        finally:
            waiters.release()
    return job
