"""What the benchmarks share: a real service, a clock and a table."""

import json
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from benchmarks.networks import Json
from tests.support import servers

T = TypeVar("T")


@contextmanager
def service() -> Iterator[Any]:
    """`lanewise serve`, with its default settings."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(servers.Api(folder, "serve", "--port", 0, "--data-dir", folder)) as api,
    ):
        yield api


def timed(work: Callable[..., T], *arguments: Any) -> tuple[float, T]:
    began = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - began, result


def posted(api: Any, body: bytes) -> str:
    reply = api.http.post("/v1/jobs", content=body)
    reply.raise_for_status()
    return str(reply.headers["Location"])


def solved(api: Any, request: Json) -> tuple[float, Json]:
    """Seconds from the POST to the result, and the only run."""

    def trip(body: bytes) -> Json:
        job = posted(api, body)
        while api.get(job, wait=25)["status"] not in servers.ENDED:
            pass
        run: Json = api.get(f"{job}/result")["runs"][0]
        return run | {"job": job}

    return timed(trip, json.dumps(request).encode())


def points_of(run: Json, request: Json) -> list[tuple[float, ...]]:
    metrics = [objective["metric"] for objective in request["objectives"]]
    return [tuple(solution["metrics"][metric] for metric in metrics) for solution in run["solutions"]]


def report(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def require(holds: object, otherwise: str) -> None:
    """A fast answer that is wrong is no result."""
    if not holds:
        raise SystemExit(otherwise)
