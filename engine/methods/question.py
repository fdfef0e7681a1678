"""What a method is given, and what it yields."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.model.model import Expression
from engine.model.precision import Resolution
from engine.search.optimizer import Optimizer
from engine.search.resources import Resources
from schemas.columns.fuzzy import Floats
from schemas.request.objectives import Objective

FIRST_SLOT = "plan"
"""Where a run's first plan goes, whatever the method."""


@dataclass(frozen=True)
class Question:
    """An optimizer, and the objectives as goals: with their signs set so that less is better."""

    optimizer: Optimizer
    objectives: list[Objective]
    goals: list[Expression]
    resolution: Resolution
    at_level: Callable[[float], "Question"]
    """The same question at another α."""
    reversed: Callable[[], "Question"]
    """The same question, with each objective turned the wrong way."""

    @property
    def resources(self) -> Resources:
        return self.optimizer.resources

    @property
    def offsets(self) -> Floats:
        """What each goal's scores leave out."""
        return np.array([goal.offset for goal in self.goals])

    def scores(self, values: Floats) -> Floats:
        return np.array([goal(values) for goal in self.goals])

    def scale_of(self, scores: Floats) -> "Scale":
        """From a row of scores for each of some points."""
        ideal, anti_ideal = scores.min(axis=0), scores.max(axis=0)
        return Scale(ideal, np.where(self.resolution.are_same(ideal, anti_ideal), ideal, anti_ideal))


class Offer(NamedTuple):
    """A point for publication. It takes the place of an earlier one in the same slot."""

    slot: str
    values: Floats
    gap: float | None
    levels: dict[str, Any] | None = None
    is_provisional: bool = False
    """It stands only as long as something is unproven."""


class Scale(NamedTuple):
    """The goals' best and worst values, against which satisfaction is measured."""

    ideal: Floats
    anti_ideal: Floats

    @property
    def ranges(self) -> Floats:
        return self.anti_ideal - self.ideal


Findings = Iterator[Offer | Scale]
