"""One solve whose answer can be trusted.

A solver takes 1e-9 for zero, and so may let goods through a gate that it calls shut. A gate without a link
it does not see at all. Here each answer's flows are settled anew under its rounded design, and where that
changes their worth, the gate at fault is branched on.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.precision import SAME
from engine.model.propagation import opened_rows
from engine.model.translation import Translation, solve_program
from engine.search.budget import Budget
from engine.solvers.interface import Answer, Effort, Status
from schemas.columns.fuzzy import Floats

_NOTHING = Expression(np.zeros(0))


class UnboundedError(Exception):
    def __init__(self, goal: Expression, ray: Floats) -> None:
        self.goal = goal
        self.ray = ray


def loosened(caps: Sequence[Cap], by: float = SAME / 2) -> list[Cap]:
    """A cap that a point meets exactly can, after rounding, shut that same point out."""
    return [Cap(cap.expression, cap.most + by * abs(cap.most - cap.expression.constant)) for cap in caps]


def settle(
    model: Model, goal: Expression, caps: Sequence[Cap], values: Floats, budget: Budget
) -> Floats | None:
    """The best flows under the design of `values`, if it has any."""
    fixed = model.with_design(values)
    for by, careful in ((0, False), (SAME / 2, False), (1e-9, True)):
        effort = Effort(budget.left_to_finish, careful=careful)
        answer = Translation(fixed, goal, loosened(caps, by)).solve(budget.solver, effort)
        if answer.status is Status.OPTIMAL:
            return answer.values
    return None


@dataclass(frozen=True)
class Terms:
    """How one solve is to go about its work."""

    deadline: float
    is_patient: bool = True
    """Without any point it may pass its deadline, as the next solve would fare no better."""
    asks_if_unique: bool = False
    show: Callable[[Answer], None] | None = None
    """Takes the best point so far, now and then."""
    trials: Counter[str] = field(default_factory=Counter)


class _Interim:
    """Shows a long solve's best point, so seldom that it takes a tenth of the time at most."""

    def __init__(self, model: Model, tree: "_Tree") -> None:
        self._model = model
        self._tree = tree
        self._shown = np.inf
        self._due = time.monotonic() + 1
        self._showing = threading.Lock()

    def __call__(self, best: Answer) -> None:
        tree, began = self._tree, time.monotonic()
        if best.values is None or began < self._due or not self._showing.acquire(blocking=False):
            return
        try:
            if tree.terms.show and (value := tree.goal(best.values)) < self._shown:
                settled = settle(self._model, tree.goal, tree.caps, best.values, tree.budget)
                tree.terms.show(Answer(Status.FEASIBLE, settled, best.bound))
                self._shown, self._due = value, began + 1 + 10 * (time.monotonic() - began)
        finally:
            self._showing.release()


