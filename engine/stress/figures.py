"""What the samples say, and how sure that is."""

from typing import Any

import numpy as np
from scipy.special import betaincinv

from engine.model.precision import significant
from schemas.columns.fuzzy import Floats

_EACH_SIDE = 0.025
_NORMAL_QUANTILE = 1.959964


def share_interval(hits: float, count: int) -> list[float]:
    """Clopper and Pearson's, which holds the true share in at least 95% of tests."""
    least = betaincinv(hits, count - hits + 1, _EACH_SIDE) if hits > 0 else 0
    most = betaincinv(hits + 1, count - hits, 1 - _EACH_SIDE) if hits < count else 1
    return [round(float(least), 6), round(float(most), 6)]


def percentiles(values: Floats) -> dict[str, float]:
    found = significant(np.quantile(values, [0.05, 0.5, 0.95]), 12)
    return dict(zip(("p05", "p50", "p95"), found.tolist(), strict=True))


def service(fill_rates: Floats) -> dict[str, Any]:
    count, served, mean = len(fill_rates), int((fill_rates == 1).sum()), float(fill_rates.mean())
    spread = _NORMAL_QUANTILE * float(fill_rates.std(ddof=1)) / count**0.5 if count > 1 else 1
    # Up to 3 futures in `count` may be unlike all that were seen.
    unseen = min(1.0, 3 / count)
    least, most = mean - max(spread, unseen * mean), mean + max(spread, unseen * (1 - mean))
    return {
        "served": served / count,
        "served_interval": share_interval(served, count),
        "fill_rate": {
            "mean": round(mean, 12),
            "mean_interval": [round(max(least, 0.0), 6), round(min(most, 1.0), 6)],
            "p05": percentiles(fill_rates)["p05"],
        },
    }
