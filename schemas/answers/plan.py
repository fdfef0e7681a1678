"""The lines of a plan's tables. `schemas/problems/plan.py` puts the whole plan together."""

from typing import Any

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, in_scenario, many, number, text, whole_number


class ChargedSchema(Schema):
    scenario = in_scenario()
    metrics = fields.Dict(
        keys=fields.String(),
        values=fields.Float(),
        metadata={
            "description": "The line's own part of `cost`, and of each other metric that the plan has."
        },
    )


def _lane_row() -> fields.Integer:
    return fields.Integer(metadata={"description": "Its lane's place in `lanes`, unless a rate made it."})


class OnLaneSchema(Schema):
    row = _lane_row()
    rate = fields.Integer(metadata={"description": "The place in `rates` of the one that made its lane."})


class PlannedSiteSchema(ChargedSchema):
    site = text()
    name = text(null=True)
    open = fields.Boolean(required=True)
    in_use = fields.Boolean(metadata={"description": "Under `hedge`: open, and not closed by the scenario."})
    option = text(null=True)
    throughput = number("Over the horizon, by volume.")
    utilization = number("Throughput over capacity, where it is open and has one.", null=True)
    latitude = number(null=True)
    longitude = number(null=True)


class QuantitySchema(ChargedSchema):
    period = text(null=True)
    quantity = number()
    row = whole_number("The place of its row in the request's table.")


class FlowQuantitySchema(OnLaneSchema, QuantitySchema):
    row = _lane_row()
    distance = fields.Float(metadata={"description": "Where it is known."})


class MachineCountSchema(ChargedSchema):
    site = text()
    id = text()
    count = whole_number("The installed ones included.")
    bought = whole_number()
    row = whole_number()


class MachineHoursSchema(ChargedSchema):
    site = text()
    id = text()
    period = text(null=True)
    hours = number("Of runs.")
    setup_hours = number()
    overtime = number("The part of both that lies beyond `available`.")
    available = number("Without overtime.")
    row = whole_number()


class VehiclesSchema(OnLaneSchema, ChargedSchema):
    origin = text()
    destination = text()
    mode = text(null=True)
    product = text("If the lane is for one alone.", null=True)
    period = text(null=True)
    count = whole_number()
    fill = number("The load over what they could carry.")


class BackorderSchema(ChargedSchema):
    site = text()
    product = text(null=True)
    id = text(null=True)
    period_due = text()
    period_delivered = text()
    quantity = number()
    row = whole_number()


class ConstraintSchema(ChargedSchema):
    id = text(null=True)
    site = text("This and the next three are set where `each` names them.", null=True)
    origin = text(null=True)
    destination = text(null=True)
    product = text(null=True)
    period = text(null=True)
    value = number("The sum.")
    min = number("At the run's α, and 0 while its site is not open.", null=True)
    max = number(null=True)
    share = number("Where one is bounded, and the whole is not zero.", null=True)
    min_share = number(null=True)
    max_share = number(null=True)
    mean_distance = number(null=True)
    max_mean_distance = number(null=True)
    missed = number("The units on which its penalty is paid.")
    row = whole_number()


class ServiceSchema(Schema):
    mean_distance = number("Weighted by quantity.")
    max_distance = number()


class MarginalCostSchema(Schema):
    scenario = in_scenario()
    site = text()
    product = text(null=True)
    id = text(null=True)
    period = text(null=True)
    metric = text("The first objective.")
    change = number("What one more unit of the demand adds to that metric.", null=True)
    row = whole_number()


class ServedSchema(Schema):
    scenario = in_scenario()
    site = text()
    product = text(null=True)
    quantity = number("Delivered, over the horizon.")
    metrics = by_name()


class CostToServeSchema(Schema):
    deliveries = many(ServedSchema)
    unallocated = by_name("What reaches no delivery. With the deliveries', it adds up to the plan's metrics.")


class VariableValueSchema(Schema):
    id = text()
    value = number()


class ShadowPriceSchema(Schema):
    scenario = in_scenario()
    limit = text("In words.")
    pointer = text()
    period = text(null=True)
    metric = text("The first objective.")
    worth = number("How much the metric improves if the number rises by one. Negative if it worsens.")


def _by_metric_and_part(note: str, **options: Any) -> fields.Dict:
    parts = fields.Dict(keys=fields.String(), values=fields.Float())
    return fields.Dict(keys=fields.String(), values=parts, metadata={"description": note}, **options)


class AccountsSchema(Schema):
    breakdown = _by_metric_and_part("Each metric by table.", required=True)
    breakdown_by_kind = _by_metric_and_part(
        "With fixed and unit charges apart, and the lanes that end at a demand."
    )
    service = fields.Nested(
        ServiceSchema,
        allow_none=True,
        metadata={"description": "Of the flows that end at a demand. Null unless all have a distance."},
    )
