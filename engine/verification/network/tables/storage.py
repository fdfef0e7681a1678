"""Stock lies within its bounds, and is there again in the next period."""

import numpy as np

from engine.verification.network.network_audit import Move, NetworkAudit
from schemas.columns.fuzzy import high


def check(audit: NetworkAudit) -> None:
    rows, stock = audit.network["storage"], audit.lines["storage"]
    audit.within_bounds(stock)
    audit.charge_units(stock)
    row, period, held = audit.totals(stock)
    final, aim = (
        np.nan_to_num(high(rows[c], audit.alpha)) * audit.is_in_use[rows["site"]]
        for c in ("final", "safety_stock")
    )
    audit.at_most(final[row] * (period + 1 == audit.periods), held, "a final stock", rows=row)
    short = audit.lines["stock_shortfalls"]
    audit.equal(audit.totals(short).quantity, np.maximum(aim[row] - held, 0), "a shortfall", aim[row], row)
    audit.book_column("storage", "safety_cost", short.row, short.quantity, "stock_shortfalls")
    audit.leave(stock)
    audit.enter(stock._replace(period=stock.period + 1).where(stock.period + 1 < audit.periods))
    initial = rows["initial"] * audit.is_in_use[rows["site"]]
    audit.moves.append(Move(rows["site"], np.maximum(rows["product"], 0), rows["site"] * 0, initial))
