"""What each type of problem offers the rest of the engine."""

from typing import Any, Protocol

from engine.model.model import Expression, Model
from schemas.columns.faults import Fault
from schemas.columns.fuzzy import Floats

Tables = dict[str, Any]


class Formulation(Protocol):
    model: Model
    warnings: list[Fault]
    ties: list[Expression]
    """Goals that decide between plans that are equal in every objective."""

    def tables(self, values: Floats) -> Tables:
        """A point as a plan's tables, in the request's own ids."""

    def subject(self, where: str) -> str:
        """The row behind a pointer of the model's bounds, as a planner would name it."""

    def located(self, where: str) -> dict[str, str]:
        """Its `pointer` into the request, where a rate may stand for it, and any `scenario`."""

    def guesses(self, design: dict[str, Any]) -> list[Floats]:
        """An earlier design as values of columns, or NaN: the fullest reading of it first."""

    def growing(self, ray: Floats) -> list[str]:
        """What grows along a direction in which the model is unbounded."""
