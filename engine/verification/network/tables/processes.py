"""Each process keeps to its bounds and lots, and to its share of an ingredient."""

from collections import defaultdict

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Floats, high, low


def check(audit: NetworkAudit) -> None:
    network, rows, runs = audit.network, audit.network["processes"], audit.lines["processes"]
    audit.within_bounds(runs)
    audit.in_lots(runs)
    audit.charge_units(runs)
    if not rows.has("share").any():
        return

    consumed: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(audit.periods))
    for row, period, quantity in zip(runs.row, runs.period, runs.quantity, strict=True):
        for product, amount in network.recipes[rows["recipe"][row]].consumes.items():
            consumed[rows["site"][row], product][period] += quantity * amount
    totals = audit.totals(runs)
    for row in np.flatnonzero(rows.has("share")):
        ((product, amount),) = network.recipes[rows["recipe"][row]].consumes.items()
        own = slice(*np.searchsorted(totals.row, [row, row + 1]))
        whole, taken = consumed[rows["site"][row], product][totals.period[own]], totals.quantity[own] * amount
        leeway = float(network.products["whole_units"][product])
        least, most = (crisp(rows["share"][row], audit.alpha / 2) for crisp in (high, low))
        audit.at_most(least * whole - leeway, taken, f"less than the share of process {row}", whole)
        audit.at_most(taken, most * whole + leeway, f"more than the share of process {row}", whole)
