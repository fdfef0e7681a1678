"""What comes back follows from what was delivered."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, round_up


def check(audit: NetworkAudit) -> None:
    rows, periods = audit.network["returns"], audit.periods
    if not len(rows):
        return
    returned, delivered = audit.lines["returns"], audit.lines["deliveries"]
    products = audit.network.product_count
    places, place_of = np.unique(rows["site"] * products + rows["product"], return_inverse=True)
    at = audit.cells(delivered, "site") * products + delivered.product
    counts = np.isin(at, places)
    received = np.zeros((len(places), periods))
    np.add.at(
        received, (np.searchsorted(places, at[counts]), delivered.period[counts]), delivered.quantity[counts]
    )

    row, period, found = audit.totals(returned)
    delivered_in = (period - np.minimum(rows["lag"], periods)[row]).astype(np.int64)
    due = high(rows["rate"], audit.alpha)[row] * received[place_of[row], np.maximum(delivered_in, 0)]
    due[delivered_in < 0] = 0
    whole = audit.network.products["whole_units"][rows["returned_as"]][row]
    audit.at_most(due, found, "less than is returned", rows=row)
    audit.at_most(found, np.where(whole, round_up(due), due), "more than is returned", rows=row)
    audit.require((found == np.round(found))[whole].all(), lambda: "a whole return is fractional")
    audit.enter(returned)
