"""For load balancers and monitoring. These need no key, and show nothing of any tenant's."""

from flask import Response
from flask_smorest import Blueprint
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from schemas.answers.health import HealthSchema
from service.context import context
from service.errors import ApiError
from service.figures import Figures
from service.routes.shared import Routes, content, documented, json_answer
from store import counters, queue

routes: Routes = Blueprint("health", __name__, description="Watch the service.")


@routes.get("/healthz")
@documented(operationId="getHealth", security=[])
@routes.response(200, HealthSchema)
def alive() -> Response:
    """Check that the API is alive"""
    return json_answer({"status": "ok"})


@routes.get("/acceptz")
@documented(operationId="getAcceptance", security=[])
@routes.response(200, HealthSchema)
def accepting() -> Response:
    """Check that this API can accept a job

    It needs only a store that can be written to. This is the probe for a load balancer.
    """
    if context().draining.is_set():
        raise ApiError(503, "draining", "This API is stopping.", {"Retry-After": "1"})
    counters.check_writable(context().database)
    return json_answer({"status": "ok"})


@routes.get("/readyz")
@documented(operationId="getReadiness", security=[])
@routes.response(200, HealthSchema)
def ready() -> Response:
    """Check that the store, the broker and a worker all answer"""
    queue.has_queued(context().database)
    if not (workers := context().broker.workers()):
        silent = "broker" if workers is None else "worker"
        detail = f"No {silent} answers. Jobs are accepted all the same, and run later."
        raise ApiError(503, f"{silent}_unavailable", detail, {"Retry-After": "1"})
    return json_answer({"status": "ok"})


@routes.get("/metrics")
@documented(
    operationId="getMetrics", security=[], responses={200: content("text/plain", "Prometheus's format.")}
)
def metrics() -> Response:
    """Get figures for Prometheus"""
    return Response(generate_latest(Figures()), content_type=CONTENT_TYPE_PLAIN_0_0_4)
