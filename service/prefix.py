"""Serving under the path of LANEWISE_PUBLIC_URL, whether the proxy strips that path or passes it on."""

import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    def call(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            path = path.removeprefix(prefix) or "/"
        return app(environ | {"SCRIPT_NAME": prefix, "PATH_INFO": path}, start_response)

    return call


def with_prefix(page: str, prefix: str) -> str:
    """A page's links to its own host."""
    return re.sub(r'\b(href=|src=|url: )"/', lambda link: f'{link[1]}"{prefix}/', page)
