"""Builds what a method works on, for a run and for the variations of it that a method asks for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from engine.methods.task import FIRST_SLOT, Task
from engine.model.builder import Purpose
from engine.model.model import Cap
from engine.problems import formulate
from engine.problems.formulation import Formulation
from engine.search.branching import UnboundedError
from engine.search.budget import Budget
from engine.search.search import Found, Search
from schemas.columns.table import SHORTAGE
from schemas.problems.network.network import Network
from schemas.request.request import Request, Run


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
        self,
        request: Request,
        run: Run,
        budget: Budget,
        warn: Callable[[str, str, str], None],
        show: Callable[[str, Found], None],
    ) -> None:
        self._request = request
        self._run = run
        self._budget = budget
        self._warn = warn
        self._show = show
        self._guarded: set[float] = set()
        self.formulation = cache(lambda alpha: formulation_of(request, replace(run, alpha=alpha)))
        self.search = cache(self._search)
        self._unguarded = cache(lambda alpha: self._task(alpha, self.search(alpha), 1))
        self._reversed = cache(self._reverse)

    def at_level(self, alpha: float) -> Task:
        """The rule against abandoning customers takes a solve, which is made again until it is proven."""
        if guards_shortage(self._request) and alpha not in self._guarded:
            first, *later = self._request.objectives
            # Where the least cost is all that is asked, this is the very solve that the method will make.
            tasks_left = 1 if (first.metric, first.sign, later) == ("cost", 1, []) else 4 + 2 * len(later)
            if _keep_customers(self.search(alpha), tasks_left):
                self._guarded.add(alpha)
        return self._unguarded(alpha)

    def _search(self, alpha: float) -> Search:
        search = Search(self.formulation(alpha).model, self._budget)
        if alpha == self._run.alpha:
            search.show = self._show
        return search

    def _reverse(self, alpha: float) -> Task:
        minimized = [(objective.metric, -objective.sign) for objective in self._request.objectives]
        purpose = Purpose(
            self._request, replace(self._run, alpha=alpha), tuple(minimized), charges_unused=True
        )
        model = formulate(purpose).model
        standing = [Cap(model.metrics[cap.expression.name], cap.most) for cap in self.search(alpha).standing]
        return self._task(alpha, Search(model, self._budget, standing), -1)

    def _task(self, alpha: float, search: Search, way: int) -> Task:
        objectives, metrics = self._request.objectives, search.model.metrics
        goals = [metrics[o.metric] if o.sign * way > 0 else metrics[o.metric] * -1 for o in objectives]
        return Task(search, objectives, goals, self.at_level, lambda: self._reversed(alpha), self._warn)


def _keep_customers(search: Search, tasks_left: int) -> bool:
    """No objective gains by abandoning customers: no plan is shorter than the least-cost plan needs to be."""
    cost, shortage = search.model.metrics["cost"], search.model.metrics[SHORTAGE]
    search.lift_standing_caps()
    try:
        cheapest = search.minimize([cost, shortage], tasks_left=tasks_left, slot=FIRST_SLOT)
    except UnboundedError:
        cheapest = search.minimize([shortage], tasks_left=tasks_left)
    if cheapest.values is not None:
        search.standing.append(Cap(shortage, max(0.0, shortage(cheapest.values))))
    return cheapest.is_proven
