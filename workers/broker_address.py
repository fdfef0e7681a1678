"""LANEWISE_BROKER_URL, read once for both Redis clients, which would each read it differently."""

import os
import ssl
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from schemas.settings import SettingError, Settings

_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")
_CHECKS = {"required": ssl.CERT_REQUIRED, "optional": ssl.CERT_OPTIONAL, "none": ssl.CERT_NONE}


@dataclass(frozen=True)
class BrokerAddress:
    host: str
    port: int
    socket: str | None
    db: int
    username: str | None
    password: str | None = field(repr=False)
    tls: dict[str, Any] | None

    @classmethod
    def of(cls, settings: Settings) -> Self:
        try:
            url = urlsplit(settings.broker_url)
            port, query = url.port or 6379, dict(parse_qsl(url.query))
        except ValueError:
            raise _wrong("is no URL. A password's signs must be percent-encoded") from None
        if url.scheme not in ("redis", "rediss", "unix"):
            raise _wrong("must start with redis://, rediss:// or unix://")
        is_socket = url.scheme == "unix"
        named = {query.pop("db", ""), query.pop("virtual_host", ""), "" if is_socket else url.path.strip("/")}
        db, *others = (named - {""}) or {"0"}
        if others or not db.isdecimal():
            raise _wrong("must name one database, by its number")
        if settings.broker_ca_file and url.scheme != "rediss":
            raise _wrong("must start with rediss:// for LANEWISE_BROKER_CA_FILE to count")
        address = cls(
            url.hostname or "localhost",
            port,
            unquote(url.path) if is_socket else None,
            int(db),
            unquote(url.username or "") or query.pop("username", None),
            unquote(url.password or "") or query.pop("password", None),
            _tls(query, settings.broker_ca_file) if url.scheme == "rediss" else None,
        )
        if query:
            raise _wrong(f"has the option {next(iter(query))!r}, which Lanewise does not take")
        return address

    def for_redis(self) -> dict[str, Any]:
        place: dict[str, Any] = {"host": self.host, "port": self.port, "socket_keepalive": True}
        if self.socket:
            place = {"unix_socket_path": self.socket}
        tls = {"ssl": True} | self.tls if self.tls else {}
        return place | tls | {"db": self.db, "username": self.username, "password": self.password}

    def for_celery(self) -> str:
        """TLS goes beside it, as `broker_use_ssl`."""
        user = ":".join(quote(part or "", safe="") for part in (self.username, self.password))
        user = "" if user == ":" else f"{user}@"
        if self.socket:
            return f"redis+socket://{user}{quote(self.socket)}?virtual_host={self.db}"
        return f"redis://{user}{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}/{self.db}"


def _tls(query: dict[str, str], ca_file: str) -> dict[str, Any]:
    files = ({"ssl_ca_certs": ca_file} if ca_file else {}) | {n: query.pop(n) for n in _FILES if n in query}
    for path in files.values():
        if not os.access(path, os.R_OK):
            raise SettingError(f"The broker's certificate file {path!r} cannot be read.")
    check = _CHECKS.get(query.pop("ssl_cert_reqs", "required").lower().removeprefix("cert_"))
    if check is None:
        raise _wrong("takes required, optional or none for ssl_cert_reqs")
    checks_name = query.pop("ssl_check_hostname", "true").lower() not in ("false", "0", "no")
    return files | {"ssl_cert_reqs": check, "ssl_check_hostname": checks_name and check != ssl.CERT_NONE}


def _wrong(how: str) -> SettingError:
    return SettingError(f"LANEWISE_BROKER_URL {how}.")
