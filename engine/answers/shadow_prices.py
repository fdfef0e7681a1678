"""What one more unit of each binding limit is worth, with a plan's design held fixed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.model.model import Bounds, Cap, Model
from engine.model.precision import rounded_sum
from engine.model.translation import Translation
from engine.search.branching import loosened
from engine.search.budget import Budget
from engine.solvers.interface import Program, Status, WarmProgram
from schemas.columns.fuzzy import Floats, Ints
from schemas.request.objectives import Objective

# Re-solves are limited by their work and not by the clock, so that the same plan gets the same prices.
_MOST_RESOLVE_WORK = 2_000_000


class Shift(NamedTuple):
    """Adds to both bounds of some rows."""

    rows: Ints
    amounts: Floats


def shadow_prices(
    model: Model, values: Floats, objectives: list[Objective], standing: Sequence[Cap], budget: Budget
) -> list[dict[str, Any]] | None:
    """In the first objective, with the others no worse. None if they could not be found.

    Where a limit is met exactly by coincidence, its dual is what one unit less would cost, not what one more
    is worth. So a dual only nominates a limit, and the program is solved again with that one moved.
    """
    first, *others = [model.metrics[objective.metric] * objective.sign for objective in objectives]
    fixed = _at_its_levels(model, values).with_design(values)
    caps = [*standing, *(Cap(goal, goal(values)) for goal in others)]
    translation = Translation(fixed, first, loosened(caps, 1e-13))
    if not len(translation.program.row_lower):
        return []
    warm = budget.solver.warm(translation.program)
    if warm.solve(budget.left_to_finish) is not Status.OPTIMAL:
        return None
    objective = warm.objective()

    duals = np.append(warm.duals() / translation.row_unit, 0)[translation.row_of]
    nominees: dict[tuple[str, int], tuple[Shift, float, float]] = {}
    for bounds in model.bounds:
        if bounds.priced and not bounds.is_rule:
            steps = _steps(bounds, values)
            rates = (duals[bounds.rows] * steps).sum(axis=1)
            for at in np.flatnonzero(np.abs(rates) > 1e-9).tolist():
                rows = translation.row_of[bounds.rows[at]]
                shift = Shift(rows[rows >= 0], steps[at][rows >= 0] / translation.row_unit[rows[rows >= 0]])
                upkeep = (
                    0 if bounds.cost is None or first.name != "cost" else bounds.cost[at] * objectives[0].sign
                )
                nominees[bounds.pointer(at), int(bounds.period[at])] = shift, rates[at], upkeep

    ranked = sorted(nominees, key=lambda key: nominees[key][1])
    affordable = ranked[: max(3, _MOST_RESOLVE_WORK // (translation.program.matrix.nnz + 1000))]
    after = {key: _objective_after(nominees[key][0], warm, translation.program, budget) for key in affordable}
    prices = []
    for key, (_, rate, upkeep) in nominees.items():
        change = rate if (moved := after.get(key)) is None else moved - objective
        # The dual has more digits than a difference of two large sums, where both say the same.
        change = rate if abs(change - rate) <= 1e-11 * abs(objective) + 1e-7 * abs(rate) else change
        worth = -(change * translation.goal_unit + upkeep)
        if abs(change) > 1e-7 * abs(rate) and (worth := rounded_sum(worth, 1e4 * abs(worth))):
            prices.append({"pointer": key[0], "period": key[1], "metric": first.name, "worth": worth})
    return sorted(prices, key=lambda price: -price["worth"])


def _objective_after(shift: Shift, warm: WarmProgram, program: Program, budget: Budget) -> float | None:
    lower, upper = program.row_lower[shift.rows], program.row_upper[shift.rows]
    warm.set_row_bounds(shift.rows, lower + shift.amounts, upper + shift.amounts)
    objective = warm.objective() if warm.solve(budget.left_to_finish) is Status.OPTIMAL else None
    warm.set_row_bounds(shift.rows, lower, upper)
    return objective


def _steps(bounds: Bounds, values: Floats) -> Floats:
    """How far each of the rows moves when its number rises by one."""
    times = np.ones(len(bounds.source)) if bounds.times is None else np.round(values[bounds.times])
    return times[:, None] * (np.ones(bounds.rows.shape) if bounds.signs is None else bounds.signs)


def _at_its_levels(model: Model, values: Floats) -> Model:
    columns = list(model.levels.values())
    lower, upper = model.lower.copy(), model.upper.copy()
    lower[columns] = upper[columns] = values[columns]
    return model.within(lower, upper)
