"""How soon each view of the planners' page shows a large plan."""

from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.harness import report, service, solved, timed
from benchmarks.jobs import distribution
from benchmarks.networks import Json
from benchmarks.studies import depot_study
from tests.support.browser import launched, opened

_VIEWS = (
    "",
    "/exceptions",
    "/stock",
    "/machines",
    "/orders",
    "/map",
    "/map?colour=cost",
    "/tables",
    "/what-if",
)


def _views(api: Any, request: Json) -> dict[str, str]:
    """Of a plan, and of what more demand changes in it."""
    job = solved(api, request | {"solver": {"time_limit": 40}})[1]["job"]
    outline = api.get(f"{job}/solutions/recommended/outline")
    change = {"table": "demands", "scale": {"quantity": 1.02}}
    variation = {"name": "more", "solution": outline["id"], "keep_design": True, "changes": [change]}
    later = api.ended(api.http.post(f"{job}/variations", json=variation).headers["Location"])["id"]
    own = f"/#/jobs/{(earlier := job.rpartition('/')[2])}"
    shown = [view for view in _VIEWS if outline["has_places"] or "colour" not in view]
    views = {"job": own} | {view[1:] or "plan": f"{own}/plans/recommended{view}" for view in shown}
    return views | {"compare": f"/#/jobs/{later}/plans/recommended/compare?job={earlier}"}


def page() -> None:
    """From the address to the finished view, each on a service that has just started."""
    for name, request in (
        ("130,000 demand lines", distribution(1, 100, 13, 100)),
        ("5,000 customers", depot_study(1, 20, 200, 5000)),
    ):
        with service() as api, sync_playwright() as playwright:
            views, tab = _views(api, request), launched(playwright).new_page()
            whole = timed(api.get, f"/v1{views['job'][2:]}/solutions/recommended")[0]
            seconds = {}
            for view, address in views.items():
                api.stop()
                api.start()
                opened(tab, api.url)
                seconds[view] = timed(opened, tab, api.url + address)[0]
        report(
            name,
            f"the whole plan takes {whole:.1f} s to fetch",
            *(f"{view} {own:.2f} s" for view, own in seconds.items()),
        )
