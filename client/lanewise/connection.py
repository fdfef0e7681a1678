"""Calls to the HTTP API, repeated while the service is down or busy."""

import json
import re
import time
import uuid
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from lanewise.errors import RefusedError, ServiceError
from lanewise.parts import Part

_WORTH_REPEATING = (408, 429, 500, 502, 503, 504)
_REFUSALS = (400, 404, 409, 413, 415, 422)
_LONGEST_PAUSE = 30


class Call(NamedTuple):
    method: str
    path: str
    body: bytes | None
    headers: dict[str, str]
    seconds: float = 300


Reply = tuple[int, Mapping[str, str], bytes]
"""The status, the headers and the body."""
Transport = Callable[[Call], Reply]


def over_http(url: str, key: str | None) -> Transport:
    # Here, since the service's own readers import this package for its names alone.
    import urllib3

    if not re.match("https?://[^/]", url):
        raise ValueError("A service's URL starts with http:// or https://.")
    if key and not re.fullmatch("[!-~]+", key):
        raise ValueError("An API key has only ASCII letters, digits and signs.")
    pool, signed = urllib3.PoolManager(retries=False), {"Authorization": f"Bearer {key}"} if key else {}

    def send(call: Call) -> Reply:
        timeout = urllib3.Timeout(connect=min(10, call.seconds), read=call.seconds)
        try:
            reply = pool.request(
                call.method, url + call.path, call.body, headers=signed | call.headers, timeout=timeout
            )
        except urllib3.exceptions.HTTPError as error:
            raise ServiceError(f"{url} does not answer ({type(error).__name__}).") from error
        return reply.status, reply.headers, reply.data

    return send


class Connection:
    def __init__(
        self, name: str, send: Transport, patience: float, on_retry: Callable[[str], object]
    ) -> None:
        self._name, self._send, self._patience, self._on_retry = name, send, patience, on_retry

    def fetch(self, path: str, **query: Any) -> bytes:
        given = {key: value for key, value in query.items() if value is not None}
        return self.answer(Call("GET", path + f"?{urlencode(given, doseq=True)}" * bool(given), None, {}))

    def get(self, path: str, **query: Any) -> Any:
        return self._parsed(self.fetch(path, **query))

    def post(self, path: str, parts: Sequence[Part] = (), key: str | None = None) -> Any:
        """One idempotency key serves all tries, so that there is one job."""
        from urllib3 import encode_multipart_formdata

        if key and not re.fullmatch("[ -~]+", key):
            raise ValueError("An idempotency key has only ASCII letters, digits and signs.")
        body, kind = encode_multipart_formdata([(part.name, (part.file, part.content)) for part in parts])
        headers = {"Content-Type": kind, "Idempotency-Key": key or uuid.uuid4().hex}
        return self._parsed(self.answer(Call("POST", path, body, headers)))

    def answer(self, call: Call) -> bytes:
        end, pause = None, 0.5
        while True:
            asked = 0
            try:
                status, headers, body = self._send(call)
                if status < 300:
                    return body
                asked = int(seconds) if (seconds := headers.get("Retry-After", "")).isdecimal() else 0
                raise self._error(call, status, headers, body)
            except ServiceError as error:
                end = end or time.monotonic() + self._patience
                if (error.status and error.status not in _WORTH_REPEATING) or time.monotonic() >= end:
                    raise
                self._on_retry(f"{error} Trying again.")
            time.sleep(max(0, min(max(pause, asked), end - time.monotonic())))
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _error(self, call: Call, status: int, headers: Mapping[str, str], body: bytes) -> ServiceError:
        if not headers.get("Content-Type", "").startswith("application/problem+json"):
            return ServiceError(f"{self._name} answers {status}.", status)
        problem = self._parsed(body)
        is_refusal = call.method == "POST" and status in _REFUSALS and problem.get("code") != "not_found"
        return (RefusedError if is_refusal else ServiceError)(problem.get("detail", ""), status, problem)

    def _parsed(self, body: bytes) -> Any:
        try:
            return json.loads(body)
        except ValueError:
            raise ServiceError(f"{self._name} does not answer as Lanewise does.") from None
