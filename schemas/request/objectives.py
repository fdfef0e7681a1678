"""What a request asks of its metrics."""

from dataclasses import dataclass
from typing import Any

from schemas.columns.faults import shown
from schemas.columns.kinds import BadValueError, Id, Text
from schemas.columns.reading import Reading, canonical
from schemas.problems.problem import RISKS


class Metric(Text):
    """A metric's id as first spelled, under `hedge` perhaps with a risk in front."""

    def read(self, value: Any, reading: Reading) -> str:
        names, name = reading.names["metric"], canonical(super().read(value, reading))
        risk, _, plain = name.partition("_")
        if name in names.numbers or risk not in RISKS or plain not in names.numbers:
            return str(names.spellings[Id("metric").read(value, reading)])
        if not reading.is_hedged:
            message = (
                f"There is no metric {shown(name)} without `hedge`, which plans for all scenarios at once."
            )
            raise BadValueError("unknown_id", message)
        return f"{risk}_{names.spellings[names.numbers[plain]]}"


@dataclass(frozen=True)
class Objective:
    metric: str
    sense: str = "min"
    weight: float = 1.0
    slack: float = 0.0

    @property
    def sign(self) -> int:
        """The factor that turns the metric into something to minimize."""
        return 1 if self.sense == "min" else -1


@dataclass(frozen=True)
class Limit:
    metric: str
    min: float | None = None
    max: float | None = None
