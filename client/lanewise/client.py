"""Posting, checking and finding jobs."""

import logging
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from lanewise.connection import Connection, over_http
from lanewise.errors import DoubtWarning
from lanewise.frames import Library, usual_library
from lanewise.job import Job
from lanewise.local import without_service
from lanewise.request import Problem, parts_of
from lanewise.result import Result

_MOST_IN_A_PAGE = 1000

log = logging.getLogger("lanewise")


class Client:
    """Of the service at `url` or LANEWISE_URL. With neither, the full package solves in this process.

    `key` is LANEWISE_API_KEY if absent. Each call is repeated for up to `retry_for` seconds while the service
    is down or busy. Tables come back as `frames`: by default of the kind that went in, or else is installed.
    """

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        *,
        retry_for: float = 60,
        frames: Library | None = None,
        on_retry: Callable[[str], object] = log.warning,
    ) -> None:
        if frames not in (None, "pandas", "polars", "rows"):
            raise ValueError('`frames` is "pandas", "polars" or "rows".')
        self.url = (url or os.environ.get("LANEWISE_URL", "")).strip().rstrip("/") or None
        key = (key or os.environ.get("LANEWISE_API_KEY", "")).strip()
        send = over_http(self.url, key) if self.url else without_service()
        self._connection = Connection(self.url or "Lanewise", send, retry_for if self.url else 0, on_retry)
        self._frames = frames

    def submit(self, problem: Problem, *, idempotency_key: str | None = None, **options: Any) -> Job:
        """`options` are the keys of a request, such as `objectives`. Raises RefusedError for bad input."""
        state = self._connection.post("/v1/jobs", parts_of(problem, options), idempotency_key)
        job = Job(
            self._connection,
            state,
            self._frames or usual_library(problem.values() if isinstance(problem, Mapping) else ()),
        )
        for doubt in (warning for warning in job.warnings if warning.doubt):
            warnings.warn(str(doubt), DoubtWarning, stacklevel=2)
        return job

    def solve(self, problem: Problem, *, progress: bool = True, **options: Any) -> Result:
        """Posts and waits. An interrupt cancels the job."""
        job = self.submit(problem, **options)
        try:
            return job.wait(progress=progress)
        except KeyboardInterrupt as interrupt:
            job.cancel()
            interrupt.add_note(f"The job {job.id} is cancelled, and keeps the plans found.")
            raise

    def validate(self, problem: Problem, **options: Any) -> dict[str, Any]:
        """Its `warnings`, its `size` and, for files, what was `found`. Stores nothing."""
        answer: dict[str, Any] = self._connection.post("/v1/validate", parts_of(problem, options))
        return answer

    def job(self, id: str) -> Job:
        return Job(self._connection, {"id": id}, self._frames or usual_library()).refresh()

    def jobs(
        self, status: str | Sequence[str] = (), labels: Mapping[str, str] | None = None, limit: int = 100
    ) -> list[Job]:
        """The newest first."""
        wanted = {"status": status, "label": [f"{key}:{value}" for key, value in (labels or {}).items()]}
        states, cursor = list[dict[str, Any]](), None
        while len(states) < limit:
            page = self._connection.get(
                "/v1/jobs", **wanted, limit=min(limit - len(states), _MOST_IN_A_PAGE), cursor=cursor
            )
            states += page["jobs"]
            if not (cursor := page["next"]):
                break
        library = self._frames or usual_library()
        return [Job(self._connection, state, library) for state in states]


def solve(
    problem: Problem,
    *,
    url: str | None = None,
    key: str | None = None,
    frames: Library | None = None,
    **options: Any,
) -> Result:
    """`Client(url, key).solve(problem, ...)`"""
    return Client(url, key, frames=frames).solve(problem, **options)
