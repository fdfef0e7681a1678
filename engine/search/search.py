"""What methods solve with: goals in order of rank, under caps, each starting from the best known point."""

import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.precision import SAME
from engine.search import branching
from engine.search.budget import Budget
from engine.solvers.interface import Answer, Status
from schemas.columns.fuzzy import Floats

_MOST_STARTS = 2000
_MOST_NUMBERS_IN_STARTS = 5_000_000


class InfeasibleError(Exception):
    """The model has no point at all."""


@dataclass(frozen=True)
class Found:
    status: Status
    values: Floats | None = None
    gap: float | None = None
    """Of the first goal."""
    is_unique: bool = False
    """No other design does as well."""

    @property
    def is_proven(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)


class Search:
    """Several threads may use one at once."""

    def __init__(self, model: Model, budget: Budget, standing: Sequence[Cap] = ()) -> None:
        self.model = model
        self.budget = budget
        self.standing = list(standing)
        """Caps on every solve. They cut off no goal's known optimum unless they are set first."""
        self.show: Callable[[str, Found], None] | None = None
        """Takes a long solve's best point so far, for its slot."""
        self._starts: deque[Floats] = deque(
            maxlen=min(_MOST_STARTS, 20 + _MOST_NUMBERS_IN_STARTS // model.width)
        )
        self._optima: dict[Expression, tuple[float, Found]] = {}
        self._proven: dict[tuple[object, ...], Found] = {}
        self._trials: Counter[str] = Counter()
        self._accounting = threading.Lock()

    def lift_standing_caps(self) -> None:
        self.standing, self._optima, self._proven = [], {}, {}

    def on(self, model: Model) -> "Search":
        """A search of another form of the same model."""
        return Search(model, self.budget, self.standing)

    def best_known(self, goal: Expression) -> Floats | None:
        return self._start(goal, self.standing, None)

    def remember(self, values: Floats) -> None:
        if not self._starts or self._starts[-1] is not values:
            self._starts.append(values)

    def minimize_once(
        self, goals: Sequence[Expression], caps: Sequence[Cap] = (), tasks_left: int = 1, slot: str = ""
    ) -> Found:
        """As `minimize`, but free if the same has been proven before."""
        key = (*goals, *caps)
        found = self._proven.get(key) or self.minimize(goals, caps, tasks_left, slot=slot)
        if found.is_proven:
            self._proven[key] = found
        return found

    def minimize(
        self,
        goals: Sequence[Expression],
        caps: Sequence[Cap] = (),
        tasks_left: int = 1,
        slacks: Sequence[float] = (),
        slot: str = "",
    ) -> Found:
        """Each goal in turn, keeping each earlier one within its slack of its optimum."""
        terms = self._terms(tasks_left)
        may_tie = len(goals) > 1 and not any(slacks)
        shown = replace(terms, asks_if_unique=may_tie, show=self._shower(goals[0], slot))
        first = found = self._stage(goals[0], caps, shown)
        if first.status is Status.INFEASIBLE and not caps:
            raise InfeasibleError
        if first.values is None:
            return first
        held, values = list(caps), first.values
        for rank, goal in enumerate(goals[1:]):
            optimum = goals[rank](values)
            held.append(
                Cap(goals[rank], optimum + (slacks[rank] * abs(optimum) if rank < len(slacks) else 0))
            )
            # Once a proof is out of reach, the time is better spent on other points.
            if (
                found.status is Status.OPTIMAL
                and self.model.has_choices
                and not (may_tie and first.is_unique)
            ):
                found = self._stage(goal, held, terms, values)
                values = values if found.values is None else found.values
            else:
                values = self.settle(goal, held, values)
        if (values != first.values)[self.model.integer].any():
            values = self._settle_all(goals, caps, values)
        self.remember(values)
        return Found(Status.OPTIMAL if found.status is Status.OPTIMAL else Status.FEASIBLE, values, first.gap)

    def settle(self, goal: Expression, caps: Sequence[Cap], values: Floats) -> Floats:
        """The best flows under the design of a point that meets the caps."""
        if not self.model.has_choices and not np.isfinite(self.model.least(goal)):
            return self._solved_or(goal, caps, values)
        settled = branching.settle(self.model, goal, [*self.standing, *caps], values, self.budget)
        self.budget.unproven |= settled is None
        return values if settled is None else self.model.tidy(settled)

    def _solved_or(self, goal: Expression, caps: Sequence[Cap], values: Floats) -> Floats:
        found = self._stage(goal, caps, self._terms(1), values)
        return values if found.values is None else found.values

    def _settle_all(self, goals: Sequence[Expression], caps: Sequence[Cap], values: Floats) -> Floats:
        """A design that a later goal chose may do better on the earlier ones than the one before it did."""
        for goal in goals[:-1]:
            others = [Cap(other, other(values)) for other in goals if other is not goal]
            values = self.settle(goal, [*caps, *others], values)
        return values

    def _terms(self, tasks_left: int) -> branching.Terms:
        return branching.Terms(self.budget.deadline(tasks_left), not self._starts, trials=self._trials)

    def _shower(self, goal: Expression, slot: str) -> Callable[[Answer], None] | None:
        def show(best: Answer) -> None:
            if self.show and best.values is not None:
                self.show(slot, Found(best.status, self.model.tidy(best.values), self._gap(goal, best)))

        return show if slot and self.show else None

    def _start(self, goal: Expression, caps: Sequence[Cap], known: Floats | None) -> Floats | None:
        """The best point so far that meets the caps."""
        starts = np.array(tuple(self._starts)).reshape(-1, self.model.width)
        for cap in branching.loosened(caps, 1e-13):
            starts = starts[cap.expression.at_each(starts) <= cap.most]
        if known is not None:
            starts = np.vstack([known, starts])
        return starts[goal.at_each(starts).argmin()].copy() if len(starts) else None

    def _stage(
        self, goal: Expression, caps: Sequence[Cap], terms: branching.Terms, known: Floats | None = None
    ) -> Found:
        all_caps = [*self.standing, *caps]
        start = self._start(goal, all_caps, known)
        if start is not None:
            floor, best = self._optima.get(goal) or (self.model.least(goal), Found(Status.OPTIMAL, gap=0.0))
            if goal(start) <= floor + SAME / 2 * abs(goal(start)):
                return replace(best, values=start)
        began = time.monotonic()
        answer = branching.solve(self.model, goal, all_caps, start, self.budget, terms)
        values = None if answer.values is None else self.model.tidy(answer.values)
        found = Found(answer.status, values, self._gap(goal, answer), answer.is_unique)
        with self._accounting:
            self._account(goal, found, began, terms.deadline)
        if values is not None:
            self.remember(values)
            if found.is_proven and not caps:
                self._optima[goal] = goal(values), found
        return found

    def _gap(self, goal: Expression, answer: Answer) -> float | None:
        if answer.values is None:
            return None
        value = goal(answer.values)
        gap = None if answer.bound is None else max(0, value - answer.bound) / max(abs(value), 1e-10)
        if answer.status is Status.OPTIMAL:
            gap = self.budget.gap if gap is None else min(gap, self.budget.gap)
        return gap if gap is None else round(float(gap), 10)

    def _account(self, goal: Expression, found: Found, began: float, deadline: float) -> None:
        budget = self.budget
        budget.solves += 1
        budget.unproven |= not found.is_proven
        budget.interrupted |= not found.is_proven and time.monotonic() >= deadline - 0.05
        value = "" if found.values is None else f" at {goal(found.values):.10g}"
        seconds = time.monotonic() - began
        budget.log(
            f"Solve {budget.solves}: least {goal.name}: {found.status.value}{value} in {seconds:.3f} s"
        )
