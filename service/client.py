"""A small client of the HTTP API, for the command line."""

import os
import time
import uuid
from collections.abc import Callable
from typing import Any

import orjson
import urllib3

from schemas.answers.outcomes import ENDED
from schemas.files.sheet import Part

_WORTH_REPEATING = (408, 429, 500, 502, 503, 504)
_LONGEST_PAUSE = 30


class ServiceError(Exception):
    """The service did not answer, or answered with an error."""

    def __init__(
        self, message: str, status: int | None = None, problem: Any = None, pause: float = 0
    ) -> None:
        super().__init__(message)
        self.status = status
        self.problem = problem or {}
        self.pause = pause


class Client:
    def __init__(self, url: str, patience: float = 0, on_retry: Callable[[str], None] = print) -> None:
        """Each call is repeated for up to `patience` seconds while the service is down or busy."""
        self.url = url.rstrip("/")
        key = os.environ.get("LANEWISE_API_KEY", "").strip()
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._http = urllib3.PoolManager(retries=False)
        self._patience = patience
        self._on_retry = on_retry

    def fetch(
        self,
        path: str,
        body: bytes | None = None,
        headers: dict[str, str] | None = None,
        seconds: float = 300,
    ) -> bytes:
        end, pause = None, 0.5
        while True:
            try:
                return self._once(path, body, headers or {}, seconds)
            except ServiceError as error:
                end = end or time.monotonic() + self._patience
                if (error.status and error.status not in _WORTH_REPEATING) or time.monotonic() >= end:
                    raise
                self._on_retry(f"{error} Trying again.")
                time.sleep(max(0, min(max(pause, error.pause), end - time.monotonic())))
                pause = min(2 * pause, _LONGEST_PAUSE)

    def _once(self, path: str, body: bytes | None, headers: dict[str, str], seconds: float) -> bytes:
        method, timeout = (
            "GET" if body is None else "POST",
            urllib3.Timeout(connect=min(10, seconds), read=seconds),
        )
        try:
            reply = self._http.request(
                method, self.url + path, body, headers=self._headers | headers, timeout=timeout
            )
        except urllib3.exceptions.HTTPError as error:
            raise ServiceError(f"{self.url} does not answer ({type(error).__name__}).") from error
        if reply.status < 300:
            return reply.data
        is_ours = reply.headers.get("Content-Type", "").startswith("application/problem+json")
        problem, pause = reply.json() if is_ours else {}, reply.headers.get("Retry-After", "")
        message = problem.get("detail", f"{self.url} answers {reply.status}.")
        raise ServiceError(message, reply.status, problem, int(pause) if pause.isdecimal() else 0)

    def get(self, path: str, seconds: float = 300) -> Any:
        return self._parsed(self.fetch(path, seconds=seconds))

    def post(self, parts: list[Part], key: str | None = None) -> Any:
        """One idempotency key serves all tries, so that there is one job."""
        body, kind = urllib3.encode_multipart_formdata([(p.name, (p.file, p.content)) for p in parts])
        headers = {"Content-Type": kind, "Idempotency-Key": key or uuid.uuid4().hex}
        return self._parsed(self.fetch("/v1/jobs", body, headers))

    def _parsed(self, body: bytes) -> Any:
        try:
            return orjson.loads(body)
        except orjson.JSONDecodeError:
            raise ServiceError(f"{self.url} does not answer as Lanewise does.") from None

    def is_ready(self) -> bool:
        try:
            self.get("/readyz", seconds=0.5)
        except ServiceError:
            return False
        return True

    def result_if_ended(self, job_id: str) -> Any:
        if self.get(f"/v1/jobs/{job_id}")["status"] in ENDED:
            return self.get(f"/v1/jobs/{job_id}/result")
        return None
