"""Each supply gives from its minimum to its maximum, in its lots."""

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    supplied = audit.lines["supplies"]
    audit.within_bounds(supplied, audit.leeway("supplies"))
    audit.in_lots(supplied)
    audit.charge_units(supplied)
    audit.enter(supplied)
