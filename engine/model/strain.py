"""How hard a model's numbers are on a solver, which works to about seven digits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.model.model import Entries, Expression, Model
from engine.model.precision import SAME, Resolution
from engine.model.scaling import flattened
from engine.model.tightening import row_steps, step_of
from schemas.columns.fuzzy import Floats

# A switch that is a millionth open must not carry a whole order.
_EASY_RATIO = 1e5
# Beyond this, two solvers have been seen to make the same mistake.
_WIDEST_RATIO = 1e9
# From here on, one unit can decide whether a limit is kept, and a solver does not see it.
_LARGE = 1e6
# Solvers bear far wider ranges in an objective than in a row.
_OBJECTIVE_LEEWAY = 1e4
# Exact arithmetic takes ten to fifty times as long. Wide ratios need it more than large numbers do.
_MOST_EXACT_ENTRIES = 1500
_MOST_EXACT_ENTRIES_IF_ONLY_LARGE = 300


@dataclass(frozen=True)
class Strain:
    ratio: float = 1.0
    """Of the two numbers that lie farthest apart, and that must both count."""
    rows: tuple[int, ...] = ()
    """The rows that hold them, or else the metric."""
    metric: str = ""
    has_large_numbers: bool = False
    is_exact: bool = False
    """The model is not easy, and small enough for rational arithmetic."""

    @property
    def is_wide(self) -> bool:
        return self.ratio > _EASY_RATIO

    @property
    def is_easy(self) -> bool:
        return not (self.is_wide or self.has_large_numbers)

    @property
    def is_beyond_solvers(self) -> bool:
        return self.ratio > _WIDEST_RATIO

    @property
    def noise(self) -> float:
        """Two values of a goal are the same if they differ by less than this fraction."""
        return 1e-15 if self.is_exact else SAME

    def resolution(self, model: Model, goals: Sequence[Expression]) -> Resolution:
        """Plans are told to thirteen digits, and whole numbers in full."""
        otherwise = 0.25 if self.is_exact else np.inf
        widest = np.array([step_of(goal, model) / 1000 or otherwise for goal in goals])
        return Resolution(max(self.noise, 3e-13), widest)


def strain_of(model: Model, goals: Sequence[Expression], gap: float) -> Strain:
    """With more than one goal, each may become a row."""
    matrix, lower, upper = flattened(model, ())
    matrix = matrix.where(((model.lower < model.upper) | ~model.integer)[matrix.column])
    matrix = matrix._replace(value=np.abs(matrix.value))
    amounts = _Amounts(model, matrix, lower, upper)
    whole_ratios = _whole_ratios(model, matrix, amounts.rate)
    found = [
        (amounts.ratio, amounts.extreme_rows, ""),
        (whole_ratios.max(initial=1), tuple(np.argsort(whole_ratios)[-1:].tolist()), ""),
    ]
    is_large = amounts.has_large_numbers
    for goal in goals:
        ratio, size = _measure(goal, model, amounts, gap, is_capped=len(goals) > 1)
        found.append((ratio, (), goal.name))
        is_large |= size >= _LARGE
    ratio, rows, metric = max(found)
    most = _MOST_EXACT_ENTRIES if ratio > _EASY_RATIO else _MOST_EXACT_ENTRIES_IF_ONLY_LARGE * is_large
    is_exact = 0 < len(model.matrix.row) + len(model.gates.row) <= most
    return Strain(float(ratio), rows, metric, is_large, is_exact)


class _Amounts:
    """The quantities that rows ask of the continuous columns, or let them have."""

    def __init__(self, model: Model, matrix: Entries, lower: Floats, upper: Floats) -> None:
        is_whole = model.integer[matrix.column]
        continuous = matrix.where(~is_whole)
        self.rate = rate = _greatest(continuous, model.height)
        """Each row's largest coefficient on a continuous column."""
        switched = _greatest(matrix.where(is_whole), model.height)
        needed = np.maximum(np.maximum(lower, -upper), switched)
        allowed = np.where(np.isfinite(upper), upper, np.where(np.isfinite(lower), -lower, 0)).clip(min=0)
        per_unit = np.divide(1, rate, out=np.zeros(len(rate)), where=rate > 0)
        needs, room = needed * per_unit, allowed * per_unit
        smallest = np.minimum(np.where(needs > 0, needs, np.inf), np.where(room > 0, room, np.inf))
        self.largest = float(needs.max(initial=0)) or float(room.max(initial=0)) or 1.0
        self.finest = min(float(smallest.min(initial=np.inf)), self.largest)
        # A recipe multiplies what is asked for.
        balances = continuous.where((lower == upper)[continuous.row])
        factor = (rate[balances.row] / balances.value).max(initial=1)
        self.ratio = self.largest / self.finest * float(factor)
        self.extreme_rows = (int(smallest.argmin()), int(needs.argmax())) if len(needs) else ()
        # A maximum that is typed for "unlimited" never binds.
        binding = np.where(allowed <= 1e3 * (self.largest * rate + switched), allowed, 0)
        self.has_large_numbers = bool((np.maximum(needed, binding)[rate > 0] >= _LARGE).any())


def _whole_ratios(model: Model, matrix: Entries, rate: Floats) -> Floats:
    """For each row of whole-number columns alone, its largest coefficient in steps."""
    matrix = matrix.where((rate == 0)[matrix.row])
    finest = np.ones(model.height)
    np.minimum.at(finest, matrix.row, matrix.value)
    steps = row_steps(matrix, model.integer, model.height)
    return _greatest(matrix, model.height) / np.where(steps > 0, steps, finest)


def _measure(
    goal: Expression, model: Model, amounts: _Amounts, gap: float, is_capped: bool
) -> tuple[float, float]:
    """A goal's ratio and size, on the scale of a row's."""
    used = np.flatnonzero(goal.coefficients)
    if not len(used):
        return 1.0, 0.0
    sizes, is_whole = np.abs(goal.coefficients[used]), model.integer[used]
    largest = float((sizes * np.where(is_whole, 1, model.implied_upper[used].clip(0, amounts.largest))).max())
    finest = float((sizes * np.where(is_whole, 1, amounts.finest)).min())
    if step := step_of(goal, model):
        # Where a gap is allowed, the last step does not count.
        ratio = largest / (step if gap * largest < step else finest)
        return (ratio, largest) if is_capped else (ratio / 100, largest / 100)
    return largest / finest / _OBJECTIVE_LEEWAY, largest / (10 if is_capped else 100)


def _greatest(matrix: Entries, height: int) -> Floats:
    greatest = np.zeros(height)
    np.maximum.at(greatest, matrix.row, matrix.value)
    return greatest
