"""What a method is given, and what it yields."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.model.model import Expression
from engine.search.search import Search
from schemas.columns.fuzzy import Floats
from schemas.request.objectives import Objective

FIRST_SLOT = "plan"
"""Where a run's first plan goes, whatever the method."""


@dataclass(frozen=True)
class Task:
    """A search, and the objectives as goals: with their signs set so that less is better."""

    search: Search
    objectives: list[Objective]
    goals: list[Expression]
    at_level: Callable[[float], "Task"]
    """The same task at another α."""
    reversed: Callable[[], "Task"]
    """The same task, with each objective turned the wrong way."""
    warn: Callable[[str, str, str], None]

    def scores(self, values: Floats) -> Floats:
        return np.array([goal(values) for goal in self.goals])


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


Findings = Iterator[Offer | Scale]
