"""Hands a program to a solver, around the cases that solvers get wrong or refuse."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.solvers import cbc, clp
from engine.solvers.interface import Answer, Program, SolveOptions, Solver, Status, WarmProgram
from schemas.columns.fuzzy import Floats

Solve = Callable[[Program, SolveOptions], Answer]
LARGE_PROGRAM = 5000
"""From so many columns on, it pays to begin with those that a known point uses."""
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


def crossover(program: Program, near: Floats, solver: Solver, seconds: float) -> tuple[WarmProgram, Status]:
    """Solves a large linear program first on the columns that a point uses, and then on all.

    Presolve makes short work of the first. Only Clp goes on well from there.
    """
    deadline = time.monotonic() + seconds
    rest = np.flatnonzero((near <= program.lower) & (program.lower < program.upper))
    if solver is not cbc or len(near) < LARGE_PROGRAM:
        warm = solver.warm(program)
        return warm, warm.solve(seconds)
    upper = program.upper.copy()
    upper[rest] = program.lower[rest]
    warm = solver.warm(replace(program, upper=upper))
    if (status := warm.solve(seconds)) is not Status.UNKNOWN and isinstance(warm, clp.Warm):
        warm.raise_upper_bounds(rest, program.upper[rest])
        status = warm.solve(max(deadline - time.monotonic(), 0.01))
    return warm, status


def solve_from(near: Floats, solver: Solver, program: Program, options: SolveOptions) -> Answer:
    warm, status = crossover(program, near, solver, options.seconds)
    return (
        Answer(status, warm.values(), warm.objective(), warm.duals())
        if status is Status.OPTIMAL
        else Answer(status)
    )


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
