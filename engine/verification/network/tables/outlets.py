"""Each outlet takes no more than its maximum, and pays its price."""

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import negated


def check(audit: NetworkAudit) -> None:
    sold = audit.lines["outlets"]
    audit.within_bounds(sold)
    audit.charge_units(sold)
    audit.book("cost", "outlets", negated(audit.cells(sold, "price")), sold.quantity, "price")
    audit.leave(sold)
