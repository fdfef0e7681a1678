"""Checks a network's plan: each table's rules, then the balances."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from engine.verification.held_design import audit_held_sites
from engine.verification.network import tables
from engine.verification.network.balances import check_balances
from engine.verification.network.network_audit import NetworkAudit
from schemas.problems.network.network import Network
from schemas.request.request import Request, Run

_CHECKS = [import_module(f"{tables.__name__}.{file.name}").check for file in iter_modules(tables.__path__)]


def audit_network(network: Network, request: Request, run: Run, plan: dict[str, Any]) -> NetworkAudit:
    audit = NetworkAudit(network, request, run, plan)
    for check in _CHECKS:
        check(audit)
    check_balances(audit)
    if design := request.held_design:
        audit_held_sites(audit, network, design)
    return audit
