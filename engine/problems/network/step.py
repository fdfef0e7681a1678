"""Finds the steps that build a network's model, and puts them in order."""

from collections.abc import Callable
from enum import IntEnum, auto
from importlib import import_module
from pkgutil import iter_modules

from engine.problems.network import steps
from engine.problems.network.network_builder import NetworkBuilder

Step = Callable[[NetworkBuilder], None]


class Phase(IntEnum):
    """A step may use all that earlier phases have made."""

    DESIGN = auto()
    """Which sites are open, and in what size."""
    GOODS = auto()
    """Quantities, and where they enter and leave."""
    RULES = auto()
    """What ties quantities together, or needs to know them all."""
    BALANCES = auto()


_phases: dict[Step, Phase] = {}


def step(phase: Phase) -> Callable[[Step], Step]:
    def register(function: Step) -> Step:
        _phases[function] = phase
        return function

    return register


def all_steps() -> list[Step]:
    """By phase, then by the file's name, then as written."""
    for module in iter_modules(steps.__path__):
        import_module(f"{steps.__name__}.{module.name}")
    return sorted(_phases, key=lambda function: (_phases[function], function.__module__))
