"""The Flask application."""

import logging
import re
import time
import uuid

from flask import Flask, Response, g, request

from schemas.settings import Settings
from service.access import admit
from service.context import Context, context
from service.errors import answer_errors
from service.openapi import add_api
from service.prefix import under_prefix
from service.request_counts import RequestCounts
from service.routes import docs, page
from store.database import Database
from workers.broker import Broker

log = logging.getLogger(__name__)


def create_app(settings: Settings, broker: Broker | None = None) -> Flask:
    """Opens no connection, so that it may be called before a fork."""
    app = Flask(__name__, static_folder=None)
    app.url_map.merge_slashes = False
    database = Database(settings.database_url)
    app.extensions["lanewise"] = Context(
        settings, database, broker or Broker(settings), RequestCounts(database)
    )
    if settings.path_prefix:
        app.wsgi_app = under_prefix(app.wsgi_app, settings.path_prefix)  # type: ignore[assignment,method-assign]
    app.before_request(_begin)
    app.before_request(admit)
    app.after_request(_finish)
    add_api(app)
    app.register_blueprint(docs.routes)
    app.register_blueprint(page.routes)
    answer_errors(app)
    return app


def _begin() -> None:
    given = request.headers.get("X-Request-Id", "")
    g.request_id = given if re.fullmatch(r"[A-Za-z0-9._-]{1,64}", given) else uuid.uuid4().hex
    g.began = time.monotonic()


def _finish(response: Response) -> Response:
    response.headers["X-Request-Id"] = g.request_id
    response.headers["X-Content-Type-Options"] = "nosniff"
    # Without a route, the method too is the client's own text, and could make any number of series.
    counted = (request.method, request.url_rule.rule) if request.url_rule else ("other", "other")
    context().requests.count(*counted, response.status_code)
    if request.path.startswith("/v1/"):
        response.headers["Cache-Control"] = "no-store"
        details = {name: g.get(name) for name in ("request_id", "job_id", "tenant")} | {
            "method": request.method,
            # The route's pattern and not the path, which is the user's own text.
            "route": request.url_rule and request.url_rule.rule,
            "status": response.status_code,
            "seconds": round(time.monotonic() - g.began, 4),
        }
        # Polls would drown everything else.
        is_poll = request.endpoint == "jobs.status" and response.status_code == 200
        log.log(logging.DEBUG if is_poll else logging.INFO, "A request was answered.", extra=details)
    return response
