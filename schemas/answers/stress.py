"""What a stress test says of a plan."""

from typing import Any

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, many, number, one, text, whole_number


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
