"""The parts of a plan that are worked out only when they are asked for."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from engine.answers.cost_to_serve import cost_to_serve
from engine.answers.renumbering import moved_lines
from engine.verification.network import audit_network
from schemas.problems.network.network import Network
from schemas.problems.network.paths import multiplied_out
from schemas.problems.network.tables import PLAN_TABLES
from schemas.request.request import Request
from schemas.request.schema import read_scenario

PARTS = ("marginal_costs", "cost_to_serve")
DEMAND_PRICES = "demand_prices"
"""How a plan keeps its marginal costs: a number for each row of `demands` and each of its periods."""


def parts_of(
    request: Request, position: int, plan: dict[str, Any], wanted: Collection[str]
) -> dict[str, Any]:
    """For a network's plan as it is stored, and the place of its run."""
    run = request.runs()[position]
    request, places = read_scenario(request, run.scenario)
    network, parts = request.problem, dict[str, Any]()
    assert isinstance(network, Network)
    if "marginal_costs" in wanted:
        lines = _marginal_costs(network, request.objectives[0].metric, plan[DEMAND_PRICES])
        parts["marginal_costs"] = moved_lines("deliveries", lines, places)
    if "cost_to_serve" in wanted:
        back = {table: {place: row for row, place in enumerate(own)} for table, own in places.items()}
        tables = {name: moved_lines(name, plan[name], back) for name in PLAN_TABLES}
        # A flexible row's level only ever tightens what its run allows.
        unheld, own = replace(request, start_from=None), plan | tables | {"levels": None}
        parts["cost_to_serve"] = cost_to_serve(audit_network(network, unheld, run, own))
    return parts


def _marginal_costs(network: Network, metric: str, prices: list[float | None] | None) -> list[dict[str, Any]]:
    rows = network["demands"]
    row, period = multiplied_out(rows["period"], network.period_count)
    return [
        {
            column: network.id(rows.table.id_columns[column], rows[column][at])
            for column in ("site", "product", "id")
        }
        | {"period": network.id("period", when), "metric": metric, "change": change, "row": at}
        for at, when, change in zip(row.tolist(), period.tolist(), prices or [None] * len(row), strict=True)
    ]
