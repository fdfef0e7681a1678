"""Tells a job's `callback_url` that it has ended, signed as Standard Webhooks specifies."""

import base64
import binascii
import json
import logging
import re
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import UTC, datetime
from typing import Any

import urllib3
from standardwebhooks.webhooks import Webhook

from schemas.answers.job import job_answer
from schemas.settings import SettingError, Settings
from store import callbacks, tenants
from store.database import Database

RETRY_SECONDS = (1, 3, 10, 30, 120, 600, 1800, 3600, 7200, 14_400, 28_800, 28_800)
_TIMEOUT_SECONDS = 10
_AT_ONCE = 8
NO_SECRET = "The operator has given this tenant no secret to sign callbacks with."

log = logging.getLogger(__name__)


def check_settings(settings: Settings) -> None:
    try:
        secret = base64.b64decode(settings.callback_secret.removeprefix("whsec_"), validate=True)
    except (binascii.Error, ValueError):
        secret = b""
    if settings.callback_hosts and settings.callback_secret and len(secret) < 24:
        raise SettingError("LANEWISE_CALLBACK_SECRET must be whsec_ and 24 or more random bytes in base64.")


def secrets_of(database: Database, tenant: str, settings: Settings) -> list[str]:
    """Never the shared one beside a tenant's own, which would keep its receiver trusting that."""
    return tenants.callback_secrets(database, tenant) or [settings.callback_secret] * bool(
        settings.callback_secret
    )


def objection_to(url: str, settings: Settings) -> str | None:
    """Why the URL may not be called. It is read by the parser that will later fetch it."""
    try:
        parts = urllib3.util.parse_url(url)
    except urllib3.exceptions.LocationParseError:
        return "This is not a URL."
    if (
        parts.scheme not in ("http", "https")
        or not parts.host
        or parts.auth
        or re.search(r"[\x00-\x20\\]", url)
    ):
        return "A callback URL starts with http:// or https://, and has no user name, space or backslash."
    port = parts.port or (443 if parts.scheme == "https" else 80)
    listed = {host.strip().lower() for host in settings.callback_hosts.split(",")}
    if not listed & {parts.host, f"{parts.host}:{port}"}:
        return f"The operator has not listed {parts.host} in LANEWISE_CALLBACK_HOSTS."
    return None


class Courier:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self._threads = ThreadPoolExecutor(_AT_ONCE)
        self._under_way: list[Future[None]] = []

    def send_due(self) -> None:
        for error in (future.exception() for future in self._under_way if future.done()):
            if error:
                log.error("A callback could not be settled, and comes due again.", exc_info=error)
        self._under_way = [future for future in self._under_way if not future.done()]
        for job in callbacks.claim_due(
            self._database, _AT_ONCE - len(self._under_way), 1.5 * _TIMEOUT_SECONDS
        ):
            self._under_way.append(self._threads.submit(self._deliver, job))

    def _deliver(self, job: Any) -> None:
        failure = objection_to(job.callback_url, self._settings) or self._post(job)
        again = RETRY_SECONDS[job.attempts] if failure and job.attempts < len(RETRY_SECONDS) else None
        note = "The callback was delivered."
        if failure:
            note = f"The callback failed. {failure} " + (
                f"Next try in {again} s." if again else "That was the last try."
            )
        log.log(
            logging.WARNING if failure else logging.INFO, note, extra={"job_id": job.id, "tenant": job.tenant}
        )
        result = "delivered" if not failure else "failed" if again else "abandoned"
        callbacks.settle(self._database, job.serial, note, result, again)

    def _post(self, job: Any) -> str | None:
        if not (secrets := secrets_of(self._database, job.tenant, self._settings)):
            return NO_SECRET
        answer, message_id, now = (
            job_answer(job, self._settings.path_prefix),
            f"msg_{job.id}",
            datetime.now(UTC),
        )
        body = json.dumps({"type": f"job.{job.status}", "timestamp": answer["finished_at"], "data": answer})
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(Webhook(secret).sign(message_id, now, body) for secret in secrets),
        }
        try:
            with urllib3.PoolManager(retries=False, timeout=urllib3.Timeout(total=_TIMEOUT_SECONDS)) as http:
                reply = http.request(
                    "POST", job.callback_url, body, headers=headers, redirect=False, preload_content=False
                )
                reply.close()
        except urllib3.exceptions.HTTPError as error:
            return f"The receiver did not answer ({type(error).__name__})."
        return None if 200 <= reply.status < 300 else f"The receiver answered {reply.status}."
