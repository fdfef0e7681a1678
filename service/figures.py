"""What /metrics gives. Each series is there from the start, or Prometheus would miss its first rise."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, product

from flask import current_app
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.utils import floatToGoString

from schemas.answers.outcomes import ENDED, RUN_OUTCOMES
from service.context import context
from store import counters

_LOSSES = ("worker_lost", "solver_crashed", "out_of_memory", "internal_error")


class Figures:
    def collect(self) -> Iterator[Metric]:
        shared = context()
        shared.requests.store()
        figures, workers = counters.figures(shared.database), shared.broker.workers()
        for name, note, value in (
            ("queue_depth", "Runs that wait.", figures.runs_by_status["queued"]),
            ("runs_running", "Runs being solved.", figures.runs_by_status["running"]),
            ("jobs_queued", "Jobs yet to start.", figures.jobs_by_status["queued"]),
            ("oldest_wait_seconds", "Age of the oldest waiting run.", figures.oldest_wait),
            ("broker_up", "1 if the broker answers.", workers is not None),
            ("workers", "Workers that take runs.", len(workers or ())),
            ("slots", "Runs that they can solve at once.", sum((workers or {}).values())),
        ):
            yield GaugeMetricFamily(f"lanewise_{name}", note, float(value))
        totals = figures.totals
        endings = product(ENDED, (*RUN_OUTCOMES, "mixed"))
        yield _counter("jobs", "Jobs that have ended.", ["status", "outcome"], endings, totals)
        yield _counter("runs", "Runs that have been solved.", ["outcome"], product(RUN_OUTCOMES), totals)
        yield _counter(
            "retries", "Runs that were lost and queued again.", ["cause"], product(_LOSSES), totals
        )
        results = product(("delivered", "failed", "abandoned"))
        yield _counter("callbacks", "Tries to deliver a callback.", ["result"], results, totals)
        yield _counter("requests", "Requests answered.", ["method", "route", "status"], _failures(), totals)
        yield _histogram("solve_seconds", "Time of each run.", "", totals)
        yield _histogram("wait_seconds", "Time that each run waited to start.", counters.WAIT, totals)


def _failures() -> Iterator[tuple[str, ...]]:
    for rule in current_app.url_map.iter_rules():
        methods = (
            sorted((rule.methods or set()) - {"HEAD", "OPTIONS"}) if rule.rule.startswith("/v1/") else ()
        )
        yield from product(methods, [rule.rule], ("429", "500", "503"))


def _counter(
    name: str, note: str, labels: list[str], foreseen: Iterable[tuple[str, ...]], totals: dict[str, float]
) -> Metric:
    values = dict.fromkeys(foreseen, 0.0)
    values |= {tuple(key.split()[1:]): value for key, value in totals.items() if key.startswith(f"{name} ")}
    counter = CounterMetricFamily(f"lanewise_{name}", note, labels=labels)
    for own, value in sorted(values.items()):
        counter.add_metric(own, value)
    return counter


def _histogram(name: str, note: str, of: str, totals: dict[str, float]) -> Metric:
    counts = accumulate(totals.get(f"{of}bucket {most}", 0) for most in counters.SECONDS_BUCKETS)
    buckets = list(zip(map(floatToGoString, counters.SECONDS_BUCKETS), counts, strict=True))
    return HistogramMetricFamily(f"lanewise_{name}", note, buckets, totals.get(f"{of}seconds", 0))
