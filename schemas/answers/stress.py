"""What a stress test says of a plan."""

from itertools import pairwise
from typing import Any

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, many, number, one, text, whole_number

Json = dict[str, Any]
WAYS = ("as_planned", "replanned")


def _interval() -> fields.List[Any]:
    note = "The least and the most that it may truly be, with 95% confidence."
    return fields.List(fields.Float(), required=True, metadata={"description": note})


class PercentilesSchema(Schema):
    p05 = number()
    p50 = number()
    p95 = number()


class FillRateSchema(Schema):
    mean = number()
    mean_interval = _interval()
    p05 = number("Only one sample in twenty has less.")


class BottleneckSchema(Schema):
    limit = text("In words.")
    pointer = text()
    period = text(null=True)
    share = number("Of all samples, those in which it holds deliveries back.")
    share_interval = _interval()


class ServiceUnderStressSchema(Schema):
    served = number("The share of samples in which all demand is met.")
    served_interval = _interval()
    fill_rate = one(FillRateSchema, "The share of a sample's demand that is met.")
    bottlenecks = many(BottleneckSchema, "Up to ten, the most frequent first.")


class StressSchema(Schema):
    samples = whole_number("How many were done.")
    metrics = by_name(
        "The plan's quantities, at the drawn coefficients.", of=fields.Nested(PercentilesSchema)
    )
    replanned = one(ServiceUnderStressSchema, "With every on/off and whole-number choice held.")
    as_planned = one(ServiceUnderStressSchema, "Also with no supply or process above the plan's quantity.")


def stress_in_words(stress: Json) -> str:
    planned, anew = (
        "{} ({} to {})".format(*map(_percent, [stress[way]["served"], *stress[way]["served_interval"]]))
        for way in WAYS
    )
    words = f"Of {stress['samples']:,} futures, {planned} are served as planned, and {anew} if replanned."
    for first in stress["replanned"]["bottlenecks"][:1]:
        when = f" in {first['period']}" if first["period"] else ""
        words += f" Most often in the way: {first['limit']}{when}, in {_percent(first['share'])}."
    return words


def what_caution_buys(runs: list[Json], metric: str) -> list[str]:
    """For each step up in α, of the recommended plans."""
    sweeps: dict[Any, list[tuple[float, Json]]] = {}
    for run in runs:
        for plan in (s for s in run["solutions"] if s["id"] == run["recommended"] and "stress" in s):
            sweeps.setdefault((run["scenario"], *run["alpha_by_row"].values()), []).append(
                (run["alpha"], plan)
            )
    return [
        f"{scenario}: " * bool(scenario) + f"From α = {low:g} to {high:g}, {_step(before, after, metric)}."
        for (scenario, *_), plans in sweeps.items()
        for (low, before), (high, after) in pairwise(sorted(plans, key=lambda each: each[0]))
    ]


def _step(before: Json, after: Json, metric: str) -> str:
    was, now = before["metrics"][metric], after["metrics"][metric]
    size = f"{abs(now / was - 1):.1%}" if was else f"{abs(now):,.6g}"
    price = f"the same {metric}" if now == was else f"{size} {'more' if now > was else 'less'} {metric}"
    planned, anew = (
        "from {} to {}".format(*(_percent(plan["stress"][way]["served"]) for plan in (before, after)))
        for way in WAYS
    )
    return f"{price} takes the share of futures served {planned} as planned, and {anew} if replanned"


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    return f"{share:.2%}" if 0 < min(share, 1 - share) < 0.01 else f"{share:.0%}"
