"""In each period a lane carries nothing, or from its least lot to its maximum, in whole vehicles."""

import numpy as np

from engine.verification.network.lines import numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Floats, Ints, high, low


def check(audit: NetworkAudit) -> None:
    rows, flows, products = audit.network["lanes"], audit.lines["flows"], audit.network.products
    counted = flows.quantity.copy()
    for basis in ("weight", "volume"):
        counted *= np.where((rows["basis"] == basis)[flows.row], products[basis][flows.product], 1)
    trips, trip_of = np.unique(flows.row * audit.periods + flows.period, return_inverse=True)
    lane, carried = trips // audit.periods, np.bincount(trip_of, counted, len(trips)).astype(float)
    audit.at_most(carried, low(rows["max_quantity"][lane], audit.alpha), "a lane's maximum", rows=lane)
    least = np.nan_to_num(high(rows["min_quantity"][lane], audit.alpha))
    audit.at_most(least, carried, "a lane's least lot", rows=lane)
    audit.charge_units(flows._replace(quantity=counted))
    _vehicles(audit, trips, carried)
    # A trip's goods share its fixed charges.
    share = flows.quantity / np.bincount(trip_of, flows.quantity)[trip_of]
    audit.charge("lanes", "fixed", share * ~rows.has("vehicle_capacity")[flows.row], flows.row, on="flows")
    audit.leave(flows, at="origin")
    audit.enter(audit.arrivals, at="destination")


def _vehicles(audit: NetworkAudit, trips: Ints, carried: Floats) -> None:
    """For each trip, as many as its load needs."""
    rows, lane, listed = audit.network["lanes"], trips // audit.periods, audit.plan["vehicles"]
    is_driven, count = rows.has("vehicle_capacity")[lane], np.ones(len(trips))
    period = np.maximum(numbered(listed, "period", audit.network.names["period"]), 0)
    counts = [int(line["count"]) for line in listed]
    stated = dict(zip((audit.vehicle_lanes * audit.periods + period).tolist(), counts, strict=True))
    audit.require(sorted(stated) == trips[is_driven].tolist(), lambda: "the vehicles are for other trips")
    count[is_driven] = [stated[trip] for trip in sorted(stated)]
    size = low(rows["vehicle_capacity"][lane], audit.alpha)
    audit.require((count >= 1).all(), lambda: "goods go without a vehicle")
    audit.at_most(carried, size * count, "the load of vehicles", rows=lane)
    audit.at_most(np.nan_to_num(size) * (count - 1), carried, "an empty vehicle", rows=lane)
    audit.charge("lanes", "fixed", counts, audit.vehicle_lanes, on="vehicles")
