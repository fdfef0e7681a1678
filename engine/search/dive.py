"""Rounds a relaxation, a few choices at a time."""

import time

import numpy as np

from engine.search.relaxations.interface import Relaxation, Relaxed
from schemas.columns.fuzzy import Floats

_WHOLE = 1e-9


def dive(
    relaxation: Relaxation,
    lower: Floats,
    upper: Floats,
    relaxed: Relaxed,
    pace: float,
    rank: Floats,
    haste_after: float = np.inf,
) -> Relaxed | None:
    """Each step rounds up the largest of the fractional choices of the highest rank: `pace` of them all.

    To open more is seldom infeasible. Where it is, fewer are rounded, and at last one is rounded down.
    After `haste_after` seconds it rounds them all.
    """
    haste_at = time.monotonic() + haste_after
    while True:
        design = relaxed.choices
        above = design - np.floor(design)
        fractional = np.flatnonzero(np.minimum(above, 1 - above) > _WHOLE)
        if not len(fractional):
            return relaxed
        fractional = fractional[rank[fractional] == rank[fractional].max()]
        order = fractional[np.argsort(-above[fractional], kind="stable")]
        pace = 1 if time.monotonic() > haste_at else pace
        count = max(1, int(pace * len(order)), int((above[order] > 0.9).cumprod().sum()))
        while True:
            least, most = lower.copy(), upper.copy()
            if count:
                least[order[:count]] = np.ceil(design[order[:count]])
            else:
                most[order[0]] = np.floor(design[order[0]])
            if (found := relaxation.solve(least, most)) and found.values is not None:
                break
            if not count:
                return None
            count //= 2
        relaxed, lower, upper = found, least, most
