"""Checks that a plan holds the design that `keep_design` asks for."""

from typing import Any

import numpy as np

from engine.verification.audit import TOLERANCE, Audit
from schemas.columns.fuzzy import Floats
from schemas.columns.reading import canonical
from schemas.problems.linear import Linear
from schemas.problems.network.network import Network


def audit_held_sites(audit: Audit, network: Network, design: dict[str, Any]) -> None:
    """Sites and options that are gone have no say, and a status or a machine's bounds come first."""
    sites, options, machines = network.names["site"].numbers, network["site_options"], network["machines"]
    offered = {
        (site, canonical(network.id("option", option) or ""))
        for site, option in zip(options["site"], options["id"], strict=True)
    }
    stays_open = np.zeros(network.site_count, bool)
    for name, was_open, option in design["sites"]:
        if (site := sites.get(canonical(name))) is None or network.is_closed[site]:
            continue
        now, stays_open[site] = audit.plan["sites"][site], was_open
        audit.require(
            network.must_open[site] or now["open"] == was_open, lambda: "a held site has opened or closed"
        )
        if option is not None and (site, canonical(option)) in offered:
            audit.require(
                canonical(now["option"] or "") == canonical(option), lambda: "a held option has changed"
            )

    had = {(sites.get(canonical(site)), canonical(name)): count for site, name, count in design["machines"]}
    counts = {line["row"]: line["count"] for line in audit.plan["machines"]}
    for row in np.flatnonzero(stays_open[machines["site"]]):
        key = machines["site"][row], canonical(network.id("machine", machines["id"][row]) or "")
        due = np.fmin(max(had.get(key, 0), machines["installed"][row]), machines["max_count"][row])
        audit.equal(counts.get(row, 0), due, "a held machine's count")


def audit_held_variables(audit: Audit, problem: Linear, values: Floats, design: dict[str, Any]) -> None:
    """A variable whose bounds have moved is held at the nearest value that they allow."""
    earlier = np.array([design["variables"].get(name, np.nan) for name in problem.names["variable"].numbers])
    least, most = problem.bounds
    due = np.clip(earlier.round(), np.ceil(least - TOLERANCE), np.floor(most + TOLERANCE))
    is_held = problem.is_whole & ~np.isnan(earlier)
    audit.require((values == due)[is_held].all(), lambda: "a held variable has changed")
