"""Hands a program to a solver, around the cases that solvers get wrong or refuse."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.solvers.interface import Answer, Program, SolveOptions, Status

Solve = Callable[[Program, SolveOptions], Answer]
_VAST = 2.0**27


def solved(program: Program, solve: Solve, options: SolveOptions) -> Answer:
    if not len(program.row_lower):
        return _at_the_bounds(program)
    answer = _without_vast_bounds(program, solve, options) or solve(program, options)
    if answer.values is None:
        return answer
    if not np.isfinite(answer.values).all():
        return Answer(Status.UNKNOWN)
    return replace(answer, values=np.clip(answer.values, program.lower, program.upper))


def _without_vast_bounds(program: Program, solve: Solve, options: SolveOptions) -> Answer | None:
    """A maximum typed as 1e12 for "unlimited" makes CBC call a feasible program infeasible."""
    names = {"lower": -1, "upper": 1, "row_lower": -1, "row_upper": 1}
    bounds = {name: sign * getattr(program, name) for name, sign in names.items()}
    vast = {name: (bound > _VAST) & np.isfinite(bound) for name, bound in bounds.items()}
    vast["upper"][-1] = vast["lower"][-1] = False
    if not any(found.any() for found in vast.values()):
        return None
    relaxed = {name: sign * np.where(vast[name], np.inf, bounds[name]) for name, sign in names.items()}
    # What it reports on the way may not hold, as that program can be unbounded.
    answer = solve(replace(program, **relaxed), replace(options, on_bound=lambda bound: None))
    if answer.values is None:
        return None
    activity = program.matrix @ answer.values
    reached = {name: sign * (activity if "row" in name else answer.values) for name, sign in names.items()}
    return answer if all((reached[name][vast[name]] <= _VAST).all() for name in names) else None


def _at_the_bounds(program: Program) -> Answer:
    idle = np.clip(0, program.lower, program.upper)
    values = np.where(
        program.objective > 0, program.lower, np.where(program.objective < 0, program.upper, idle)
    )
    return Answer(Status.OPTIMAL, values, float(program.objective @ values), np.zeros(0))
