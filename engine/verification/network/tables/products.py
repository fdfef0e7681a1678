"""Of a product in whole units, all that is bought, made, moved and delivered is whole."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit


def check(audit: NetworkAudit) -> None:
    network, is_whole = audit.network, audit.network.products["whole_units"]
    if not is_whole.any():
        return
    for name in ("supplies", "flows", "deliveries"):
        whole = audit.lines[name].quantity[is_whole[audit.lines[name].product]]
        audit.require((whole == np.round(whole)).all(), lambda: f"a piece is split in {name}")  # noqa: B023
    runs = audit.lines["processes"]
    made = np.array(
        [
            quantity * amount
            for recipe, quantity in zip(
                audit.cells(runs, "recipe").tolist(), runs.quantity.tolist(), strict=True
            )
            for product, amount in network.recipes[recipe].produces.items()
            if is_whole[product]
        ]
    )
    audit.equal(made, np.round(made), "a whole number of pieces made")
