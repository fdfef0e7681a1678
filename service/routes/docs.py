"""A browser for the API's description, which loads nothing from another host."""

from pathlib import Path

import flask_swagger_ui
from flask import Blueprint, Response, request, send_from_directory

from service.prefix import with_prefix

_SWAGGER_UI = Path(flask_swagger_ui.__file__).with_name("dist")
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Lanewise API</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="api"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
"""
_START = 'SwaggerUIBundle({url: "/openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true});\n'
_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"

routes = Blueprint("docs", __name__, url_prefix="/docs")


@routes.get("", strict_slashes=False)
def page() -> Response:
    return Response(with_prefix(_PAGE, request.script_root), headers={"Content-Security-Policy": _POLICY})


@routes.get("/<name>")
def asset(name: str) -> Response:
    if name == "start.js":
        return Response(with_prefix(_START, request.script_root), mimetype="text/javascript")
    return send_from_directory(_SWAGGER_UI, name)
