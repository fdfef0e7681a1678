"""The parts of a plan that are worked out only when they are asked for."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import repeat
from typing import Any

from engine.answers.cost_to_serve import cost_to_serve
from engine.answers.renumbering import in_scenario_rows, moved_lines
from engine.model.precision import rounded_sum
from engine.verification.hedged import plans_by_scenario
from engine.verification.network import audit_network
from engine.verification.network.network_audit import NetworkAudit
from schemas.problems.network.hedged import Hedged, Places
from schemas.problems.network.network import Network
from schemas.problems.network.paths import multiplied_out
from schemas.request.request import Request, Run
from schemas.request.schema import read_scenario

Json = dict[str, Any]
PARTS = ("marginal_costs", "cost_to_serve")
DEMAND_PRICES = "demand_prices"
"""How a plan keeps its marginal costs: a number for each row of `demands` and each of its periods."""


def parts_of(request: Request, position: int, plan: Json, wanted: Collection[str]) -> Json:
    """For a network's plan as it is stored, and the place of its run."""
    run = request.runs()[position]
    request, places = read_scenario(request, run.scenario)
    problem, parts = request.problem, Json()
    if isinstance(problem, Hedged):
        futures = [
            ({"scenario": each.name}, each.probability, request.of_one_future(each.network), each.places, own)
            for each, own in zip(problem.futures, plans_by_scenario(problem, plan), strict=True)
        ]
    else:
        futures = [({}, 1.0, request, places, plan)]
    if "marginal_costs" in wanted:
        prices = iter(plan[DEMAND_PRICES] or repeat(None))
        parts["marginal_costs"] = [
            tag | line
            for tag, _, own, places, _ in futures
            for line in moved_lines("deliveries", _marginal_costs(own, prices), places)
        ]
    if "cost_to_serve" in wanted:
        served = [
            (tag, weight, cost_to_serve(audit_stored(own, run, *rest))) for tag, weight, own, *rest in futures
        ]
        parts["cost_to_serve"] = {
            "deliveries": [tag | line for tag, _, own in served for line in own["deliveries"]],
            "unallocated": {
                metric: rounded_sum(sum(weight * own["unallocated"][metric] for _, weight, own in served))
                for metric in served[0][2]["unallocated"]
            },
        }
    return parts


def audit_stored(request: Request, run: Run, places: Places, plan: Json) -> NetworkAudit:
    """`request` has the run's own network."""
    assert isinstance(request.problem, Network)
    # A flexible row's level only ever tightens what its run allows.
    own = in_scenario_rows(plan, places) | {"levels": None}
    return audit_network(request.problem, replace(request, start_from=None), run, own)


def _marginal_costs(request: Request, prices: Iterator[float | None]) -> list[Json]:
    network, metric = request.problem, request.objectives[0].metric
    assert isinstance(network, Network)
    rows = network["demands"]
    row, period = multiplied_out(rows["period"], network.period_count)
    return [
        {
            column: network.id(rows.table.id_columns[column], rows[column][at])
            for column in ("site", "product", "id")
        }
        | {"period": network.id("period", when), "metric": metric, "change": next(prices), "row": at}
        for at, when in zip(row.tolist(), period.tolist(), strict=True)
    ]
