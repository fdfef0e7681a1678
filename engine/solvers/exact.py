"""The simplex method in rational arithmetic, for small programs whose numbers strain a solver.

It makes no rounding error of its own. The program's numbers have been rounded to doubles, though, so where it
is infeasible by no more than that explains, its bounds give way by as much: 0.1 + 0.2 fits into 0.3.
"""

import time
from itertools import count, pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from engine.solvers.interface import Program, Status
from schemas.columns.fuzzy import Floats, Ints

_ROUNDING = mpq(1, 2**51)
# From here on the least index is taken, which is slow but cannot cycle (Bland's rule).
_STEPS_BEFORE_BLAND = 300
_ZERO = mpq(0)

Line = dict[int, Any]


class ExactSimplex:
    """Variables are the columns and then the rows. Each basic one is kept as a sum of the others."""

    def __init__(self, program: Program) -> None:
        self._width, rows = len(program.lower), program.matrix.tocsr()
        self._least, self._most = program.lower.copy(), program.upper.copy()
        """The columns' bounds, before any has given way."""
        self._lower = _rationals(np.concatenate([program.lower, program.row_lower]))
        self._upper = _rationals(np.concatenate([program.upper, program.row_upper]))
        columns, entries = rows.indices.tolist(), _rationals(rows.data)
        self._tableau: dict[int, Line] = {
            self._width + row: {columns[at]: entries[at] for at in range(start, end) if entries[at]}
            for row, (start, end) in enumerate(pairwise(rows.indptr.tolist()))
        }
        self._values = [_ZERO] * len(self._lower)
        self._costs: Line = {}
        self._reduced: Line = {}
        self.set_objective(program.objective)

    def set_objective(self, objective: Floats) -> None:
        self._costs = {column: cost for column, cost in enumerate(_rationals(objective)) if cost}
        self._price()

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._least[columns], self._most[columns] = lower, upper
        for column, least, most in zip(columns.tolist(), _rationals(lower), _rationals(upper), strict=True):
            self._lower[column], self._upper[column] = least, most

    def keep_optimal(self) -> None:
        """Holds all that cannot move without loss, so that a next objective only breaks ties."""
        for variable in self._reduced:
            self._lower[variable] = self._upper[variable] = self._values[variable]

    def solve(self, seconds: float) -> Status:
        deadline = time.monotonic() + seconds
        has_dropped_costs = self._rest_on_bounds()
        status = self._dual_steps(deadline)
        if has_dropped_costs:
            self._price()
            return self._primal_steps(deadline) if status is Status.OPTIMAL else status
        return status

    def objective(self) -> float:
        return float(sum(cost * self._values[column] for column, cost in self._costs.items()))

    def values(self) -> Floats:
        return np.array(self._values[: self._width], float).clip(self._least, self._most)

    def reduced_costs(self) -> Floats:
        return np.array([float(self._reduced.get(column, 0)) for column in range(self._width)])

    def _price(self) -> None:
        self._reduced = {}
        for column, cost in self._costs.items():
            _add(self._reduced, self._tableau.get(column, {column: 1}), cost)

    def _rest_on_bounds(self) -> bool:
        """Each variable outside the basis takes its cheaper bound. Without one, its cost is set aside."""
        has_dropped = False
        for variable, (least, most) in enumerate(zip(self._lower, self._upper, strict=True)):
            if variable not in self._tableau:
                cost, value = self._reduced.get(variable, 0), self._values[variable]
                target = least if cost > 0 else most if cost < 0 else min(max(value, least), most)
                if isinstance(target, float):
                    del self._reduced[variable]
                    has_dropped, target = True, min(max(value, least), most)
                if target != value:
                    self._move(variable, target - value)
        return has_dropped

    def _dual_steps(self, deadline: float) -> Status:
        for step in count():
            is_careful = step > _STEPS_BEFORE_BLAND
            if (missed := self._missed_bound(is_careful)) is None:
                return Status.OPTIMAL
            if time.monotonic() > deadline:
                break
            leaving, shortfall = missed
            ratios = [
                (abs(self._reduced.get(variable, _ZERO) / rate), variable)
                for variable, rate in self._tableau[leaving].items()
                if self._can_move(variable, (rate > 0) == (shortfall > 0))
            ]
            if ratios:
                entering = min(ratios)[1]
                self._move(entering, shortfall / self._tableau[leaving][entering])
                self._pivot(leaving, entering)
            elif not self._give_way(leaving, shortfall):
                return Status.INFEASIBLE
        return Status.UNKNOWN

    def _missed_bound(self, takes_first: bool) -> tuple[int, Any] | None:
        values, lower, upper = self._values, self._lower, self._upper
        missed = [
            (basic, (lower if values[basic] < lower[basic] else upper)[basic] - values[basic])
            for basic in self._tableau
            if not lower[basic] <= values[basic] <= upper[basic]
        ]
        return min(missed, key=lambda miss: miss[0] if takes_first else -abs(miss[1]), default=None)

    def _give_way(self, basic: int, shortfall: Any) -> bool:
        """Widens the bounds that keep a basic variable from its own, if rounding explains the shortfall."""
        line, values = self._tableau[basic], self._values
        size = sum(abs(rate * values[other]) for other, rate in line.items())
        if abs(shortfall) > _ROUNDING * size:
            return False
        for other, rate in line.items():
            by = abs(values[other] * shortfall / size) if values[other] else 0
            if (rate > 0) == (shortfall > 0):
                self._upper[other] += by
            else:
                self._lower[other] -= by
        self._rest_on_bounds()
        return True

    def _primal_steps(self, deadline: float) -> Status:
        while time.monotonic() <= deadline:
            gaining = [
                variable for variable, cost in self._reduced.items() if self._can_move(variable, cost < 0)
            ]
            if not gaining:
                return Status.OPTIMAL
            entering = min(gaining)
            way = 1 if self._reduced[entering] < 0 else -1
            rates = {basic: way * line[entering] for basic, line in self._tableau.items() if entering in line}
            rooms = [
                (max((bound - self._values[variable]) / rate, _ZERO), variable)
                for variable, rate in (rates | {entering: way}).items()
                if not isinstance(bound := (self._upper if rate > 0 else self._lower)[variable], float)
            ]
            if not rooms:
                break
            room, leaving = min(rooms)
            self._move(entering, way * room)
            if leaving != entering:
                self._pivot(leaving, entering)
        return Status.UNKNOWN

    def _can_move(self, variable: int, upwards: bool) -> bool:
        value = self._values[variable]
        return bool(value < self._upper[variable] if upwards else value > self._lower[variable])

    def _move(self, variable: int, by: Any) -> None:
        self._values[variable] += by
        for basic, line in self._tableau.items():
            if variable in line:
                self._values[basic] += line[variable] * by

    def _pivot(self, leaving: int, entering: int) -> None:
        old = self._tableau.pop(leaving)
        factor = -1 / old.pop(entering)
        new = {variable: rate * factor for variable, rate in old.items()} | {leaving: -factor}
        for line in (*self._tableau.values(), self._reduced):
            if entering in line:
                _add(line, new, line.pop(entering))
        self._tableau[entering] = new


def _add(line: Line, other: Line, times: Any) -> None:
    for variable, rate in other.items():
        if total := line.get(variable, _ZERO) + times * rate:
            line[variable] = total
        else:
            del line[variable]


def _rationals(numbers: Floats) -> list[Any]:
    """Infinities stay floats."""
    return [mpq(number) if abs(number) < np.inf else number for number in numbers.tolist()]
