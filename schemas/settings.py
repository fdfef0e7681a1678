"""What an operator can set, each through a LANEWISE_ environment variable."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any, Self
from urllib.parse import urlsplit

_PUBLIC_URL = re.compile(
    r"https?://([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?(?!/(v1|docs|page|examples)(/|$))(/[\w~-][\w.~-]*)*/?",
    re.ASCII,
)


class SettingError(ValueError):
    """An environment variable holds something unusable."""


@dataclass(frozen=True)
class Settings:
    database_url: str = ""
    broker_url: str = ""
    broker_ca_file: str = ""
    public_url: str = ""

    max_body_bytes: int = 256 * 2**20
    max_rows: int = 2_000_000
    max_nesting: int = 32
    max_objectives: int = 8
    max_metrics: int = 100
    max_runs: int = 1_000
    max_variables: int = 10_000_000
    max_magnitude: float = 1e15
    max_read_seconds: float = 100.0
    max_read_memory_mb: int = 2048
    max_solutions: int = 10_000

    max_time_limit: float = 86_400.0
    max_waiting_jobs: int = 10_000

    lease_seconds: float = 10.0
    drain_seconds: float = 5.0
    solver_memory_mb: int = 0
    retention_days: float = 0.0
    callback_hosts: str = ""
    callback_secret: str = field(default="", repr=False)
    allow_anonymous: bool = False
    log_level: str = "info"

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        chosen: dict[str, Any] = {}
        for setting in fields(cls):
            variable = f"LANEWISE_{setting.name.upper()}"
            if text := environment.get(variable, "").strip():
                chosen[setting.name] = _read(variable, text, setting)
        settings = cls(**chosen)
        if settings.public_url and not _PUBLIC_URL.fullmatch(settings.public_url):
            raise SettingError(
                "LANEWISE_PUBLIC_URL must be such as https://example.com/lanewise, and its path may not "
                "start with /v1, /docs, /page or /examples."
            )
        return settings

    @property
    def path_prefix(self) -> str:
        return urlsplit(self.public_url).path.rstrip("/")

    @classmethod
    def for_accepted_requests(cls) -> Self:
        """A request that was accepted stays readable, whatever the limits have become since."""
        limits: dict[str, Any] = {s.name: 2**62 for s in fields(cls) if s.name.startswith("max_")}
        return cls(**limits)


def _read(variable: str, text: str, setting: Field[Any]) -> Any:
    kind: Any = setting.type
    if kind is str:
        return text
    if kind is bool:
        if text.lower() not in ("true", "false", "1", "0"):
            raise SettingError(f"{variable} must be true or false, not {text!r}.")
        return text.lower() in ("true", "1")
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    # Zero turns off those settings that are off by default.
    may_be_zero = setting.default == 0 or setting.name == "drain_seconds"
    if not (0 < number < math.inf or (number == 0 and may_be_zero)) or kind(number) != number:
        wanted = "whole number" if kind is int else "number"
        raise SettingError(f"{variable} must be a positive {wanted}, not {text!r}.")
    return kind(number)
