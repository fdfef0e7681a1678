"""What is delivered, in time or late, and what is short make up each demand."""

import numpy as np

from engine.verification.network.lines import Lines, numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, round_up
from schemas.columns.table import SHORTAGE
from schemas.problems.network.tables import LATENESS, REVENUE


def check(audit: NetworkAudit) -> None:
    network, rows = audit.network, audit.network["demands"]
    delivered, short = audit.lines["deliveries"], audit.lines["shortages"]
    quantity = high(network.demanded, audit.alpha)
    whole = network.products["whole_units"][np.maximum(rows["product"], 0)]
    row, _, received = audit.totals(_by_period_due(audit, delivered))
    owed = np.where(whole, round_up(quantity), quantity)[row]
    settled = received + audit.totals(short).quantity
    audit.at_most(settled, owed, "more than a demand", rows=row)
    audit.at_most(owed, settled + audit.leeway("demands")[row], "less than a demand", rows=row)
    audit.require(rows.has("shortage_cost")[short.row].all(), lambda: "a demand that must be met is short")
    audit.book_column("demands", "shortage_cost", short.row, short.quantity, "shortages")
    audit.book(SHORTAGE, "shortages", np.ones((len(short.row), 4)), short.quantity)
    if REVENUE in network.derived_metrics:
        audit.book_column("demands", "revenue", delivered.row, delivered.quantity, "deliveries")
    audit.leave(delivered)


def _by_period_due(audit: NetworkAudit, delivered: Lines) -> Lines:
    """The deliveries, with each backorder moved to the period that it is for."""
    rows, listed = audit.network["demands"], audit.plan["backorders"]
    due, came = (
        numbered(listed, key, audit.network.names["period"]) for key in ("period_due", "period_delivered")
    )
    row, quantity = (
        np.array([line["row"] for line in listed], int),
        np.array([line["quantity"] for line in listed]),
    )
    is_allowed = rows.has("backorder_cost")[row] & ~(came - due > rows["max_late_periods"][row])
    is_due = ~rows.has("period")[row] | (rows["period"][row] == due)
    audit.require(
        (is_allowed & is_due & (due >= 0) & (came > due) & (quantity > 0)).all(), lambda: "a backorder"
    )
    if listed:
        audit.book_column("demands", "backorder_cost", row, quantity * (came - due), "backorders")
        audit.book(LATENESS, "backorders", np.ones((len(row), 4)), quantity * (came - due))

    keys = np.concatenate([delivered.row * audit.periods + delivered.period, row * audit.periods + came])
    keys, key_of = np.unique(keys, return_inverse=True)
    count, (own, period) = len(delivered.row), np.divmod(keys, audit.periods)
    total, late = (
        np.bincount(key_of[part], q, len(keys))
        for part, q in ((slice(count), delivered.quantity), (slice(count, None), quantity))
    )
    audit.at_most(late, total, "more is late than is delivered", rows=own)
    is_dated_otherwise = rows.has("period")[own] & (rows["period"][own] != period)
    audit.at_most(total * is_dated_otherwise, late, "a delivery that is not due", rows=own)
    return Lines(
        "demands",
        np.append(own, row),
        delivered.product,
        np.append(period, due),
        np.append(total - late, quantity),
    )
