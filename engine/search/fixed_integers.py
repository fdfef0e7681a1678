"""The best flows once the integers are fixed: a linear program, for goals in order of rank."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.model.feasibility import is_feasible
from engine.model.model import Cap, Expression, Model
from engine.model.orders import Orders, orders_of
from engine.model.propagation import opened_rows
from engine.model.scaling import ScaledModel, unscaled
from engine.model.strain import Strain
from engine.search.relaxations.dantzig_wolfe import DantzigWolfe
from engine.search.resources import Resources
from engine.search.safe_bound import safe_bound, usable_duals
from engine.search.solving import LARGE_PROGRAM, Solve, solve_from, solved
from engine.solvers.exact import ExactSimplex
from engine.solvers.interface import Manner, SolveOptions, Solver, Status, UnsolvedError
from engine.solvers.pair import other_than
from schemas.columns.fuzzy import Floats

_LEAST_PRICE = 1e-7
_EXACT_SECONDS = 5.0
_MOST_ENTRIES_TO_TRY_EXACTLY = 30_000


class Flows(NamedTuple):
    status: Status
    point: Floats | None = None
    bound: float = -np.inf
    """On the first goal."""
    optimal_face: tuple[Model, list[Cap]] | None = None
    """The model and its caps, narrowed to the points that are as good."""


def loosened(caps: Sequence[Cap], by: float) -> list[Cap]:
    """A cap that a point meets exactly can, after rounding, shut that same point out."""
    return [Cap(cap.expression, cap.most + by * abs(cap.most - cap.expression.constant)) for cap in caps]


def settle(
    model: Model,
    goals: Sequence[Expression],
    caps: Sequence[Cap],
    strain: Strain,
    resources: Resources,
    seconds: float,
    near: Floats | None = None,
) -> Flows:
    """Later goals only break ties, and an unbounded one gives no answer. A point `near` saves time."""
    settling = _Settling(strain, resources, time.monotonic() + seconds, near)
    if strain.is_exact and (flows := settling.exactly(model, goals, caps)).status is not Status.UNKNOWN:
        return flows
    if orders := orders_of(model):
        with suppress(UnsolvedError):
            return settling.by_columns(model, orders, goals, caps)
    return settling.in_order(model, goals, caps)


def settle_master(
    relaxation: DantzigWolfe,
    goals: Sequence[Expression],
    caps: Sequence[Cap],
    strain: Strain,
    resources: Resources,
) -> Floats:
    """A master splits many orders a little. A plain program, of the orders that are in doubt, splits few."""
    point = relaxation.last_point()
    settling = _Settling(strain, resources, time.monotonic() + resources.clock.left_to_finish)
    flows = settling.in_order(relaxation.narrowed(point), goals, caps)
    return point if flows.point is None else flows.point


@dataclass
class _Settling:
    strain: Strain
    resources: Resources
    deadline: float
    near: Floats | None = None

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def exactly(self, model: Model, goals: Sequence[Expression], caps: Sequence[Cap]) -> Flows:
        simplex = ExactSimplex(unscaled(model, goals[0], caps))
        status = simplex.solve(min(self.seconds_left(), _EXACT_SECONDS))
        if status is not Status.OPTIMAL:
            return Flows(status)
        point = simplex.values()
        for goal in goals[1:]:
            simplex.keep_optimal()
            simplex.set_objective(goal.padded(model.width))
            if simplex.solve(min(self.seconds_left(), _EXACT_SECONDS)) is not Status.OPTIMAL:
                break
            point = simplex.values()
        return Flows(status, point, goals[0](point))

    def by_columns(
        self, model: Model, orders: Orders, goals: Sequence[Expression], caps: Sequence[Cap]
    ) -> Flows:
        relaxation = DantzigWolfe(model, orders, goals[0], caps, self.resources, self.seconds_left)
        if self.near is not None:
            relaxation.begin_at(self.near)
        relaxed = relaxation.solve(relaxation.lower, relaxation.upper)
        if relaxed is None:
            raise UnsolvedError
        point = settle_master(relaxation, goals, caps, self.strain, self.resources)
        return Flows(Status.FEASIBLE, point, relaxed.bound)

    def in_order(self, model: Model, goals: Sequence[Expression], caps: Sequence[Cap]) -> Flows:
        first = flows = self._least(model, goals[0], caps, has_ties=len(goals) > 1)
        held = list(caps)
        for earlier, goal in pairwise(goals):
            if flows.point is None:
                break
            held.append(Cap(earlier, earlier(flows.point)))
            found = Flows(Status.UNKNOWN)
            if flows.optimal_face:
                face, face_caps = flows.optimal_face
                found = self._least(face, goal, face_caps, goal is not goals[-1])
            if found.point is None:
                found = self._least(model, goal, held, goal is not goals[-1])
            if found.point is None:
                break
            flows = found
        return Flows(first.status, flows.point, first.bound)

    def _least(self, model: Model, goal: Expression, caps: Sequence[Cap], has_ties: bool) -> Flows:
        """Where the main solver's answer does not stand up, the other is asked, and then exact arithmetic."""
        strain, main = (
            self.strain,
            self.resources.linear_solver(model) if self.near is None else self.resources.main_solver,
        )
        room = 1e-9 if strain.is_easy else strain.noise / 2
        attempts = [
            (main, Manner.USUAL, 0.0),
            *[(main, Manner.USUAL, strain.noise / 2)] * bool(caps),
            (other_than(main), Manner.CAREFUL, room),
        ]
        words: dict[Solver, Flows] = {}
        for solver, manner, by in attempts:
            words[solver] = flows = self._ask(solver, manner, model, goal, loosened(caps, by), has_ties)
            if flows.status is Status.OPTIMAL:
                if solver is not main and not caps and strain.is_easy:
                    self.resources.note_replaced()
                return flows
        statuses = {flows.status for flows in words.values()}
        if statuses == {Status.INFEASIBLE} and not strain.is_beyond_solvers:
            return Flows(Status.INFEASIBLE)
        if len(model.matrix.row) <= _MOST_ENTRIES_TO_TRY_EXACTLY:
            flows = self.exactly(model, [goal], caps)
            if flows.status is not Status.UNKNOWN:
                return flows
        found = [flows for flows in words.values() if flows.point is not None]
        return max(found, key=lambda flows: flows.bound, default=Flows(Status.UNKNOWN))

    def _ask(
        self, solver: Solver, manner: Manner, model: Model, goal: Expression, caps: list[Cap], has_ties: bool
    ) -> Flows:
        """Where the numbers are not easy, it is `optimal` only if our own arithmetic bears the solver out."""
        scaled = ScaledModel(model, goal, caps)
        if scaled.is_contradictory:
            return Flows(Status.INFEASIBLE)
        if self.seconds_left() <= 0:
            return Flows(Status.UNKNOWN)
        program = scaled.program
        solve: Solve = solver.solve_linear
        if self.near is not None and len(program.lower) >= LARGE_PROGRAM:
            solve = partial(solve_from, scaled.gathered(self.near), solver)
        answer = solved(program, solve, SolveOptions(self.seconds_left(), manner))
        if answer.values is None or answer.duals is None:
            return Flows(answer.status)
        point, duals = scaled.point(answer.values), usable_duals(program, answer.duals)
        reduced, bound = program.objective - program.matrix.T @ duals, goal(point)
        if not self.strain.is_easy:
            safe = scaled.goal_unit * safe_bound(program, duals, reduced, program.lower, program.upper)
            is_least = not self.strain.is_wide or bound - safe <= self.strain.noise * goal.magnitude(point)
            if not (is_least and is_feasible(model, caps, point)):
                return Flows(Status.FEASIBLE, point, safe)
        face = _optimal_face(model, caps, scaled, point, duals, reduced) if has_ties else None
        return Flows(Status.OPTIMAL, point, bound, face)


