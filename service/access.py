"""Who is asking, and whether they may."""

import ipaddress
from urllib.parse import urlsplit

from flask import g, request

from service.context import context
from service.errors import ApiError
from store import keys

ANONYMOUS_TENANT = "default"
# They come by the machine's address, and tell nothing but whether it works.
_PROBES = ("/healthz", "/readyz", "/acceptz")


def is_loopback(host: str | None) -> bool:
    try:
        address = ipaddress.ip_address(host or "")
    except ValueError:
        return host == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def admit() -> None:
    """Runs before each request. Only /v1 holds anything of a tenant's."""
    if request.path.startswith("/v1/"):
        g.tenant = _tenant()
    elif (
        request.path not in _PROBES and _objection_without_keys() and not keys.are_in_use(context().database)
    ):
        _admit_without_keys()


def _tenant() -> str:
    database = context().database
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer" and (tenant := keys.tenant_of(database, key.strip())):
        return tenant
    if keys.are_in_use(database):
        detail = "Send a valid key as `Authorization: Bearer KEY`."
        raise ApiError(401, "unauthorized", detail, {"WWW-Authenticate": "Bearer"})
    _admit_without_keys()
    return ANONYMOUS_TENANT


def _admit_without_keys() -> None:
    if objection := _objection_without_keys():
        raise ApiError(403, "forbidden", f"Without API keys, {objection}. See `lanewise keys create`.")


def _objection_without_keys() -> str | None:
    """Any web page that a planner opens could otherwise reach a service on their own machine."""
    host, origin = request.headers.get("Host", "localhost"), request.headers.get("Origin")
    try:
        name, origin_host = urlsplit(f"//{host}").hostname, origin and urlsplit(origin).netloc
    except ValueError:
        return "a malformed Host or Origin is refused"
    public = urlsplit(context().settings.public_url)
    is_public = bool(public.netloc) and (origin or "").lower() == f"{public.scheme}://{public.netloc}".lower()
    if origin is not None and (origin_host or "").lower() != host.lower() and not is_public:
        return "requests from other sites' pages are refused"
    if not context().settings.allow_anonymous and not (
        is_loopback(name) and is_loopback(request.remote_addr)
    ):
        return "the service answers only at localhost"
    return None
