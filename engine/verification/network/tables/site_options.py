"""A site with options takes one if it is open, and else none."""

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    network, taken = audit.network, audit.is_option_taken
    has_one = network.sites_in("site_options", where=taken)
    audit.require(
        (has_one == (audit.is_open & network.sites_in("site_options"))).all(), lambda: "a site's option"
    )
    audit.charge("site_options", "fixed", taken, on="sites", lines=network["site_options"]["site"])
