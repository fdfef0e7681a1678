"""A small client of the HTTP API, for the command line."""

import os
from typing import Any

import urllib3

from schemas.outcomes import ENDED


class ServiceError(Exception):
    """The service did not answer, or answered with an error."""


class Client:
    def __init__(self, url: str) -> None:
        self._url = url.rstrip("/")
        key = os.environ.get("LANEWISE_API_KEY")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._http = urllib3.PoolManager(retries=False)

    def call(self, method: str, path: str, body: bytes | None = None, seconds: float = 60) -> Any:
        headers = self._headers | ({"Content-Type": "application/json"} if body else {})
        try:
            reply = self._http.request(method, self._url + path, body, headers=headers, timeout=seconds)
        except urllib3.exceptions.HTTPError as error:
            raise ServiceError(f"{self._url} does not answer ({type(error).__name__}).") from error
        if reply.status >= 400:
            raise ServiceError(reply.json()["detail"])
        return reply.json()

    def is_ready(self) -> bool:
        try:
            self.call("GET", "/readyz", seconds=0.5)
        except ServiceError:
            return False
        return True

    def result_if_ended(self, job_id: str) -> Any:
        if self.call("GET", f"/v1/jobs/{job_id}")["status"] in ENDED:
            return self.call("GET", f"/v1/jobs/{job_id}/result")
        return None
