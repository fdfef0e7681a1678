"""The relaxation in exact arithmetic, on the model's own numbers."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.model.model import Cap, Expression, Model
from engine.model.scaling import unscaled
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.solvers.exact import ExactSimplex
from engine.solvers.interface import Status, UnsolvedError
from schemas.columns.fuzzy import Floats


class RationalRelaxation(Relaxation):
    def __init__(
        self, model: Model, goal: Expression, caps: Sequence[Cap], seconds_left: Callable[[], float]
    ) -> None:
        self.seconds_left = seconds_left
        self._constant = goal.constant
        # What a gate needs was worked out in doubles, and must not come out a hair too small.
        fraction, exponent = np.frexp(model.gates.needed * (1 + 1e-9))
        needed = np.minimum(np.ldexp(np.ceil(fraction * 256), exponent - 8), model.gates.capacity)
        program = unscaled(replace(model, gates=model.gates._replace(needed=needed)), goal, caps)
        self._simplex, self._choices = ExactSimplex(program), np.flatnonzero(model.choices)
        self.lower, self.upper = model.lower[self._choices], model.upper[self._choices]
        self.weights = np.abs(program.objective[self._choices])

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        simplex, choices = self._simplex, self._choices
        simplex.set_bounds(choices, lower, upper)
        status = simplex.solve(self.seconds_left())
        if status is Status.UNKNOWN:
            raise UnsolvedError
        if status is Status.INFEASIBLE:
            return None
        values = simplex.values()
        return Relaxed(
            simplex.objective() + self._constant, values[choices], simplex.reduced_costs()[choices], values
        )
