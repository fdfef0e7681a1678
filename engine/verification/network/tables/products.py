"""A product in whole units flows in whole numbers."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    flows = audit.lines["flows"]
    whole = flows.quantity[audit.network.products["whole_units"][flows.product]]
    audit.require((whole == np.round(whole)).all(), lambda: "a whole flow is fractional")
