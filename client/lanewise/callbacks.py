"""Checks that a callback comes from the service."""

import json
from collections.abc import Mapping
from typing import Any

from lanewise.errors import SignatureError


def verify_callback(body: bytes | str, headers: Mapping[str, str], secret: str) -> dict[str, Any]:
    """Gives the job that has ended. `body` must be as it came, and at most five minutes old."""
    from standardwebhooks import Webhook, WebhookVerificationError

    if not secret.removeprefix("whsec_"):
        raise SignatureError("The secret is empty.")
    try:
        Webhook(secret).verify(body, dict(headers.items()))
    except (WebhookVerificationError, ValueError) as error:
        raise SignatureError(f"The callback's signature does not hold: {error}") from None
    job: dict[str, Any] = json.loads(body)["data"]
    return job
