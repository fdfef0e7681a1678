"""Tells an unbounded goal from an infeasible one, which solvers mix up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.scaling import ScaledModel, unscaled
from engine.model.strain import Strain
from engine.search.resources import Resources
from engine.search.solving import solved
from engine.solvers.exact import ExactSimplex
from engine.solvers.interface import Program, SolveOptions, Status
from schemas.columns.fuzzy import Floats


class UnboundedError(Exception):
    def __init__(self, goal: Expression, ray: Floats) -> None:
        self.goal = goal
        self.ray = ray


def improving_ray(
    model: Model, goal: Expression, caps: Sequence[Cap], strain: Strain, resources: Resources
) -> Floats | None:
    """A direction in which the goal falls without end."""
    if np.isfinite(model.least(goal)):
        return None
    seconds = resources.clock.left_to_finish
    if strain.is_exact:
        simplex = ExactSimplex(_cone(unscaled(model, goal, caps)))
        if simplex.solve(seconds) is Status.OPTIMAL:
            direction = simplex.values()
            return direction if simplex.objective() < -strain.noise * goal.magnitude(direction) else None
    scaled = ScaledModel(model, goal, caps)
    program = scaled.program
    ray = solved(_cone(program), resources.main_solver.solve_linear, SolveOptions(seconds)).values
    if ray is None or np.abs(ray).max() < 0.5:
        return None
    ray[np.abs(ray) < 1e-12] = 0
    is_improving = program.objective @ ray < -1e-9 * np.abs(program.objective) @ np.abs(ray)
    return scaled.spread(ray) if is_improving else None


def _cone(program: Program) -> Program:
    return replace(
        program,
        lower=np.where(np.isfinite(program.lower), 0.0, -1.0),
        upper=np.where(np.isfinite(program.upper), 0.0, 1.0),
        integer=np.zeros_like(program.integer),
        row_lower=np.where(np.isfinite(program.row_lower), 0, -np.inf),
        row_upper=np.where(np.isfinite(program.row_upper), 0, np.inf),
    )
