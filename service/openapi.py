"""The API's description. `python -m service.openapi` prints it as YAML."""

import json
from importlib.metadata import version
from typing import Any

import yaml
from flask import Flask, request
from flask_smorest import Api

from schemas.answers.faults import ProblemDetailsSchema
from schemas.files.json_schema import request_components
from service.errors import PROBLEM_JSON
from service.routes import browsing, health, jobs, results
from service.routes.shared import content, json_answer
from service.schema_names import with_shared_names

_ERRORS = {
    400: "The body is not well formed.",
    401: "The service has keys, and none that is valid was sent.",
    403: "The service has no keys, and the request came from elsewhere.",
    404: "There is no such thing, or it is another tenant's.",
    409: "The job's state, or an earlier request, stands in the way.",
    413: "The request is too large.",
    415: "The body's type or encoding is not one that is read.",
    422: "The request has faults, which `errors` lists.",
    429: "The tenant has too many jobs waiting. See `Retry-After`.",
    503: "The database, or for `/readyz` any part, does not answer. See `Retry-After`.",
}


class _Api(Api):  # type: ignore[misc]
    DEFAULT_ERROR_RESPONSE_NAME = None


def add_api(app: Flask) -> dict[str, Any]:
    """Registers the routes, and gives their description."""
    document = with_shared_names(described_routes(app))
    app.add_url_rule("/openapi.json", "openapi", lambda: json_answer(document | _servers()))
    return document


def described_routes(app: Flask) -> dict[str, Any]:
    """With each choice and map spelled out where it is used."""
    app.config |= {"API_TITLE": "Lanewise", "API_VERSION": version("lanewise"), "OPENAPI_VERSION": "3.1.0"}
    about = "Post a supply network or a linear problem, poll its job, and fetch verified plans."
    api = _Api(app, spec_kwargs={"info": {"description": about}, "security": [{"key": []}, {}]})
    components = api.spec.components
    components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for name, schema in request_components().items():
        components.schema(name, schema)
    for status, description in _ERRORS.items():
        components.response(f"Error{status}", content(PROBLEM_JSON, description, ProblemDetailsSchema))
    for module in (jobs, results, browsing, health):
        api.register_blueprint(module.routes)

    document: dict[str, Any] = json.loads(json.dumps(api.spec.to_dict()))
    for path, operations in document["paths"].items():
        for operation in (operations[method] for method in operations.keys() - {"parameters"}):
            # flask-smorest describes a 422 of its own, which is not the one that is sent.
            shared = [403, 503, *[401] * path.startswith("/v1/"), *[422] * ("422" in operation["responses"])]
            operation["responses"] |= {str(s): {"$ref": f"#/components/responses/Error{s}"} for s in shared}
            operation["responses"] = dict(sorted(operation["responses"].items()))
    document["components"]["responses"].pop("UNPROCESSABLE_ENTITY", None)
    document["components"]["responses"].pop("UNPROCESSABLE_CONTENT", None)
    document["components"]["schemas"].pop("Error", None)
    return document


def _servers() -> dict[str, Any]:
    return {"servers": [{"url": request.script_root}]} if request.script_root else {}


def as_yaml() -> str:
    return yaml.safe_dump(add_api(Flask(__name__)), sort_keys=False, allow_unicode=True, width=110)


if __name__ == "__main__":
    print(as_yaml(), end="")