def _optimal_face(
    model: Model, caps: list[Cap], scaled: ScaledModel, point: Floats, duals: Floats, reduced: Floats
) -> tuple[Model, list[Cap]]:
    """What has a price stays where it is. A cap on the goal would add a dense row, and lose digits."""
    is_free = np.zeros(model.width, bool)
    is_free[scaled.columns] = np.abs(reduced[:-1]) <= _LEAST_PRICE
    prices, matrix = np.append(duals, 0)[scaled.row_of], model.matrix
    row_prices, total = prices[: model.height], matrix.times(point, model.height)
    is_idle = np.bincount(matrix.row[is_free[matrix.column]], minlength=model.height) == 0
    is_open = model.row_lower < model.row_upper
    # A point may pass a limit by a solver's tolerance.
    total = np.clip(total, model.row_lower, opened_rows(model, point))
    face = replace(
        model.within(np.where(is_free, model.lower, point), np.where(is_free, model.upper, point)),
        row_lower=np.where(
            is_idle, -np.inf, np.where(is_open & (row_prices < -_LEAST_PRICE), total, model.row_lower)
        ),
        row_upper=np.where(
            is_idle, np.inf, np.where(is_open & (row_prices > _LEAST_PRICE), total, model.row_upper)
        ),
    )
    binding = [
        cap.expression
        for cap, price in zip(caps, prices[model.height :], strict=True)
        if price < -_LEAST_PRICE
    ]
    return face, [
        *(Cap(of, max(most, of(point))) for of, most in caps),
        *(Cap(of * -1, -of(point)) for of in binding),
    ]
