"""Builds what a method works on, for a run and for the variations of it that a method asks for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from engine.branching import UnboundedError
from engine.budget import Budget
from engine.builder import Purpose
from engine.methods.task import Task
from engine.model import Cap
from engine.problems import formulate
from engine.problems.formulation import Formulation
from engine.search import Search
from schemas.network.network import Network
from schemas.request import Request, Run
from schemas.table import SHORTAGE


def guards_shortage(request: Request) -> bool:
    named = {objective.metric for objective in request.objectives} | {
        limit.metric for limit in request.limits
    }
    problem = request.problem
    return (
        isinstance(problem, Network)
        and SHORTAGE not in named
        and problem["demands"].has("shortage_cost").any().item()
    )


def formulation_of(request: Request, run: Run) -> Formulation:
    minimized = [(objective.metric, objective.sign) for objective in request.objectives]
    if guards_shortage(request):
        minimized += [("cost", 1), (SHORTAGE, 1)]
    return formulate(Purpose(request, run, tuple(minimized)))


class Tasks:
    def __init__(
        self, request: Request, run: Run, budget: Budget, warn: Callable[[str, str, str], None]
    ) -> None:
        self._request = request
        self._run = run
        self._budget = budget
        self._warn = warn
        self.formulation = cache(lambda alpha: formulation_of(request, replace(run, alpha=alpha)))
        self.at_level = cache(self._at_level)
        self._reversed = cache(self._reverse)

    def _at_level(self, alpha: float) -> Task:
        search = Search(self.formulation(alpha).model, self._budget)
        if guards_shortage(self._request):
            _keep_customers(search)
        return self._task(alpha, search, 1)

    def _reverse(self, alpha: float) -> Task:
        minimized = [(objective.metric, -objective.sign) for objective in self._request.objectives]
        purpose = Purpose(
            self._request, replace(self._run, alpha=alpha), tuple(minimized), charges_unused=True
        )
        model = formulate(purpose).model
        standing = [
            Cap(model.metrics[cap.expression.name], cap.most) for cap in self.at_level(alpha).search.standing
        ]
        return self._task(alpha, Search(model, self._budget, standing), -1)

    def _task(self, alpha: float, search: Search, way: int) -> Task:
        objectives, metrics = self._request.objectives, search.model.metrics
        goals = [metrics[o.metric] if o.sign * way > 0 else metrics[o.metric] * -1 for o in objectives]
        return Task(search, objectives, goals, self.at_level, lambda: self._reversed(alpha), self._warn)


def _keep_customers(search: Search) -> None:
    """No objective gains by abandoning customers: no plan is shorter than the least-cost plan needs to be."""
    cost, shortage = search.model.metrics["cost"], search.model.metrics[SHORTAGE]
    try:
        cheapest = search.minimize([cost, shortage], tasks_left=2)
    except UnboundedError:
        cheapest = search.minimize([shortage], tasks_left=2)
    if cheapest.values is not None:
        search.standing.append(Cap(shortage, max(0.0, shortage(cheapest.values))))
