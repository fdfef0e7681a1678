"""Two phases for flexible rows (Shakouri, Nasseri and Paydar): the optimum, then the most satisfying plan.

In the second, each flexible row gets its own level, and the objective may worsen by (1 − its level) times its
tolerance. The sum of all levels is maximized, and then the objective is optimized.
"""

from typing import Any

import numpy as np

from engine.methods.question import FIRST_SLOT, Findings, Offer, Question
from engine.model.dust import cleaned
from engine.model.model import Cap, Expression, Model
from engine.model.precision import without_dust
from schemas.columns.fuzzy import Floats
from schemas.request.methods import TwoPhase


def two_phase(question: Question, options: TwoPhase) -> Findings:
    optimizer, model, (goal,) = question.optimizer, question.optimizer.model, question.goals
    first = optimizer.minimize_once([goal], goals_left=2, slot=FIRST_SLOT)
    if first.values is None:
        return
    start = np.append(first.values, 1.0)
    yield first_phase(model, first.values, first.gap)

    columns = list(model.levels.values())
    upper = model.upper.copy()
    upper[columns] = 1
    flexible = optimizer.on(model.within(model.lower, upper).with_columns([0.0], [1.0]))
    flexible.remember(start)
    tolerance = options.objective_tolerance
    within_tolerance = Cap(goal + Expression.total([model.width]) * tolerance, goal(first.values) + tolerance)
    dissatisfaction = (Expression.total([*columns, model.width]) * -1).named("negated sum of levels")
    second = flexible.minimize([dissatisfaction, goal], [within_tolerance])
    if second.values is not None:
        yield Offer("second", second.values[:-1], second.gap, _levels(model, second.values))


def first_phase(model: Model, values: Floats, gap: float | None) -> Offer:
    return Offer("first", values, gap, _levels(model, np.append(values, 1.0)))


def _levels(model: Model, values: Floats) -> dict[str, Any]:
    levels = np.clip(np.append(cleaned(values, model), without_dust(values[-1:])), 0, 1)
    return {
        "objective": float(levels[-1]),
        "rows": [
            {"pointer": pointer, "level": float(levels[column])} for pointer, column in model.levels.items()
        ],
    }
