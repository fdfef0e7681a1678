"""Each group has as many open sites as it may."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    rows, sites = audit.network["groups"], audit.network.sites
    counts = np.bincount(sites["group"][sites.has("group") & audit.is_open], minlength=len(rows))
    audit.at_most(counts, rows["max_open"], "a group's most open sites")
    audit.at_most(np.nan_to_num(rows["min_open"]), counts, "a group's fewest open sites")
