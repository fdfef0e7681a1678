"""What all routes do alike."""

from collections.abc import Callable
from typing import Any, Protocol

import orjson
from flask import Response, g
from flask_smorest import Blueprint
from marshmallow import ValidationError

from service.errors import not_found
from service.plans import find_job
from store import jobs

BINARY = {"schema": {"type": "string", "format": "binary"}}
Decorator = Callable[[Any], Any]


class Routes(Protocol):
    """flask-smorest's blueprint, which has no types of its own."""

    def get(self, rule: str) -> Decorator: ...
    def post(self, rule: str) -> Decorator: ...
    def delete(self, rule: str) -> Decorator: ...
    def arguments(self, schema: type, location: str) -> Decorator: ...
    def response(self, status: int, schema: type | None = None) -> Decorator: ...


def json_answer(content: Any, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(orjson.dumps(content), status, headers, mimetype="application/json")


def own_job(job_id: str) -> jobs.Job:
    job = find_job(job_id)
    if job is None:
        raise not_found("job")
    g.job_id = job.id
    return job


def storable(text: str) -> None:
    if "\0" in text:
        raise ValidationError("Text may hold no NUL.")


def documented(**operation: Any) -> Decorator:
    """Adds to a route's description. `errors` lists the statuses of its problem details."""
    errors = {status: f"Error{status}" for status in operation.pop("errors", ())}
    responses = operation.pop("responses", {}) | errors
    decorate: Decorator = Blueprint.doc(responses=responses, **operation)
    return decorate


def content(media_type: str, description: str, schema: Any = None) -> dict[str, Any]:
    return {"description": description, "content": {media_type: {"schema": schema or {"type": "string"}}}}
