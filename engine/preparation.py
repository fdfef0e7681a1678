"""Builds the question that a method is given, for a run and for the variations that it asks for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from engine.methods.question import FIRST_SLOT, Question
from engine.model.builder import Purpose
from engine.model.model import Cap, Expression, Model
from engine.model.strain import strain_of
from engine.problems import formulate
from engine.problems.formulation import Formulation
from engine.search.optimizer import Found, Optimizer
from engine.search.resources import Resources
from engine.search.unbounded import UnboundedError
from schemas.columns.table import SHORTAGE
from schemas.problems.network.hedged import Hedged
from schemas.problems.network.network import Network
from schemas.problems.network.tables import LATENESS, PROFIT
from schemas.request.request import Request, Run


def guarded_metrics(request: Request) -> list[str]:
    """Those by which an objective could gain at the customers' expense, unless the request names them."""
    problem = request.problem
    named = {each.metric for each in request.objectives} | {each.metric for each in request.limits}
    named = {problem.risk_of(metric)[1] for metric in named}
    networks = [future.network for future in problem.futures] if isinstance(problem, Hedged) else [problem]
    columns = {SHORTAGE: "shortage_cost", LATENESS: "backorder_cost"}
    return [
        metric
        for metric, column in columns.items()
        if metric not in named
        and any(isinstance(n, Network) and n["demands"].has(column).any() for n in networks)
    ]


def business_goal(request: Request) -> tuple[str, int]:
    """The metric and sign of the plan that sets the guards: the most profit, or else the least cost."""
    return (PROFIT, -1) if request.problem.default_metric == PROFIT else ("cost", 1)


def formulation_of(request: Request, run: Run) -> Formulation:
    return formulate(Purpose(request, run, _minimized(request)))


def _minimized(request: Request) -> tuple[tuple[str, int], ...]:
    guards = [(metric, 1) for metric in guarded_metrics(request)]
    guards = [business_goal(request), *guards] if guards else []
    return tuple(dict.fromkeys([*((o.metric, o.sign) for o in request.objectives), *guards]))


class Preparation:
    """Each thing is built once for each level of α, when it is first asked for."""

    def __init__(
        self, request: Request, run: Run, resources: Resources, show: Callable[[str, Found], None]
    ) -> None:
        self._request = request
        self._run = run
        self._resources = resources
        self._show = show
        self._guarded: set[float] = set()
        self.formulation = cache(lambda alpha: formulation_of(request, replace(run, alpha=alpha)))
        self.goal = cache(lambda alpha, metric, sign: self.formulation(alpha).model.goal(metric, sign))
        self.unguarded = cache(self._unguarded)
        self._reversed = cache(self._reverse)

    def question(self, alpha: float) -> Question:
        """The rule against abandoning customers takes a solve, which is made again until it is proven."""
        question: Question = self.unguarded(alpha)
        if (guarded := guarded_metrics(self._request)) and alpha not in self._guarded:
            first, *later = self._request.objectives
            business, goals = business_goal(self._request), [self.goal(alpha, m, 1) for m in guarded]
            # Where that is all that is asked, this is the very solve that the method will make.
            goals_left = 1 if (first.metric, first.sign) == business and not later else 4 + 2 * len(later)
            if _keep_customers(question.optimizer, self.goal(alpha, *business), goals, goals_left):
                self._guarded.add(alpha)
        return question

    def _unguarded(self, alpha: float) -> Question:
        model, minimized = self.formulation(alpha).model, _minimized(self._request)
        ties = self.formulation(alpha).ties
        optimizer = self._optimizer(model, [*(self.goal(alpha, *each) for each in minimized), *ties], [])
        optimizer.last_ties = ties
        if alpha == self._run.alpha:
            optimizer.show = self._show
        goals = [self.goal(alpha, objective.metric, objective.sign) for objective in self._request.objectives]
        return self._question(alpha, optimizer, goals)

    def _reverse(self, alpha: float) -> Question:
        minimized = tuple((objective.metric, -objective.sign) for objective in self._request.objectives)
        model = formulate(
            Purpose(self._request, replace(self._run, alpha=alpha), minimized, charges_unused=True)
        ).model
        standing = [Cap(model.goal(of.name), most) for of, most in self.unguarded(alpha).optimizer.standing]
        goals = [model.goal(*each) for each in minimized]
        return self._question(alpha, self._optimizer(model, goals, standing), goals)

    def _optimizer(self, model: Model, goals: list[Expression], standing: list[Cap]) -> Optimizer:
        strain = strain_of(model, goals, self._resources.gap)
        return Optimizer(model, strain, self._resources, standing)

    def _question(self, alpha: float, optimizer: Optimizer, goals: list[Expression]) -> Question:
        resolution = optimizer.strain.resolution(optimizer.model, goals)
        return Question(
            optimizer,
            self._request.objectives,
            goals,
            resolution,
            self.question,
            lambda: self._reversed(alpha),
        )


def _keep_customers(
    optimizer: Optimizer, business: Expression, guarded: list[Expression], goals_left: int
) -> bool:
    """No objective gains by abandoning customers: no plan is shorter or later than the best for business."""
    optimizer.lift_standing_caps()
    try:
        best = optimizer.minimize(
            [business, *guarded], goals_left=goals_left, slot=FIRST_SLOT, ties_are_minor=True
        )
    except UnboundedError:
        best = optimizer.minimize(guarded, goals_left=goals_left)
    if best.values is not None:
        optimizer.standing += [Cap(goal, max(0.0, goal(best.values))) for goal in guarded]
    return best.is_proven
