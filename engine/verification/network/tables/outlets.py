"""Each outlet takes no more than its maximum, and pays its price."""

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    sold = audit.lines["outlets"]
    audit.within_bounds(sold)
    audit.charge_units(sold)
    audit.book_column("outlets", "price", sold.row, sold.quantity, "outlets", "price")
    audit.leave(sold)
