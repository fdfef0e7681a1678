"""The service around the solver: small jobs, many jobs, and polls."""

import http.client
import json
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from statistics import median, quantiles
from typing import Any

from benchmarks.harness import report, require, service, solved, timed
from tests.support import generate, servers

_TINY = json.dumps(generate.tiny())


class _Client:
    """Keeps its connection, and takes little of the cores that the service needs."""

    def __init__(self, url: str) -> None:
        self._connection = http.client.HTTPConnection(url.removeprefix("http://"))

    def call(self, path: str, body: str | None = None) -> Any:
        self._connection.request("POST" if body else "GET", path, body)
        return json.loads(self._connection.getresponse().read())

    def post(self) -> Any:
        return self.call("/v1/jobs", _TINY)["links"]["self"]

    def trip(self) -> None:
        self.call(f"{(job := self.post())}?wait=25")
        require(self.call(f"{job}/result")["outcome"] == "optimal", "A tiny job has no plan.")


def tiny_jobs() -> None:
    """One tiny job on an idle service, and a thousand at once."""
    with service() as api:
        client = _Client(api.url)
        report(
            "median from POST to result", f"{median(timed(client.trip)[0] for _ in range(50)) * 1000:.0f} ms"
        )
        began = time.monotonic()
        with ThreadPoolExecutor(16) as threads:
            jobs = list(threads.map(lambda _: _Client(api.url).post(), range(1000)))
        while client.call("/v1/jobs?status=queued&status=running&limit=1")["jobs"]:
            time.sleep(0.2)
        report("1,000 at once, until all have ended", f"{time.monotonic() - began:.1f} s")
        require(all(client.call(job)["outcome"] == "optimal" for job in jobs), "A tiny job has no plan.")


def _poll(url: str, job: str, seconds: float) -> list[float]:
    client, end, times = _Client(url), time.monotonic() + seconds, []
    while time.monotonic() < end:
        times.append(timed(client.call, job)[0])
    return times


def polls() -> None:
    """Four clients that poll a job's status without a pause."""
    with service() as api, ProcessPoolExecutor(4) as clients:
        job = api.post(generate.tiny())
        for state in ("idle", "both cores solving"):
            times = [
                t for own in clients.map(_poll, *zip(*[(api.url, job, 5)] * 4, strict=True)) for t in own
            ]
            report(
                state, f"{len(times) / 5:,.0f} a second", f"p99 {quantiles(times, n=100)[-1] * 1000:.0f} ms"
            )
            api.post(generate.market_split() | {"uncertainty": {"alpha": [0.1, 0.2]}})
            servers.until(lambda: len(api.processes("solver")) == 2)


def busy_slots() -> None:
    """A tiny job while every slot holds a long run, and more of them wait."""
    with service() as api:
        idle = median(solved(api, generate.tiny())[0] for _ in range(10))
        seconds = []
        for _ in range(10):
            for _ in range(6):
                api.post(generate.market_split() | {"priority": "high"})
            seconds.append(solved(api, generate.tiny())[0])
        report(f"idle {idle:.2f} s", f"busy: median {median(seconds):.2f} s, most {max(seconds):.2f} s")
