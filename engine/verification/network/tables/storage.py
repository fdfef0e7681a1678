"""Stock lies within its bounds, and is there again in the next period."""

import numpy as np

from engine.verification.network.network_audit import Move, NetworkAudit


def check(audit: NetworkAudit) -> None:
    rows, stock = audit.network["storage"], audit.lines["storage"]
    audit.within_bounds(stock)
    audit.charge_units(stock)
    audit.leave(stock)
    audit.enter(stock._replace(period=stock.period + 1).where(stock.period + 1 < audit.periods))
    initial = rows["initial"] * audit.is_open[rows["site"]]
    audit.moves.append(Move(rows["site"], np.maximum(rows["product"], 0), rows["site"] * 0, initial))
