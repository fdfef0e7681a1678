"""What one more unit of each binding limit is worth, with a plan's design held fixed."""

import time
from typing import Any, NamedTuple

import numpy as np

from engine.answers.marginal_costs import demand_rows, order_prices, with_free_deliveries
from engine.model.model import Bounds, Cap, Expression, Model
from engine.model.orders import Orders, orders_of
from engine.model.precision import rounded_sum, significant
from engine.model.scaling import ScaledModel
from engine.search.fixed_integers import loosened
from engine.search.optimizer import Optimizer
from engine.search.relaxations.dantzig_wolfe import DantzigWolfe
from engine.search.resources import Clock, Resources
from engine.search.solving import crossover
from engine.solvers.interface import Solver, Status, UnsolvedError, WarmProgram
from engine.solvers.pair import other_than
from schemas.columns.fuzzy import Floats, Ints
from schemas.request.objectives import Objective

# Re-solves are limited by their work and not by the clock, so that the same plan gets the same prices.
_MOST_RESOLVE_WORK = 2_000_000
_HAIR = 1e-5


class _Nominee(NamedTuple):
    """A limit with a dual: the model's rows that move with it, and how far."""

    rows: Ints
    steps: Floats
    rate: float
    upkeep: float
    is_share: bool
    """One more of that is all of it, so only its rate makes sense."""


class Prices(NamedTuple):
    of_limits: list[dict[str, Any]]
    of_demands: list[float | None]
    """What one more unit of each adds to the first objective's metric."""


Nominees = dict[tuple[str, int], _Nominee]
"""By pointer and period."""


def shadow_prices(
    values: Floats, objectives: list[Objective], optimizer: Optimizer, cost_in_first: int
) -> Prices | None:
    """In the first objective, with the others no worse. None if they could not be found.

    `cost_in_first` is the factor with which `cost` stands in that objective's metric.

    Where a limit is met exactly by coincidence, its dual is what one unit less would cost, not what one more
    is worth. So a dual only nominates a limit, and the program is solved again with that one moved.
    """
    model, resources = optimizer.model, optimizer.resources
    first, *others = [model.metrics[objective.metric] * objective.sign for objective in objectives]
    fixed = _at_its_levels(model, values).with_design(values)
    caps = loosened([*optimizer.standing, *(Cap(goal, goal(values)) for goal in others)], 1e-13)
    demands = demand_rows(model)
    upkeep_sign = objectives[0].sign * cost_in_first
    try:
        if orders := orders_of(fixed):
            duals = _duals_of_master(fixed, orders, first, caps, values, resources)
            nominees = _nominees(model, values, duals, upkeep_sign)
            duals = order_prices(fixed, orders, first, caps, duals, values)
            changes = {key: nominee.rate for key, nominee in nominees.items()}
        else:
            program = _HeldProgram(
                ScaledModel(with_free_deliveries(fixed), first, caps),
                values,
                resources.main_solver,
                resources.clock,
            )
            nominees = _nominees(model, values, program.duals, upkeep_sign)
            changes = program.changes(nominees)
            # A guard only repeats what this very plan achieves, where that is the best for business.
            guards = model.height + np.arange(len(optimizer.standing) * bool(cost_in_first and not others))
            duals = program.duals_beyond(demands, guards)
    except UnsolvedError:
        return None
    prices = []
    for key, change in changes.items():
        worth = -(change + nominees[key].upkeep)
        if abs(change) > 1e-7 * abs(nominees[key].rate) and (worth := rounded_sum(worth, 1e4 * abs(worth))):
            prices.append({"pointer": key[0], "period": key[1], "metric": first.name, "worth": worth})
    return Prices(
        sorted(prices, key=lambda price: -price["worth"]), _listed(objectives[0].sign * duals[demands])
    )


def _listed(prices: Floats) -> list[float | None]:
    listed = (significant(np.nan_to_num(prices), 10) + 0.0).astype(object)
    listed[np.isnan(prices)] = None
    return list(listed)


def _nominees(model: Model, values: Floats, duals: Floats, upkeep_sign: int) -> Nominees:
    nominees = {}
    for bounds in model.bounds:
        if bounds.priced and not bounds.is_rule:
            steps = _steps(bounds, values)
            rates = (duals[bounds.rows] * steps).sum(axis=1)
            for at in np.flatnonzero(rates).tolist():
                upkeep = (
                    0
                    if bounds.cost is None
                    else bounds.cost[at] * upkeep_sign * (1 if bounds.per is None else bounds.per[at])
                )
                nominees[bounds.pointer(at), int(bounds.period[at])] = _Nominee(
                    bounds.rows[at], steps[at], rates[at], upkeep, bounds.share_of is not None
                )
    return nominees


