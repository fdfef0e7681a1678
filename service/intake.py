"""From an HTTP body to a request that this service will take."""

import json
from dataclasses import replace

from flask import g
from flask import request as http
from gunicorn.http.errors import ParseException

from lanewise.words import amount
from schemas.columns.faults import Fault, refusal
from schemas.files import json_body
from schemas.files.upload import Upload, read_upload
from schemas.request.request import Request, Run
from schemas.request.schema import check_variation, read_request
from schemas.request.variation import varied
from schemas.settings import Settings
from service import multipart
from service.context import context
from service.errors import ApiError
from service.plans import earlier_design, request_of
from store import jobs, results
from workers.callbacks import NO_SECRET, objection_to, secrets_of

_MULTIPART = "multipart/form-data"


def admitted(request: Request) -> Request:
    """Held to the operator's rules, and joined by the plan that it starts from, unless it has that."""
    settings = context().settings
    if request.callback_url is not None:
        objection = objection_to(request.callback_url, settings)
        if objection or not secrets_of(context().database, g.tenant, settings):
            raise refusal("/callback_url", "callback_not_allowed", objection or NO_SECRET)
    request = replace(request, earlier_design=request.earlier_design or earlier_design(request))
    return _within_time_cap(request, settings.max_time_limit)


def posted_request() -> Upload:
    settings = context().settings
    body = json_body.unpacked(_body(settings), settings)
    if http.mimetype == _MULTIPART:
        return read_upload(multipart.split(body, http.mimetype_params.get("boundary", "")), settings)
    body = json_body.as_utf8(body)
    return Upload(read_request(json_body.parse(body, settings), settings), body, {})


def posted_variation(job: jobs.Job) -> Upload:
    settings = context().settings
    given = json_body.parse(json_body.as_utf8(json_body.unpacked(_body(settings), settings)), settings)
    check_variation(given, settings)
    stored, design = request_of(job)
    position, runs = int(given.get("run") or 0), results.runs_of(context().database, job.serial)
    if position >= len(runs):
        raise refusal("/run", "out_of_range", f"The job's runs are counted from 0 to {len(runs) - 1}.")
    run = runs[position][0]
    document = varied(json.loads(stored), job.id, Run(run.alpha, run.alpha_by_row, run.scenario), given)
    request = read_request(document, settings)
    if design and given.get("solution") is None:
        request = replace(request, earlier_design=json.loads(design))
    return Upload(request, json.dumps(document, ensure_ascii=False).encode(), {})


def _body(settings: Settings) -> bytes:
    if http.mimetype not in ("", "application/json", _MULTIPART) and not http.mimetype.endswith("+json"):
        raise ApiError(
            415,
            "unsupported_media_type",
            "Send the request as `application/json`, or as `multipart/form-data`.",
        )
    if (http.content_encoding or "identity").strip().lower() not in ("identity", "gzip", "x-gzip"):
        raise ApiError(
            415, "unsupported_encoding", "Send the request plain, or with `Content-Encoding: gzip`."
        )
    json_body.check_size(http.content_length or 0, settings)
    try:
        return json_body.read_capped(http.stream, settings)
    except (OSError, ParseException):
        raise ApiError(400, "incomplete_body", "The body broke off, or its chunks are malformed.") from None


def _within_time_cap(request: Request, cap: float) -> Request:
    """A shorter search still gives a plan by morning, which a refusal would not."""
    if request.solver.time_limit <= cap:
        return request
    message = f"This service allows {amount(cap)} s for a run, so that is the time limit."
    request.warnings.append(Fault(pointer="/solver/time_limit", code="time_limit_capped", message=message))
    return replace(request, solver=replace(request.solver, time_limit=cap))
