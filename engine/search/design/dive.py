"""A first plan, by rounding a relaxation a few columns at a time."""

import numpy as np

from engine.search.design.relaxation import Point, Relaxation
from schemas.columns.fuzzy import Floats

WHOLE = 1e-9


def dive(relaxation: Relaxation, lower: Floats, upper: Floats, point: Point, pace: float) -> Point | None:
    """Each step rounds up the fraction `pace` of the fractional columns: those that are nearest to it.

    To open more is seldom infeasible. Where it is, fewer are rounded, and at last one is rounded down.
    """
    whole = relaxation.whole
    # Switches with a charge go first. The rest often follow by themselves.
    rank = 2 * np.isin(whole, relaxation.links.switch) + (relaxation.program.objective[whole] != 0)
    while True:
        design = point.values[whole]
        above = design - np.floor(design)
        fractional = np.flatnonzero(np.minimum(above, 1 - above) > WHOLE)
        if not len(fractional):
            return point
        fractional = fractional[rank[fractional] == rank[fractional].max()]
        order = fractional[np.argsort(-above[fractional], kind="stable")]
        count = max(1, int(pace * len(order)), int((above[order] > 0.9).cumprod().sum()))
        while True:
            least, most = lower.copy(), upper.copy()
            if count:
                least[order[:count]] = np.ceil(design[order[:count]])
            else:
                most[order[0]] = np.floor(design[order[0]])
            if found := relaxation.solve(least, most):
                break
            if not count:
                return None
            count //= 2
        point, lower, upper = found, least, most