@dataclass
class _Tree:
    goal: Expression
    caps: Sequence[Cap]
    budget: Budget
    terms: Terms
    best: Floats | None
    proven: bool = True
    is_unique: bool = False
    visits: int = 0

    def explore(self, root: Model) -> Answer:
        nodes = [(root, -np.inf)]
        bound = np.inf
        while nodes:
            model, inherited = nodes.pop()
            children: list[Model] = []
            if self._is_time_up():
                self.proven, own = False, -np.inf
            else:
                children, own = self._visit(model)
            nodes += [(child, max(own, inherited)) for child in children]
            if not children:
                bound = min(bound, max(own, inherited))
        if self.best is None:
            return Answer(Status.INFEASIBLE if self.proven else Status.UNKNOWN)
        status = Status.OPTIMAL if self.proven else Status.FEASIBLE
        return Answer(status, self.best, bound if np.isfinite(bound) else None, self.is_unique)

    def _is_time_up(self) -> bool:
        may_overrun = self.best is None and self.terms.is_patient
        return self.budget.left <= 0 or (not may_overrun and time.monotonic() >= self.terms.deadline)

    def _visit(self, model: Model) -> tuple[list[Model], float]:
        """The node's children, and a lower bound on its goal."""
        self.visits += 1
        if (ray := _improving_ray(model, self.goal, self.caps, self.budget)) is not None:
            return self._follow(model, ray)
        answer = self._solve(model)
        if answer.status is Status.INFEASIBLE:
            return [], np.inf
        self.proven &= answer.status is Status.OPTIMAL
        bound = -np.inf if answer.bound is None else answer.bound
        if answer.values is None:
            return [], bound
        if not model.has_choices:
            self._keep(answer.values)
            return [], bound
        settled = settle(model, self.goal, self.caps, answer.values, self.budget)
        if settled is not None:
            self._keep(settled)
        noise = SAME * self.goal.magnitude(answer.values)
        if self.best is not None and self.goal(self.best) <= self.goal(answer.values) + noise:
            self.is_unique = answer.is_unique and self.visits == 1
            return [], bound
        column = _leaking_switch(model, answer.values)
        if column is None:
            self.proven &= settled is not None
            return [], bound
        value = answer.values[column]
        return _split(model, column, np.floor(value) if value != np.round(value) else value), bound

    def _keep(self, values: Floats) -> None:
        if self.best is None or self.goal(values) <= self.goal(self.best):
            self.best = values

    def _solve(self, model: Model) -> Answer:
        start = self.best
        if start is not None and ((start < model.lower) | (start > model.upper))[model.integer].any():
            start = None
        caps = loosened(self.caps) if model.has_choices else self.caps
        answer = Translation(model, self.goal, caps).solve(self.budget.solver, self._effort(model, start))
        failed = answer.status is Status.UNKNOWN and not self._is_time_up()
        doubtful = answer.status is Status.INFEASIBLE and (start is not None or not self.caps)
        if failed or doubtful:
            careful = replace(self._effort(model, None), careful=True)
            answer = Translation(model, self.goal, loosened(self.caps, 1e-9)).solve(
                self.budget.solver, careful
            )
            if answer.status is Status.INFEASIBLE and start is not None:
                return Answer(Status.UNKNOWN)
        return answer

    def _effort(self, model: Model, start: Floats | None) -> Effort:
        budget, terms = self.budget, self.terms
        share = max(terms.deadline - time.monotonic(), 0.01)
        is_limited = start is None and (self.best is not None or not terms.is_patient)
        effort = Effort(
            max(min(budget.left, share) if is_limited else budget.left, 0.01),
            budget.gap,
            start,
            share,
            budget.stop.is_set,
            asks_if_unique=terms.asks_if_unique,
            cores=budget.cores,
            trials=terms.trials,
        )
        # Only the first node's bound holds for the whole.
        return replace(effort, on_progress=_Interim(model, self)) if self.visits == 1 else effort

    def _follow(self, model: Model, ray: Floats) -> tuple[list[Model], float]:
        """The goal is unbounded, if the gates along the ray can be open in a feasible point."""
        gates = model.gates
        grows = model.matrix.times(ray, model.height)[gates.row] > 1e-9 * model.unit.min()
        undecided = (
            grows & np.isinf(gates.link) & (model.lower < 1)[gates.switch] & (model.upper > 0)[gates.switch]
        )
        if undecided.any():
            return _split(model, gates.switch[undecided][0], 0), -np.inf
        answer = _Tree(_NOTHING, self.caps, self.budget, Terms(self.terms.deadline), None).explore(model)
        if answer.values is not None:
            raise UnboundedError(self.goal, ray)
        self.proven &= answer.status is Status.INFEASIBLE
        return [], np.inf if answer.status is Status.INFEASIBLE else -np.inf


def solve(
    model: Model, goal: Expression, caps: Sequence[Cap], start: Floats | None, budget: Budget, terms: Terms
) -> Answer:
    """The least `goal` under `caps`. Raises UnboundedError where there is no least."""
    return _Tree(goal, caps, budget, terms, start).explore(model)


def _split(model: Model, column: int, value: float) -> list[Model]:
    """At most `value`, and more. The second is tried first, as it is the likelier to be feasible."""
    value = min(max(value, model.lower[column]), model.upper[column] - 1)
    lower, upper = model.lower.copy(), model.upper.copy()
    upper[column], lower[column] = value, value + 1
    return [model.within(model.lower, upper), model.within(lower, model.upper)]


def _leaking_switch(model: Model, values: Floats) -> int | None:
    gates, design = model.gates, np.where(model.integer, np.round(values), values)
    undecided = model.integer & (model.lower < model.upper)
    excess = (model.matrix.times(values, model.height) - opened_rows(model, design))[gates.row]
    excess[~undecided[gates.switch]] = 0
    if excess.max(initial=0) > 1e-9 * model.unit.min():
        return int(gates.switch[excess.argmax()])
    weight = np.zeros(model.width)
    np.maximum.at(weight, model.matrix.column, np.abs(model.matrix.value))
    drift = np.where(undecided, np.abs(values - design) * weight, 0)
    return int(drift.argmax()) if drift.max() > 1e-7 else None


def _improving_ray(model: Model, goal: Expression, caps: Sequence[Cap], budget: Budget) -> Floats | None:
    """A direction in which the goal falls without end. Solvers mix this up with infeasibility."""
    if np.isfinite(model.least(goal)):
        return None
    translation = Translation(model, goal, caps)
    program = translation.program
    cone = replace(
        program,
        lower=np.where(np.isfinite(program.lower), 0.0, -1.0),
        upper=np.where(np.isfinite(program.upper), 0.0, 1.0),
        integer=np.zeros_like(program.integer),
        row_lower=np.where(np.isfinite(program.row_lower), 0, -np.inf),
        row_upper=np.where(np.isfinite(program.row_upper), 0, np.inf),
    )
    ray = solve_program(cone, budget.solver, Effort(budget.left_to_finish)).values
    if ray is None or np.abs(ray).max() < 0.5:
        return None
    ray[np.abs(ray) < 1e-12] = 0
    return (
        translation.spread(ray)
        if program.objective @ ray < -1e-9 * np.abs(program.objective) @ np.abs(ray)
        else None
    )
