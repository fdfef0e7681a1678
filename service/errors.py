"""Every error leaves as RFC 9457 problem details."""

import logging
from http import HTTPStatus
from typing import Any

import orjson
from flask import Flask, Response, g
from marshmallow import ValidationError
from werkzeug.exceptions import HTTPException

from lanewise.words import whereabouts
from schemas.columns.faults import Faults, RefusedError
from schemas.columns.fields import collect
from store.errors import UnavailableError

PROBLEM_JSON = "application/problem+json"

log = logging.getLogger(__name__)


class ApiError(Exception):
    def __init__(self, status: int, code: str, detail: str, headers: dict[str, str] | None = None) -> None:
        self.status = status
        self.code = code
        self.detail = detail
        self.headers = headers or {}


def not_found(what: str) -> ApiError:
    return ApiError(404, "not_found", f"There is no such {what}.")


def answer_errors(app: Flask) -> None:
    app.register_error_handler(Exception, _answer)
    # flask-smorest has a handler of its own for these, which this replaces.
    app.register_error_handler(HTTPException, _answer)


def _answer(error: Exception) -> Response:
    match error:
        case ApiError():
            return _problem(error.status, error.code, error.detail, error.headers)
        case RefusedError():
            return _refusal(error)
        case HTTPException(code=422):
            faults = Faults()
            collect(ValidationError(getattr(error, "data", {}).get("messages", "Invalid input.")), faults)
            return _refusal(RefusedError(faults))
        case HTTPException(code=int(status)):
            allowed = {name: value for name, value in error.get_headers() if name == "Allow"}
            return _problem(status, HTTPStatus(status).name.lower(), error.description or "", allowed)
        case UnavailableError():
            log.warning("The database does not answer: %s", error, extra={"request_id": g.request_id})
            detail = "The database is down or full. Try again."
            return _problem(503, "store_unavailable", detail, {"Retry-After": "5"})
    log.error("A request failed.", exc_info=error, extra={"request_id": g.request_id})
    return _problem(500, "internal_error", f"Lanewise has a fault of its own. See {g.request_id} in its log.")


def _refusal(error: RefusedError) -> Response:
    faults = error.faults
    first = faults.listed[0]
    detail = ": ".join(filter(None, [whereabouts(first), first["message"]]))
    if faults.total > 1:
        detail = f"The request has {faults.total:,} faults. The first: {detail}"
    code = "invalid_request" if error.status == 422 else first["code"]
    return _problem(error.status, code, detail, errors=faults.listed, total=faults.total, **error.findings)


def _problem(
    status: int, code: str, detail: str, headers: dict[str, str] | None = None, **more: Any
) -> Response:
    title = HTTPStatus(status).phrase
    body = {"type": "about:blank", "title": title, "status": status, "code": code, "detail": detail} | more
    return Response(orjson.dumps(body), status, headers, mimetype=PROBLEM_JSON)