def _duals_of_master(
    fixed: Model, orders: Orders, goal: Expression, caps: list[Cap], values: Floats, resources: Resources
) -> Floats:
    """At this size no solve again is affordable."""
    deadline = time.monotonic() + resources.clock.left_to_finish
    relaxation = DantzigWolfe(fixed, orders, goal, caps, resources, lambda: deadline - time.monotonic())
    relaxation.begin_at(values)
    if not (relaxed := relaxation.solve(relaxation.lower, relaxation.upper)) or relaxed.values is None:
        raise UnsolvedError
    return relaxation.row_prices()


class _HeldProgram:
    def __init__(self, scaled: ScaledModel, point: Floats, solver: Solver, clock: Clock) -> None:
        self._scaled, self._clock = scaled, clock
        self.duals = np.zeros(len(scaled.row_of))
        if len(scaled.program.row_lower):
            self._warm = self._solved(scaled.gathered(point), solver)
            self.duals, self._objective = self._duals(), self._warm.objective()

    def _duals(self) -> Floats:
        duals = self._warm.duals() / self._scaled.row_unit
        own: Floats = np.append(np.where(np.abs(duals) > 1e-9, duals, 0), 0)[self._scaled.row_of]
        return own * self._scaled.goal_unit

    def duals_beyond(self, equations: Ints, lifted: Ints) -> Floats:
        """With these rows a hair higher, a dual is the price of more and not of less. Call it last."""
        scaled, program = self._scaled, self._scaled.program
        rows, free = (own[own >= 0] for own in (scaled.row_of[equations], scaled.row_of[lifted]))
        if not len(rows):
            return self.duals
        higher = program.row_upper[rows] + _HAIR
        self._warm.set_row_bounds(rows, higher, higher)
        self._warm.set_row_bounds(free, np.full(len(free), -np.inf), np.full(len(free), np.inf))
        return self._duals() if self._warm.solve(self._clock.left_to_finish) is Status.OPTIMAL else self.duals

    def _solved(self, values: Floats, first: Solver) -> WarmProgram:
        program = self._scaled.program
        for solver in (first, other_than(first)):
            warm, status = crossover(program, values, solver, self._clock.left_to_finish)
            if status is Status.OPTIMAL:
                return warm
            if self._clock.must_finish:
                break
        raise UnsolvedError

    def changes(self, nominees: Nominees) -> dict[tuple[str, int], float]:
        """How the goal changes as each limit rises by one."""
        ranked = sorted(
            (key for key in nominees if not nominees[key].is_share), key=lambda key: nominees[key].rate
        )
        affordable = ranked[: max(3, _MOST_RESOLVE_WORK // (self._scaled.program.matrix.nnz + 1000))]
        rates = {key: nominee.rate for key, nominee in nominees.items()}
        return rates | {key: self._change(nominees[key]) for key in affordable if not self._clock.must_finish}

    def _change(self, nominee: _Nominee) -> float:
        scaled, warm = self._scaled, self._warm
        rows = scaled.row_of[nominee.rows]
        rows, amounts = rows[rows >= 0], nominee.steps[rows >= 0] / scaled.row_unit[rows[rows >= 0]]
        lower, upper = scaled.program.row_lower[rows], scaled.program.row_upper[rows]
        warm.set_row_bounds(rows, lower + amounts, upper + amounts)
        is_solved = warm.solve(self._clock.left_to_finish) is Status.OPTIMAL
        change = (warm.objective() - self._objective) * scaled.goal_unit if is_solved else nominee.rate
        warm.set_row_bounds(rows, lower, upper)
        # The dual has more digits than a difference of two large sums, where both say the same.
        noise = 1e-11 * abs(self._objective) * scaled.goal_unit + 1e-7 * abs(nominee.rate)
        return nominee.rate if abs(change - nominee.rate) <= noise else change


def _steps(bounds: Bounds, values: Floats) -> Floats:
    """How far each of the rows moves when its number rises by one."""
    return bounds.factors(values)[:, None] * (
        np.ones(bounds.rows.shape) if bounds.signs is None else bounds.signs
    )


def _at_its_levels(model: Model, values: Floats) -> Model:
    columns = list(model.levels.values())
    lower, upper = model.lower.copy(), model.upper.copy()
    lower[columns] = upper[columns] = values[columns]
    return model.within(lower, upper)
