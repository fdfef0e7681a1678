"""What the checks of every type of problem share: comparisons, and the account of each metric."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from schemas.columns.fuzzy import Floats, is_fuzzy, negated, rank
from schemas.request.request import Request, Run

TOLERANCE = 1e-7


class WrongPlanError(Exception):
    """A plan breaks a rule of its request."""


class Audit:
    """The examination of one plan. `least_amount` is the size below which a difference is rounding."""

    def __init__(self, request: Request, run: Run, plan: dict[str, Any], least_amount: float) -> None:
        self.request = request
        self.run = run
        self.plan = plan
        self.least_amount = least_amount
        self.by_table: dict[str, dict[str, float]] = {m: defaultdict(float) for m in request.problem.metrics}
        self.trapezoids = {metric: np.zeros(4) for metric in request.problem.metrics}
        self.magnitudes = dict.fromkeys(request.problem.metrics, 0.0)
        self._levels = {row["pointer"]: row["level"] for row in (plan.get("levels") or {}).get("rows", ())}

    def level(self, table: str, row: int) -> float:
        """The level of a flexible row, which `two_phase` may have raised."""
        problem = self.request.problem
        floor = self.run.level_of(problem.id("row", problem[table]["id"][row]))
        level: float = self._levels.get(problem[table].pointer(row), floor)
        self.require(floor - 1e-9 <= level <= 1, lambda: f"{table} {row} is at the level {level}")
        return level

    def require(self, holds: Any, what: Callable[[], str]) -> None:
        if not holds:
            raise WrongPlanError(what())

    def at_most(self, value: Any, most: Any, what: str, size: Any = 0.0, rows: Any = None) -> None:
        """For numbers or arrays. A `most` of NaN is none."""
        value, most = np.atleast_1d(value, most)
        allowed = TOLERANCE * (np.maximum(np.maximum(np.abs(value), np.abs(most)), size) + self.least_amount)
        value, most, broken = np.broadcast_arrays(value, most, (value > most + allowed) | np.isnan(value))
        if broken.any():
            at = int(broken.argmax())
            place = f" (row {rows[at]})" if rows is not None else ""
            raise WrongPlanError(f"{what}{place}: {value.flat[at]:.12g} exceeds {most.flat[at]:.12g}")

    def equal(self, one: Any, other: Any, what: str, size: Any = 0.0, rows: Any = None) -> None:
        self.at_most(one, other, what, size, rows)
        self.at_most(other, one, what, size, rows)

    def book(self, metric: str, table: str, coefficients: Floats, quantities: Any) -> None:
        self._add(metric, table, coefficients, quantities)

    def _add(self, metric: str, table: str, coefficients: Floats, quantities: Any) -> Floats:
        """Adds quantities at their trapezoids to a metric, and gives what each adds."""
        coefficients = np.nan_to_num(coefficients).reshape(-1, 4)
        quantities = np.broadcast_to(np.asarray(quantities, float), len(coefficients))
        terms: Floats = rank(coefficients, self.request.uncertainty.ranking) * quantities
        if terms.any():
            self.by_table[metric][table] += float(terms.sum())
            self.magnitudes[metric] += float(np.abs(terms).sum())
        signed = np.where((quantities < 0)[:, None], negated(coefficients), coefficients)
        self.trapezoids[metric] += np.abs(quantities) @ signed
        return terms

    def total(self, metric: str) -> float:
        return sum(self.by_table[metric].values(), 0.0)

    def has_spread(self, metric: str) -> bool:
        trapezoid = self.trapezoids[metric]
        return bool(trapezoid[0] < trapezoid[3] or is_fuzzy(self.request.problem.coefficients(metric)).any())
