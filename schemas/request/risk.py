"""What a request asks about risk: a stress test of its plans, or one design for all its scenarios."""

from dataclasses import dataclass
from typing import Any

from marshmallow import post_load

from schemas.columns.fields import Section, Value
from schemas.columns.kinds import LEVEL, Choice, Number

MOST_SAMPLES = 10_000


@dataclass(frozen=True)
class StressTest:
    samples: int = 200
    seed: int = 0
    correlation: float = 0.0
    plans: str = "recommended"


@dataclass(frozen=True)
class Hedge:
    tail: float = 0.1


class StressTestSchema(Section):
    samples = Value(
        Number(least=1, most=MOST_SAMPLES, whole=True),
        "How often the fuzzy numbers are drawn.",
        load_default=StressTest.samples,
    )
    seed = Value(
        Number(least=0, whole=True), "The same seed gives the same samples.", load_default=StressTest.seed
    )
    correlation = Value(
        LEVEL, "Between any two demands, in a Gaussian copula.", load_default=StressTest.correlation
    )
    plans = Value(Choice(("recommended", "all")), "Of each run.", load_default=StressTest.plans)

    @post_load
    def _as_record(self, data: dict[str, Any], **kwargs: Any) -> StressTest:
        return StressTest(int(data["samples"]), int(data["seed"]), data["correlation"], data["plans"])


class HedgeSchema(Section):
    tail = Value(
        Number(positive=True, most=1),
        "`tail_<metric>` is the mean over this worst part of the probability.",
        load_default=Hedge.tail,
    )

    @post_load
    def _as_record(self, data: dict[str, Any], **kwargs: Any) -> Hedge:
        return Hedge(**data)
