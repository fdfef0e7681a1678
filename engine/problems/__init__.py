"""Turns each type of problem into a crisp model."""

from collections.abc import Callable

from engine.builder import Purpose
from engine.problems.formulation import Formulation
from engine.problems.linear import LinearFormulation
from engine.problems.network.formulation import NetworkFormulation
from schemas.linear import Linear
from schemas.network.network import Network

_FORMULATIONS: dict[type, Callable[..., Formulation]] = {
    Network: NetworkFormulation,
    Linear: LinearFormulation,
}


def formulate(purpose: Purpose) -> Formulation:
    problem = purpose.request.problem
    return _FORMULATIONS[type(problem)](problem, purpose)
