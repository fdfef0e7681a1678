"""Turns each type of problem into a crisp model."""

from collections.abc import Callable

from engine.model.builder import Purpose
from engine.problems.formulation import Formulation
from engine.problems.hedged.formulation import HedgedFormulation
from engine.problems.linear import LinearFormulation
from engine.problems.network.formulation import NetworkFormulation
from schemas.problems.linear import Linear
from schemas.problems.network.hedged import Hedged
from schemas.problems.network.network import Network

_FORMULATIONS: dict[type, Callable[..., Formulation]] = {
    Network: NetworkFormulation,
    Hedged: HedgedFormulation,
    Linear: LinearFormulation,
}


def formulate(purpose: Purpose) -> Formulation:
    problem = purpose.request.problem
    return _FORMULATIONS[type(problem)](problem, purpose)
