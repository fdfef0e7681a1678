"""The answers that give a plan piece by piece."""

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, in_scenario, many, number, text, whole_number
from schemas.answers.plan import AccountsSchema
from schemas.answers.result import SolutionSchema

EXCEPTION_KINDS = (
    "not_delivered",
    "late",
    "constraint_missed",
    "below_safety_stock",
    "overtime",
    "machine_full",
    "site_full",
)
"""The worst first."""


def _ids(note: str) -> fields.List[str]:
    return fields.List(fields.String(allow_none=True), required=True, metadata={"description": note})


class OutlineSchema(AccountsSchema, SolutionSchema):
    tables = by_name("How many lines each of its tables has.", of=fields.Integer())
    periods = _ids("In order.")
    distance_unit = text()
    has_places = fields.Boolean(required=True, metadata={"description": "Some sites have coordinates."})


class TablePageSchema(Schema):
    total = whole_number("Of lines that pass the filter, or with `by` of groups.")
    columns = _ids("Those that its lines may have, beside `metrics`.")
    lines = fields.List(
        fields.Dict(),
        required=True,
        metadata={
            "description": "As in the plan. With `by`: those ids, the sums, and the number of `lines`."
        },
    )


class ExceptionSchema(Schema):
    scenario = in_scenario()
    kind = text(among=EXCEPTION_KINDS)
    site = text(null=True)
    product = text(null=True)
    id = text("Of the machine or the constraint.", null=True)
    period = text(null=True)
    quantity = number("Units, or a machine's hours.")
    cost = number("What the plan pays for it.", null=True)


class TimelinePeriodSchema(Schema):
    period = text(null=True)
    demand = number("What is due, less what a tolerance waives.")
    receipts = number("Bought, arrived, finished and returned.")
    delivered = number("In time or late.")
    issued = number("Sent on, used up or disposed of.")
    stock = number("At its end.")
    late = number("Of its demand, what comes in a later period.")
    backorders = number("Still owed at its end.")
    short = number("Of its demand, what never comes.")
    below_safety_stock = number()


class MakerSchema(Schema):
    site = text()
    id = text()
    makes = text("The product, or a part of it.", null=True)
    utilization = number("Over the horizon. Above 1 with overtime.", null=True)
    full = _ids("The periods in which its regular hours are used up.")
    shut = _ids("Those in which it has none.")


class TimelineSchema(Schema):
    site = text()
    product = text(null=True)
    initial = number("The stock before the first period.")
    periods = many(TimelinePeriodSchema)
    machines = many(MakerSchema, "Upstream of it. Those most often full come first.")
    sites = _ids("All that may be asked for.")
    products = _ids("Likewise.")
