"""What a run's events add up to."""

from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any

from schemas.answers.events import Ended, Event, Kept, Published, Revised, Scaled, Superseded

Plan = tuple[Kept, dict[str, Any]]
"""A solution and its tables."""


class Record:
    def __init__(self, pass_on: Callable[[Event], None], earlier: Iterable[Plan] = ()) -> None:
        self._pass_on = pass_on
        self.plans: dict[int, Plan] = {plan[0].number: plan for plan in earlier}
        """Those that stand."""
        self.scale: tuple[Any, Any] = (None, None)
        self.ending: dict[str, Any] = {}

    def take(self, event: Event) -> None:
        match event:
            case Published(solution, tables, supersedes):
                self.plans[solution.number] = solution, tables
                self._drop(supersedes)
            case Revised(solution):
                self.plans[solution.number] = solution, self.plans[solution.number][1]
            case Superseded(numbers):
                self._drop(numbers)
            case Scaled(ideal, anti_ideal):
                self.scale = ideal, anti_ideal
            case Ended():
                self.ending = asdict(event)
        self._pass_on(event)

    def _drop(self, numbers: list[int]) -> None:
        for number in numbers:
            del self.plans[number]
