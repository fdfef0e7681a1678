"""Where a network's metrics arise: on which lines, and by what kind of charge. From the plan's audit."""

from collections import defaultdict
from typing import Any

import numpy as np

from engine.model.precision import rounded_sum, significant
from engine.problems.formulation import Tables
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Bools, Floats
from schemas.problems.network.tables import PLAN_TABLES


def add_accounts(tables: Tables, audit: NetworkAudit) -> None:
    metrics = [metric for metric, size in audit.magnitudes.items() if size or metric == "cost"]
    for name in PLAN_TABLES:
        parts, nothing = line_metrics(audit, name, metrics), dict.fromkeys(metrics, 0.0)
        for line in tables[name]:
            line["metrics"] = nothing
        charged = np.flatnonzero(parts.any(axis=1))
        own = significant(parts[charged].ravel(), 13).reshape(-1, len(metrics))
        for at, values in zip(charged.tolist(), own.tolist(), strict=True):
            tables[name][at]["metrics"] = dict(zip(metrics, values, strict=True))
    is_last = _last_legs(audit)
    tables["breakdown_by_kind"], tables["service"] = (
        _by_kind(audit, is_last),
        _service(audit, is_last["flows"]),
    )


def line_metrics(audit: NetworkAudit, table: str, metrics: list[str]) -> Floats:
    """A column for each metric."""
    parts = np.zeros((len(audit.plan[table]), len(metrics)))
    for charge in audit.charges:
        if charge.on == table and charge.metric in metrics:
            parts[:, metrics.index(charge.metric)] += np.bincount(charge.lines, charge.amounts, len(parts))
    return parts


def _last_legs(audit: NetworkAudit) -> dict[str, Bools]:
    """The lines that end at a demand for their goods."""
    network, flows, count = audit.network, audit.lines["flows"], audit.network.product_count
    demands, destination = network["demands"], network["lanes"]["destination"]
    markets = demands["site"] * count + np.maximum(demands["product"], 0)
    is_last = np.isin(destination[flows.row] * count + flows.product, markets)
    return {"flows": is_last, "vehicles": np.isin(audit.vehicle_lanes, flows.row[is_last])}


def _by_kind(audit: NetworkAudit, is_last: dict[str, Bools]) -> dict[str, dict[str, float]]:
    totals: dict[str, dict[str, float]] = {metric: defaultdict(float) for metric in audit.magnitudes}
    for charge in audit.charges:
        last = (
            is_last[charge.on][charge.lines] if charge.table == "lanes" else np.zeros(len(charge.lines), bool)
        )
        for table, amounts in (("last_legs", charge.amounts[last]), (charge.table, charge.amounts[~last])):
            if amounts.any():
                totals[charge.metric]["_".join(filter(None, [table, charge.kind]))] += float(amounts.sum())
    return {
        metric: {kind: rounded_sum(total, audit.magnitudes[metric]) for kind, total in own.items()}
        for metric, own in totals.items()
    }


def _service(audit: NetworkAudit, is_last: Bools) -> dict[str, Any] | None:
    legs = audit.lines["flows"].where(is_last)
    distance = audit.network.lane_distances[legs.row]
    if not len(distance) or np.isnan(distance).any():
        return None
    mean = float(np.average(distance, weights=legs.quantity))
    return {"mean_distance": round(mean, 6), "max_distance": round(float(distance.max()), 6)}
