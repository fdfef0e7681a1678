"""Solves one run: make crisp, build, method and search, verify, report."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from engine.answers.diagnosis import diagnose_infeasible, diagnose_unbounded
from engine.answers.far_apart import far_apart_warning
from engine.answers.publisher import Publisher
from engine.answers.record import Record
from engine.answers.renumbering import renumbered
from engine.methods import METHODS
from engine.methods.question import FIRST_SLOT, Offer, Scale
from engine.methods.two_phase import first_phase
from engine.model.precision import rounded_sum
from engine.preparation import Preparation, business_goal, guarded_metrics
from engine.problems.network.formulation import NetworkFormulation
from engine.search.cores import Cores
from engine.search.optimizer import Found, InfeasibleError
from engine.search.resources import Clock, Resources, Round
from engine.search.unbounded import UnboundedError
from engine.search.warm_start import warm_start
from engine.stress.stress_test import stress_test
from engine.verification import WrongPlanError
from schemas.answers.events import (
    Diagnosed,
    Ended,
    Event,
    Kept,
    Logged,
    Scaled,
    Searched,
    Superseded,
    no_plan_in_time,
)
from schemas.columns.faults import Fault
from schemas.request.methods import TwoPhase
from schemas.request.request import Request, Run
from schemas.request.schema import read_scenario
from schemas.request.start import design_of

Ending = tuple[str, dict[str, Any] | None]
"""An outcome, and its diagnosis."""
# Until a plan has been published, this stands in for the time that it takes.
_PUBLISHING_SECONDS_PER_COLUMN = 3e-6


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
    tables_of: Callable[[Kept], dict[str, Any]] = lambda kept: {},
) -> None:
    """`earlier` are the solutions that stand from an attempt before. The last event is `Ended`."""
    request, places = read_scenario(request, run.scenario)
    record = Record(emit, ((kept, tables_of(kept)) for kept in earlier)) if request.stress_test else None
    store = record.take if record else emit

    def tell(event: Event) -> None:
        store(renumbered(event, places) if places else event)

    clock = Clock(request.solver.time_limit, began or time.monotonic(), stop or threading.Event())
    warnings: dict[tuple[str, str], Fault] = {}

    def warn(where: str, code: str, message: str) -> None:
        warnings.setdefault((where, code), Fault(pointer=where, code=code, message=message))

    resources = Resources(
        request.solver.name, request.gap, clock, cores or Cores(), lambda line: tell(Logged(line)), warn
    )
    start = request.earlier_design
    if earlier:
        resources.log("Going on from the best plan so far")
        best = min(
            earlier, key=lambda k: [o.sign * k.summary["metrics"][o.metric] for o in request.objectives]
        )
        start = design_of(tables_of(best), request.problem.ids("variable"))
    solver = _Run(request, run, tell, resources, earlier, next_number, max_solutions, start)
    outcome, diagnosis = solver.solve()
    ending = Ended(outcome, resources.solves, round(clock.spent, 3), diagnosis, list(warnings.values()))
    if record and record.plans:
        assert isinstance(solver.formulation, NetworkFormulation)
        tell(Searched(ending))
        shortfall = stress_test(solver.formulation, places, record, clock.stop)
        ending = replace(ending, seconds=round(clock.spent, 3), warnings=ending.warnings + shortfall)
    tell(ending)


class _Run:
    def __init__(
        self,
        request: Request,
        run: Run,
        emit: Callable[[Event], None],
        resources: Resources,
        earlier: Sequence[Kept],
        next_number: int,
        max_solutions: int,
        start: dict[str, Any] | None,
    ) -> None:
        self._start = start
        self._request = request
        self._run = run
        self._emit = emit
        self._resources = resources
        self._max_solutions = max_solutions
        self._preparation = Preparation(request, run, resources, self._show)
        before = resources.clock.spent
        self.formulation = formulation = self._preparation.formulation(run.alpha)
        model, seconds = formulation.model, resources.clock.spent - before
        resources.log(f"Built {model.width:,} columns and {model.height:,} rows in {seconds:.3f} s")
        resources.clock.keep_for_publishing(_PUBLISHING_SECONDS_PER_COLUMN * model.width)
        self._question = self._preparation.unguarded(run.alpha)
        self._publisher = Publisher(request, run, emit, earlier, next_number, formulation, self._question)
        self._publishing = threading.Lock()

    def solve(self) -> Ending:
        resources, strain = self._resources, self._question.optimizer.strain
        self._warn(self.formulation.warnings)
        if (ending := self._attempt()) is None:
            resources.swap_solvers()
            self._question.optimizer.forget()
            ending = self._attempt()
        self._publisher.drop_superseded()
        self._warn(self._publisher.warnings)
        if (
            strain.is_wide
            and (resources.is_doubted or not ending)
            and (not ending or ending[0] == "feasible")
        ):
            self._warn([far_apart_warning(self._request, self.formulation, strain)])
        elif not ending:
            resources.warn(
                "/solver/name", "solvers_failed", "Neither solver gave a plan that could be verified."
            )
        elif ending[0] == "no_solution":
            self._warn([no_plan_in_time(resources.clock.stop.is_set())])
        return ending or ("no_solution", None)

    def _attempt(self) -> Ending | None:
        """None if there is neither a plan nor a reason, and not for lack of time."""
        resources, archive = self._resources, self._publisher.archive
        try:
            self._search()
        except InfeasibleError:
            # A plan that was verified outweighs any solver's word.
            return ("feasible", None) if archive else self._diagnosed()
        except UnboundedError as error:
            self._emit(Superseded(archive.numbers))
            return "unbounded", diagnose_unbounded(self.formulation, error)
        if archive:
            return "feasible" if resources.round.is_unproven else "optimal", None
        return None if resources.clock.left > 0.1 else ("no_solution", None)

    def _diagnosed(self) -> Ending | None:
        resources = self._resources
        resources.round, resources.gap = Round(), 0.0
        try:
            diagnosis = diagnose_infeasible(
                self._request, self._run, resources, lambda d: self._emit(Diagnosed(d))
            )
        finally:
            resources.gap = self._request.gap
        self._emit(Diagnosed(diagnosis))
        return ("infeasible", diagnosis) if diagnosis else None

    def _search(self) -> None:
        resources = self._resources
        if self._start:
            self._start_from(self._start)
        resources.round = Round(
            is_sketch=self._request.method.gives_front and len(self._request.objectives) > 1
        )
        self._play_round()
        while resources.round.is_cut_short and resources.clock.left >= 0.1:
            resources.round = resources.round.following()
            self._play_round()

    def _play_round(self) -> None:
        resources, options, publisher = self._resources, self._request.method, self._publisher
        question, slots, is_whole = self._preparation.question(self._run.alpha), set(), True
        # A plan that was shown before the rule against abandoning customers was settled may break it.
        publisher.keep_within(question.optimizer.standing)
        for finding in METHODS[options.type](question, options):
            if isinstance(finding, Scale):
                self._emit(self._scaled(finding))
            elif len(publisher.archive) >= self._max_solutions:
                resources.warn(
                    "/method", "too_many_solutions", f"The front stops at {self._max_solutions:,} solutions."
                )
                resources.round = Round(is_unproven=True)
                return
            elif finding.is_provisional:
                self._publish(finding)
            else:
                is_whole &= self._publish(finding)
                slots.add(finding.slot)
        resources.round.is_unproven |= not is_whole
        if not resources.round.is_unproven:
            publisher.keep_only(slots)

    def _start_from(self, design: dict[str, Any]) -> None:
        question, formulation = self._question, self.formulation
        # The least cost abandons no customer that it need not.
        goal = (
            self._preparation.goal(self._run.alpha, *business_goal(self._request))
            if guarded_metrics(self._request)
            else question.goals[0]
        )
        # A held design is in the model already.
        guesses = formulation.guesses(design)[: -1 if design is self._request.held_design else None]
        if guesses and formulation.model.has_choices:
            found = warm_start(question.optimizer, goal, guesses)
            if found.values is None:
                self._resources.log("The earlier plan gave no start")
            else:
                value = goal(found.values) + goal.offset
                self._resources.log(f"Least {goal.name}: the earlier plan gave a start at {value:.10g}")
            self._show(FIRST_SLOT, found)

    def _show(self, slot: str, found: Found) -> None:
        if found.values is not None:
            offer = Offer(slot, found.values, found.gap)
            if isinstance(self._request.method, TwoPhase):
                offer = first_phase(self.formulation.model, found.values, found.gap)
            self._publish(offer._replace(is_provisional=True))

    def _publish(self, offer: Offer) -> bool:
        """False if the plan fails verification."""
        try:
            with self._publishing:
                self._publisher.publish(offer)
        except WrongPlanError as error:
            self._resources.log(f"A plan failed verification: {error}")
            if not offer.is_provisional:
                self._resources.warn(
                    "", "plan_withheld", f"A plan failed verification, and is withheld: {error}."
                )
            return False
        return True

    def _scaled(self, scale: Scale) -> Scaled:
        objectives, offsets = self._request.objectives, self._question.offsets
        ideal, anti_ideal = (
            {
                o.metric: o.sign * rounded_sum(float(score + offset), offset=offset) + 0.0
                for o, score, offset in zip(objectives, scores, offsets, strict=True)
            }
            for scores in scale
        )
        return Scaled(ideal, anti_ideal)

    def _warn(self, warnings: list[Fault]) -> None:
        for warning in warnings:
            self._resources.warn(warning["pointer"], warning["code"], warning["message"])
