"""What is delivered and what is short make up each demand, to within its tolerance."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, round_up
from schemas.columns.table import SHORTAGE


def check(audit: NetworkAudit) -> None:
    network, rows = audit.network, audit.network["demands"]
    delivered, short = audit.lines["deliveries"], audit.lines["shortages"]
    quantity = high(network.demanded, audit.alpha)
    whole = network.products["whole_units"][np.maximum(rows["product"], 0)]
    row, _, received = audit.totals(delivered)
    owed = np.where(whole, round_up(quantity), quantity)[row]
    settled = received + audit.totals(short).quantity
    audit.at_most(settled, owed, "more than a demand", rows=row)
    audit.at_most(owed, settled + audit.leeway("demands")[row], "less than a demand", rows=row)
    audit.require(rows.has("shortage_cost")[short.row].all(), lambda: "a demand that must be met is short")
    audit.book("cost", "shortages", audit.cells(short, "shortage_cost"), short.quantity)
    audit.book(SHORTAGE, "shortages", np.ones((len(short.row), 4)), short.quantity)
    audit.leave(delivered)
