"""The relaxation of a model that is mostly order lines, by Dantzig and Wolfe's decomposition.

At given prices for goods and capacity, each order simply takes its cheapest option. What all orders of one
product and period then take is one column of a small master program, which holds the rest of the network.
Its duals are the next prices. So the master's size does not depend on the number of customers, and every
round gives a Lagrangian bound.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, hstack, vstack

from engine.model.model import Cap, Expression, Model
from engine.model.orders import Orders
from engine.model.precision import comfortable_unit
from engine.model.scaling import unscaled
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.relaxations.options import Options
from engine.search.resources import Resources
from engine.search.safe_bound import safe_bound, usable_duals
from engine.solvers.interface import Program, Status, UnsolvedError
from schemas.columns.fuzzy import Floats, Ints

# Until there are columns enough, a row may be missed at so many times the dearest unit's cost.
_PENALTIES = (10.0, 1e3, 1e6)
_MOST_TIES = 20_000


class DantzigWolfe(Relaxation):
    """Where sources are still to be chosen, orders ignore that, and only the bound is lifted for it."""

    def __init__(
        self,
        model: Model,
        orders: Orders,
        goal: Expression,
        caps: Sequence[Cap],
        resources: Resources,
        seconds_left: Callable[[], float],
    ) -> None:
        self.seconds_left, self._model, self._constant = seconds_left, model, goal.constant
        self._orders = orders
        self.precision = max(resources.gap / 100, 1e-11)
        """The fraction by which the bound may lie below the relaxation's optimum."""
        self._options = options = Options(model, orders)
        self._columns = columns = orders.other_columns
        self._rest = rest = model.part(columns, orders.other_rows)
        own_caps = [Cap(cap.expression.at(columns, model.width), cap.most) for cap in caps]
        program = unscaled(rest, goal.at(columns, model.width), own_caps)

        self._unit = unit = float(model.unit[options.column[0]])
        costs, capped = options.worth(goal), [options.worth(cap.expression) for cap in caps]
        self._goal_unit = _unit_of(np.append(costs * unit, program.objective * rest.unit), unit)
        self._row_unit = np.append(np.full(rest.height, unit), [_unit_of(row * unit, unit) for row in capped])
        self._costs = costs * unit / self._goal_unit
        usage = hstack([options.usage, *(csr_array(row[:, None]) for row in capped)], "csr")
        self._usage = csr_array(usage @ diags_array(unit / self._row_unit))
        """A row for each option."""
        self._totals = np.bincount(options.group, options.quantity) / unit
        self._load(program, resources)

        self.whole = np.flatnonzero(rest.choices)
        self.labels = rest.labels.at(self.whole)
        self.lower, self.upper = rest.lower[self.whole], rest.upper[self.whole]
        self.weights = np.abs(program.objective[self.whole])
        self._rounds: list[tuple[Ints, Ints]] = []
        """For each round, the groups that got a column, and the option that each order took."""
        self._prices = np.zeros(len(self._row_unit))
        self._add_columns(options.cheapest(self._costs)[1], np.arange(len(self._totals)))

    def _load(self, program: Program, resources: Resources) -> None:
        unit, groups = self._rest.unit, len(self._totals)
        matrix = diags_array(1 / self._row_unit) @ program.matrix @ diags_array(unit)
        touched = eye_array(len(self._row_unit), format="csc")[:, np.unique(self._usage.indices)]
        count = 2 * touched.shape[1]
        self._misses = len(unit) + np.arange(count)
        objective = program.objective * unit / self._goal_unit
        self._dearest = (
            max(np.abs(self._costs).max(), np.abs(objective[~program.integer]).max(initial=0)) or 1.0
        )
        self._objective = np.append(objective, np.full(count, _PENALTIES[0] * self._dearest))
        self._penalties = list(_PENALTIES[1:])
        master = Program(
            self._objective,
            np.append(program.lower / unit, np.zeros(count)),
            np.append(program.upper / unit, np.full(count, np.inf)),
            np.zeros(len(self._objective), bool),
            vstack([hstack([matrix, touched, -touched]), csc_array((groups, len(self._objective)))], "csc"),
            np.append(program.row_lower / self._row_unit, self._totals),
            np.append(program.row_upper / self._row_unit, self._totals),
            np.full(len(self._objective), np.inf),
        )
        self._network = Program(
            objective,
            program.lower / unit,
            program.upper / unit,
            program.integer,
            csc_array(matrix),
            program.row_lower / self._row_unit,
            program.row_upper / self._row_unit,
            program.implied_upper / unit,
        )
        self._master = resources.main_solver.warm(master)

    def begin_at(self, point: Floats) -> None:
        """Adds the columns of a point that is near the optimum."""
        self._add_columns(
            self._options.cheapest(-point[self._options.column])[1], np.arange(len(self._totals))
        )

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        master, options, bound = self._master, self._options, -np.inf
        master.set_bounds(self.whole, lower, upper)
        while (seconds := self.seconds_left()) > 0 and (
            status := master.solve(seconds)
        ) is not Status.UNKNOWN:
            if status is Status.INFEASIBLE:
                return None
            self._prices, group_prices = np.split(master.duals(), [len(self._row_unit)])
            self._prices = usable_duals(self._network, self._prices)
            reduced = self._costs - self._usage @ self._prices
            least, taken = options.cheapest(reduced)
            gains = (
                np.bincount(options.group, least * options.quantity) / self._unit
                - group_prices * self._totals
            )
            objective = master.objective()
            bound = max(bound, objective + np.minimum(gains, 0).sum())
            improving = np.flatnonzero(gains < -2e-7 * self._totals)
            is_close = objective - bound <= self.precision * abs(objective) or not len(improving)
            # Columns that are not yet the best still make a plan.
            is_close |= (
                self.seconds_left() < 3 * (seconds - self.seconds_left()) and not self._is_missing_rows()
            )
            if not is_close and self._in_goal_units(bound) < cutoff:
                self._add_columns(taken, improving)
            elif not (is_close and self._raise_penalty()):
                lift = options.cost_of_one_source(reduced, least, 1e3 * self._dearest) / self._unit
                values = master.values()
                bound = (
                    self._lagrangian_bound(lower, upper) + float(least @ options.quantity) / self._unit + lift
                )
                choices = np.clip(values[self.whole], lower, upper)
                is_point = is_close and not options.has_open_sources and not self._is_missing_rows()
                return Relaxed(
                    self._in_goal_units(bound), choices, np.zeros(len(choices)), values if is_point else None
                )
        raise UnsolvedError

    def _lagrangian_bound(self, lower: Floats, upper: Floats) -> float:
        """What all but the orders add at the present prices, by our own arithmetic."""
        program = self._network
        least, most = program.lower.copy(), program.upper.copy()
        least[self.whole], most[self.whole] = lower, upper
        reduced = program.objective - program.matrix.T @ self._prices
        # The solver keeps reduced costs to about this, and a stock without a maximum would multiply the rest.
        reduced[(np.abs(reduced) < 1e-9) & np.isinf(np.minimum(most, program.implied_upper))] = 0
        return safe_bound(program, self._prices, reduced, least, most)

    def _in_goal_units(self, objective: float) -> float:
        return objective * self._goal_unit + self._constant

    def _is_missing_rows(self) -> bool:
        return bool(self._master.values()[self._misses].max(initial=0) > 1e-7)

    def _raise_penalty(self) -> bool:
        if is_raised := bool(self._penalties and self._is_missing_rows()):
            self._objective[self._misses] = self._penalties.pop(0) * self._dearest
            self._master.set_objective(self._objective)
        return is_raised

    def _add_columns(self, taken: Ints, groups: Ints) -> None:
        options, count = self._options, len(self._totals)
        shares = csr_array((options.share, taken, options.group_starts), (count, len(self._costs)))[groups]
        columns = hstack([shares @ self._usage, eye_array(count, format="csr")[groups]], "csr").T
        self._master.add_columns(
            columns, shares @ self._costs, np.zeros(len(groups)), np.full(len(groups), np.inf)
        )
        self._rounds.append((groups, taken.astype(np.int32)))

    def last_point(self) -> Floats:
        """Of the last solve. Raises UnsolvedError if that left a row unmet."""
        if self._is_missing_rows():
            raise UnsolvedError
        options, values = self._options, self._master.values()
        amounts, start = np.zeros(len(self._costs)), len(self._objective)
        for groups, taken in self._rounds:
            weights = np.zeros(len(self._totals))
            weights[groups] = values[start : start + len(groups)].clip(min=0) * self._unit
            start += len(groups)
            if weights.any():
                amounts[taken] += weights[options.group] * options.share
        point = options.point(amounts)
        rest = values[: len(self._columns)] * self._rest.unit
        point[self._columns] = np.clip(
            np.where(self._rest.integer, np.round(rest), rest), self._rest.lower, self._rest.upper
        )
        return point

    def narrowed(self, point: Floats) -> Model:
        """The model under the point's design, with each order held unless another option is as good."""
        options, reduced = self._options, self._costs - self._usage @ self._prices
        is_open = point[options.column] > 0
        is_tied = ~is_open & (reduced - options.cheapest(reduced)[0][options.order] <= 1e-7)
        is_open |= is_tied & (is_tied.sum() <= _MOST_TIES)
        return options.holding(self._model.with_design(point), is_open)

    def row_prices(self) -> Floats:
        """Of the model's rows and then the caps, at the last solve."""
        prices, height = np.zeros(self._model.height), self._rest.height
        own = self._prices * self._goal_unit / self._row_unit
        prices[self._orders.other_rows] = own[:height]
        return np.append(prices, own[height:])


def _unit_of(numbers: Floats, natural: float) -> float:
    sizes = np.abs(numbers[numbers != 0])
    return float(comfortable_unit(sizes.min(initial=np.inf), sizes.max(initial=0), natural))
