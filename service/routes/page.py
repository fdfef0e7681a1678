"""The planners' page, and the examples that it offers. It uses the public API for all else."""

import json
from functools import cache
from pathlib import Path

from flask import Blueprint, Response, request, send_from_directory

from service.prefix import with_prefix
from service.routes.shared import json_answer

_PACKAGE = Path(__file__).parents[1]
_PAGE = _PACKAGE / "page"
# A wheel has them inside the package, and a checkout beside it.
_EXAMPLES = _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.with_name("examples")
_POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

routes = Blueprint("page", __name__)


@routes.get("/")
@routes.get("/page/<path:name>")
def page(name: str = "index.html") -> Response:
    if name == "index.html":
        response = Response(with_prefix((_PAGE / name).read_text(encoding="utf-8"), request.script_root))
    else:
        response = send_from_directory(_PAGE, name)
    response.headers["Content-Security-Policy"] = _POLICY
    return response


@routes.get("/examples")
def examples() -> Response:
    return json_answer(_listed())


@routes.get("/examples/<name>.json")
def example(name: str) -> Response:
    return send_from_directory(_EXAMPLES, f"{name}.json")


@cache
def _listed() -> list[dict[str, str]]:
    files = sorted(_EXAMPLES.glob("*.json"))
    return [{"id": file.stem, "name": json.loads(file.read_bytes()).get("name", file.stem)} for file in files]
