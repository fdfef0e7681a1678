"""Checks a plan against the request's own tables, sharing no code with the model that produced it."""

from collections.abc import Callable
from typing import Any

from engine.verification.audit import Audit, WrongPlanError
from engine.verification.hedged import HedgedAudit
from engine.verification.linear import audit_linear
from engine.verification.network import audit_network
from schemas.problems.linear import Linear
from schemas.problems.network.hedged import Hedged
from schemas.problems.network.network import Network
from schemas.request.request import Request, Run

__all__ = ["Audit", "WrongPlanError", "verify"]

_AUDITS: dict[type, Callable[..., Audit]] = {
    Network: audit_network,
    Hedged: HedgedAudit,
    Linear: audit_linear,
}


def verify(request: Request, run: Run, plan: dict[str, Any]) -> Audit:
    """Raises WrongPlanError unless the plan keeps every rule, and its tables add up to its `metrics`."""
    audit = _AUDITS[type(request.problem)](request.problem, request, run, plan)
    for metric in request.problem.metrics:
        # A risk that no goal or limit names is only added up here.
        if metric not in plan["metrics"] and request.problem.risk_of(metric)[0]:
            continue
        audit.equal(
            plan["metrics"][metric], audit.total(metric), f"the metric {metric}", audit.magnitudes[metric]
        )
    for index, limit in enumerate(request.limits):
        total, size = audit.total(limit.metric), audit.magnitudes[limit.metric]
        if limit.max is not None:
            audit.at_most(total, limit.max, f"limit {index}", size)
        if limit.min is not None:
            audit.at_most(limit.min, total, f"limit {index}", size)
    return audit
