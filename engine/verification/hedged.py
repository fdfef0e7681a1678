"""Checks each scenario's plan against that scenario's tables, and that all have one design."""

from collections import defaultdict
from typing import Any

from engine.verification.audit import Audit, WrongPlanError
from engine.verification.network import audit_network
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.reading import canonical
from schemas.problems.network.hedged import Future, Hedged, in_request
from schemas.problems.network.tables import PLAN_TABLES
from schemas.request.request import Request, Run


def plans_by_scenario(problem: Hedged, plan: dict[str, Any]) -> list[dict[str, Any]]:
    plans: dict[str, Any] = {future.name: {name: [] for name in PLAN_TABLES} for future in problem.futures}
    for name in PLAN_TABLES:
        for line in plan[name]:
            if line["scenario"] not in plans:
                raise WrongPlanError(f"a line of {name} is of no scenario")
            plans[line["scenario"]][name].append(line)
    return list(plans.values())


class HedgedAudit(Audit):
    def __init__(self, problem: Hedged, request: Request, run: Run, plan: dict[str, Any]) -> None:
        self.problem = problem
        self.parts = [
            _audit_part(future, request, run, own | {"levels": _own_levels(future, plan.get("levels"))})
            for future, own in zip(problem.futures, plans_by_scenario(problem, plan), strict=True)
        ]
        super().__init__(request, run, plan, min(part.least_amount for part in self.parts))
        self._check_one_design()
        for future, part in zip(problem.futures, self.parts, strict=True):
            for metric in problem.plain_metrics:
                stated, size = plan["by_scenario"][future.name][metric], part.magnitudes[metric]
                part.equal(stated, part.total(metric), f"the metric {metric} in {future.name}", size)
                self.trapezoids[metric] += future.probability * part.trapezoids[metric]
                self.magnitudes[metric] += future.probability * size
                for table, amount in part.by_table[metric].items():
                    self.by_table[metric][table] += future.probability * amount
        for metric in problem.metrics[len(problem.plain_metrics) :]:
            del self.by_table[metric], self.trapezoids[metric]
            self.magnitudes[metric] = max(part.magnitudes[problem.risk_of(metric)[1]] for part in self.parts)

    def _check_one_design(self) -> None:
        choices, counts = defaultdict(set), []
        for part in self.parts:
            for line in part.plan["sites"]:
                choices[canonical(line["site"])].add((line["open"], canonical(line["option"] or "")))
            counts.append({line["row"]: line["count"] for line in part.plan["machines"]})
        self.require(all(len(own) == 1 for own in choices.values()), lambda: "the scenarios' sites differ")
        self.require(all(own == counts[0] for own in counts), lambda: "the scenarios' machines differ")

    def total(self, metric: str) -> float:
        problem = self.problem
        risk, plain = problem.risk_of(metric)
        if not risk:
            return super().total(metric)
        outcomes = zip(
            (part.total(plain) for part in self.parts), problem.probabilities.tolist(), strict=True
        )
        worst_first = sorted(outcomes, reverse=not problem.is_gain(plain))
        if risk == "worst":
            return worst_first[0][0]
        total, left = 0.0, problem.tail
        for value, probability in worst_first:
            total, left = total + value * min(probability, left), max(left - probability, 0)
        return total / problem.tail


def _audit_part(future: Future, request: Request, run: Run, plan: dict[str, Any]) -> NetworkAudit:
    try:
        return audit_network(future.network, request.of_one_future(future.network), run, plan)
    except WrongPlanError as error:
        raise WrongPlanError(f"in {future.name}, {error}") from None


def _own_levels(future: Future, levels: dict[str, Any] | None) -> dict[str, Any] | None:
    if not levels:
        return None
    given = {row["pointer"]: row["level"] for row in levels["rows"]}
    own = [rows.pointer(row) for rows, row, _ in future.network.flexible_rows()]
    return {"rows": [{"pointer": where, "level": given[in_request(where, future.places)]} for where in own]}
