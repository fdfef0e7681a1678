"""In each period a lane carries nothing, or from its least lot to its maximum."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, low


def check(audit: NetworkAudit) -> None:
    rows, flows = audit.network["lanes"], audit.lines["flows"]
    trips, trip_of = np.unique(flows.row * audit.periods + flows.period, return_inverse=True)
    lane, carried = trips // audit.periods, np.bincount(trip_of, flows.quantity, len(trips))
    audit.at_most(carried, low(rows["max_quantity"][lane], audit.alpha), "a lane's maximum", rows=lane)
    least = np.nan_to_num(high(rows["min_quantity"][lane], audit.alpha))
    audit.at_most(least, carried, "a lane's least lot", rows=lane)
    audit.charge_units(flows)
    audit.charge("lanes", "fixed", 1, lane)
    audit.leave(flows, at="origin")
    audit.enter(audit.arrivals, at="destination")
