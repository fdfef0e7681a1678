"""Where a network's metrics arise: on which lines, and by what kind of charge. From the plan's audit."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.model.precision import rounded_sum, significant
from engine.problems.formulation import Tables
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Bools, Floats
from schemas.problems.network.tables import PLAN_TABLES


def add_accounts(tables: Tables, audits: list[tuple[float, NetworkAudit]]) -> None:
    """Under `hedge` there is an audit for each scenario, with its probability. Totals are expected values."""
    shared = [metric for metric in audits[0][1].magnitudes if all(metric in a.magnitudes for _, a in audits)]
    sizes = {metric: max(audit.magnitudes[metric] for _, audit in audits) for metric in shared}
    totals: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    distances, weights = [], []
    for probability, audit in audits:
        _add_line_metrics(audit, [metric for metric, size in sizes.items() if size or metric == "cost"])
        is_last = _last_legs(audit)
        for metric, kind, amount in _by_kind(audit, is_last):
            totals[metric][kind] += probability * amount
        legs = audit.lines["flows"].where(is_last["flows"])
        distances.append(audit.network.lane_distances[legs.row])
        weights.append(probability * legs.quantity)
    tables["breakdown_by_kind"] = {
        metric: {kind: rounded_sum(total, size) for kind, total in totals[metric].items()}
        for metric, size in sizes.items()
    }
    tables["service"] = _service(np.concatenate(distances), np.concatenate(weights))


def _add_line_metrics(audit: NetworkAudit, metrics: list[str]) -> None:
    tables = audit.plan
    for name in PLAN_TABLES:
        parts, nothing = line_metrics(audit, name, metrics), dict.fromkeys(metrics, 0.0)
        for line in tables[name]:
            line["metrics"] = nothing
        charged = np.flatnonzero(parts.any(axis=1))
        own = significant(parts[charged].ravel(), 13).reshape(-1, len(metrics))
        for at, values in zip(charged.tolist(), own.tolist(), strict=True):
            tables[name][at]["metrics"] = dict(zip(metrics, values, strict=True))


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


def _by_kind(audit: NetworkAudit, is_last: dict[str, Bools]) -> Iterator[tuple[str, str, float]]:
    for charge in audit.charges:
        last = (
            is_last[charge.on][charge.lines] if charge.table == "lanes" else np.zeros(len(charge.lines), bool)
        )
        for table, amounts in (("last_legs", charge.amounts[last]), (charge.table, charge.amounts[~last])):
            if amounts.any():
                yield charge.metric, "_".join(filter(None, [table, charge.kind])), float(amounts.sum())


def _service(distance: Floats, weights: Floats) -> dict[str, Any] | None:
    if not weights.any() or np.isnan(distance).any():
        return None
    mean = float(np.average(distance, weights=weights))
    return {"mean_distance": round(mean, 6), "max_distance": round(float(distance.max()), 6)}
