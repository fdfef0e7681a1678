"""Solves one run: make crisp, build, method and solver, verify, report."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from engine.answers.diagnosis import FeasibleAfterAllError, diagnose_infeasible, diagnose_unbounded
from engine.answers.publisher import Publisher
from engine.answers.renumbering import renumbered
from engine.methods import METHODS
from engine.methods.task import FIRST_SLOT, Offer, Scale
from engine.model.precision import rounded_sum
from engine.search.branching import UnboundedError
from engine.search.budget import Budget
from engine.search.registry import SOLVERS
from engine.search.search import Found, InfeasibleError
from engine.search.warm_start import warm_start
from engine.solvers.cores import Cores
from engine.tasks import Tasks, guards_shortage
from engine.verification import WrongPlanError
from schemas.answers.events import Ended, Event, Kept, Logged, Scaled, Superseded
from schemas.columns.faults import Fault
from schemas.request.methods import TwoPhase
from schemas.request.request import Request, Run
from schemas.request.schema import read_scenario


class UntrustedAnswerError(Exception):
    """The solver gave nothing that could be verified, and not for lack of time."""


def solve_run(
    request: Request,
    run: Run,
    emit: Callable[[Event], None],
    *,
    max_solutions: int,
    stop: threading.Event | None = None,
    earlier: Sequence[Kept] = (),
    next_number: int = 1,
    began: float | None = None,
    cores: Cores | None = None,
) -> None:
    """`earlier` are the solutions that stand from an attempt that was lost. The last event is `Ended`."""
    request, places = read_scenario(request, run.scenario)
    emit = _renumbering(emit, places) if places else emit
    budget = Budget(
        SOLVERS[request.solver.name],
        request.solver.time_limit,
        request.gap,
        lambda line: emit(Logged(line)),
        stop or threading.Event(),
        began or time.monotonic(),
        cores or Cores(),
    )
    _Run(
        request, run, emit, budget, Publisher(request, run, emit, earlier, next_number), max_solutions
    ).solve()


def _renumbering(emit: Callable[[Event], None], places: dict[str, list[int]]) -> Callable[[Event], None]:
    return lambda event: emit(renumbered(event, places))


class _Run:
    def __init__(
        self,
        request: Request,
        run: Run,
        emit: Callable[[Event], None],
        budget: Budget,
        publisher: Publisher,
        max_solutions: int,
    ) -> None:
        self._request = request
        self._run = run
        self._emit = emit
        self._budget = budget
        self._publisher = publisher
        self._max_solutions = max_solutions
        self._warnings: dict[tuple[str, str], Fault] = {}
        self._tasks = Tasks(request, run, budget, self._warn, self._show)
        self._publishing = threading.Lock()

    def solve(self) -> None:
        try:
            self._solve()
        except (UntrustedAnswerError, FeasibleAfterAllError):
            given = self._request.solver.name
            other = next(name for name in SOLVERS if name != given)
            self._warn(
                "/solver/name", "solver_replaced", f"{given} gave no sound answer, so {other} was used."
            )
            self._budget.solver, self._budget.gap = SOLVERS[other], self._request.gap
            self._tasks = Tasks(self._request, self._run, self._budget, self._warn, self._show)
            self._solve()

    def _solve(self) -> None:
        budget, archive = self._budget, self._publisher.archive
        before, formulation = budget.spent, self._tasks.formulation(self._run.alpha)
        model = formulation.model
        budget.log(
            f"Built {model.width:,} columns and {model.height:,} rows in {budget.spent - before:.3f} s"
        )
        for warning in formulation.warnings:
            self._warn(warning["pointer"], warning["code"], warning["message"])
        try:
            self._search()
        except InfeasibleError:
            budget.is_hurried = False
            self._end("infeasible", diagnose_infeasible(self._request, self._run, budget))
        except UnboundedError as error:
            self._emit(Superseded(archive.numbers))
            self._end("unbounded", diagnose_unbounded(formulation, error))
        else:
            if not archive and budget.left > 0.1:
                raise UntrustedAnswerError(
                    "No solver found a plan that passed verification. Numbers of very different sizes can "
                    "cause this; state the problem in other units."
                )
            for warning in self._publisher.warnings:
                self._warn(warning["pointer"], warning["code"], warning["message"])
            self._end("no_solution" if not archive else "feasible" if budget.unproven else "optimal")

    def _search(self) -> None:
        """Runs the method, and again with larger shares while time is left for what it could not prove."""
        budget, options = self._budget, self._request.method
        if design := self._request.earlier_design:
            self._start_from(design)
        budget.is_hurried = options.gives_front and len(self._request.objectives) > 1
        while True:
            budget.unproven = budget.interrupted = False
            was_hurried = budget.is_hurried
            self._pass()
            if not budget.interrupted or budget.left < 0.1:
                return
            budget.is_hurried, budget.generosity = False, budget.generosity * (1 if was_hurried else 4)

    def _pass(self) -> None:
        budget, options, publisher = self._budget, self._request.method, self._publisher
        task, slots, is_whole = self._tasks.at_level(self._run.alpha), set(), True
        # A plan that was shown before the rule against abandoning customers was settled may break it.
        publisher.keep_within(task.search.standing)
        for finding in METHODS[options.type](task, options):
            if isinstance(finding, Scale):
                self._emit(self._scaled(finding))
            elif len(publisher.archive) >= self._max_solutions:
                message = f"The front stops at {self._max_solutions:,} solutions."
                self._warn("/method", "too_many_solutions", message)
                budget.unproven, budget.interrupted = True, False
                return
            elif finding.is_provisional:
                self._publish(finding)
            else:
                is_whole &= self._publish(finding)
                slots.add(finding.slot)
        budget.unproven |= not is_whole
        if not budget.unproven:
            publisher.keep_only(slots)

    def _start_from(self, design: dict[str, Any]) -> None:
        alpha, objective = self._run.alpha, self._request.objectives[0]
        formulation, is_guarded = self._tasks.formulation(alpha), guards_shortage(self._request)
        metrics = formulation.model.metrics
        # The least cost abandons no customer that it need not.
        goal = metrics["cost"] if is_guarded else metrics[objective.metric] * objective.sign
        # A held design is in the model already.
        guesses = formulation.guesses(design)[: -1 if self._request.held_design else None]
        if guesses and formulation.model.has_choices:
            found = warm_start(self._tasks.search(alpha), goal, guesses)
            self._budget.log(f"The earlier plan gave {'no' if found.values is None else 'a'} start")
            self._show(FIRST_SLOT, found)

    def _show(self, slot: str, found: Found) -> None:
        if found.values is not None and not isinstance(self._request.method, TwoPhase):
            self._publish(Offer(slot, found.values, found.gap, is_provisional=True))

    def _publish(self, offer: Offer) -> bool:
        """False if the plan fails verification."""
        alpha = self._run.alpha
        try:
            with self._publishing:
                self._publisher.publish(offer, self._tasks.formulation(alpha), self._tasks.search(alpha))
        except WrongPlanError as error:
            self._budget.log(f"A plan failed verification: {error}")
            if not offer.is_provisional:
                self._warn("", "plan_withheld", f"A plan failed verification, and is withheld: {error}.")
            return False
        return True

    def _scaled(self, scale: Scale) -> Scaled:
        objectives = self._request.objectives
        ideal, anti_ideal = (
            {
                o.metric: rounded_sum(o.sign * float(value))
                for o, value in zip(objectives, values, strict=True)
            }
            for values in scale
        )
        return Scaled(ideal, anti_ideal)

    def _warn(self, where: str, code: str, message: str) -> None:
        self._warnings.setdefault((where, code), Fault(pointer=where, code=code, message=message))

    def _end(self, outcome: str, diagnosis: dict[str, Any] | None = None) -> None:
        budget = self._budget
        self._emit(
            Ended(outcome, budget.solves, round(budget.spent, 3), diagnosis, list(self._warnings.values()))
        )
