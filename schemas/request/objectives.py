"""What a request asks of its metrics."""

from dataclasses import dataclass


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
