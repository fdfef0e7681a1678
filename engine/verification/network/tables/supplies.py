"""Each supply gives from its minimum to its maximum."""

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    supplied = audit.lines["supplies"]
    audit.within_bounds(supplied, audit.leeway("supplies"))
    audit.charge_units(supplied)
    audit.enter(supplied)
