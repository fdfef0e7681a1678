"""For load balancers and monitoring. These need no key, and show nothing of any tenant's."""

from collections.abc import Iterator
from itertools import accumulate

from flask import Response
from flask_smorest import Blueprint
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.utils import floatToGoString

from schemas.answers.health import HealthSchema
from service.context import context
from service.errors import ApiError
from service.routes.shared import Routes, content, documented, json_answer
from store import counters, leases

routes: Routes = Blueprint("health", __name__, description="Watch the service.")


@routes.get("/healthz")
@documented(operationId="getHealth", security=[])
@routes.response(200, HealthSchema)
def alive() -> Response:
    """Check that the API is alive"""
    return json_answer({"status": "ok"})


@routes.get("/readyz")
@documented(operationId="getReadiness", security=[])
@routes.response(200, HealthSchema)
def ready() -> Response:
    """Check that the store, the broker and a worker all answer"""
    leases.has_queued(context().database)
    has_worker = context().broker.has_worker()
    if not has_worker:
        silent = "broker" if has_worker is None else "worker"
        detail = f"No {silent} answers. Jobs are accepted all the same, and run later."
        raise ApiError(503, f"{silent}_unavailable", detail, {"Retry-After": "1"})
    return json_answer({"status": "ok"})


@routes.get("/metrics")
@documented(
    operationId="getMetrics", security=[], responses={200: content("text/plain", "Prometheus's format.")}
)
def metrics() -> Response:
    """Get figures for Prometheus"""
    return Response(generate_latest(_Figures()), content_type=CONTENT_TYPE_PLAIN_0_0_4)


class _Figures:
    def collect(self) -> Iterator[Metric]:
        figures = counters.figures(context().database)
        totals = figures.totals
        yield GaugeMetricFamily("lanewise_queue_depth", "Runs that wait.", figures.runs_by_status["queued"])
        yield GaugeMetricFamily(
            "lanewise_runs_running", "Runs being solved.", figures.runs_by_status["running"]
        )
        yield GaugeMetricFamily(
            "lanewise_jobs_queued", "Jobs yet to start.", figures.jobs_by_status["queued"]
        )
        yield GaugeMetricFamily(
            "lanewise_oldest_wait_seconds", "Age of the oldest waiting run.", figures.oldest_wait
        )
        for name, labels, note in (
            ("jobs", ["status", "outcome"], "Jobs that have ended."),
            ("runs", ["outcome"], "Runs that have been solved."),
            ("retries", ["cause"], "Runs that were lost and queued again."),
        ):
            counter = CounterMetricFamily(f"lanewise_{name}", note, labels=labels)
            for key, value in totals.items():
                if key.startswith(f"{name} "):
                    counter.add_metric(key.split()[1:], value)
            yield counter
        counts = accumulate(totals.get(f"bucket {most}", 0) for most in counters.SECONDS_BUCKETS)
        buckets = list(zip(map(floatToGoString, counters.SECONDS_BUCKETS), counts, strict=True))
        yield HistogramMetricFamily(
            "lanewise_solve_seconds", "Time of each run.", buckets, totals.get("seconds", 0)
        )
