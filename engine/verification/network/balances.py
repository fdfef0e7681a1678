"""At each site, in each period, all of a product that enters leaves."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check_balances(audit: NetworkAudit) -> None:
    site, product, period, quantity = (np.concatenate([move[at] for move in audit.moves]) for at in range(4))
    is_open = audit.network.by_place(audit.is_in_use, True)
    audit.require(is_open[site[quantity != 0]].all(), lambda: "goods move at a site that is not open")
    slots = audit.network.product_count * audit.periods
    nodes, node_of = np.unique(site * slots + product * audit.periods + period, return_inverse=True)
    entering, leaving = (np.bincount(node_of, np.maximum(sign * quantity, 0), len(nodes)) for sign in (1, -1))
    audit.equal(entering, leaving, "the balance of a site", rows=nodes // slots)
