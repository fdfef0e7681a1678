"""The lines of a plan's tables. `schemas/problems/plan.py` puts the whole plan together."""

from marshmallow import Schema, fields

from schemas.answers.fields import number, text, whole_number


class PlannedSiteSchema(Schema):
    site = text()
    name = text(null=True)
    open = fields.Boolean(required=True)
    option = text(null=True)
    throughput = number("Over the horizon, by volume.")
    utilization = number("Throughput over capacity, where it is open and has one.", null=True)
    latitude = number(null=True)
    longitude = number(null=True)


class QuantitySchema(Schema):
    period = text(null=True)
    quantity = number()
    row = whole_number("The place of its row in the request's table.")


class MachineCountSchema(Schema):
    site = text()
    id = text()
    count = whole_number("The installed ones included.")
    bought = whole_number()
    row = whole_number()


class MachineHoursSchema(Schema):
    site = text()
    id = text()
    period = text(null=True)
    hours = number("Of runs.")
    setup_hours = number()
    overtime = number("The part of both that lies beyond `available`.")
    available = number("Without overtime.")
    row = whole_number()


class VehiclesSchema(Schema):
    origin = text()
    destination = text()
    mode = text(null=True)
    period = text(null=True)
    count = whole_number()
    fill = number("The load over what they could carry.")
    row = whole_number()


class BackorderSchema(Schema):
    site = text()
    product = text(null=True)
    id = text(null=True)
    period_due = text()
    period_delivered = text()
    quantity = number()
    row = whole_number()


class VariableValueSchema(Schema):
    id = text()
    value = number()


class ShadowPriceSchema(Schema):
    limit = text("In words.")
    pointer = text()
    period = text(null=True)
    metric = text("The first objective.")
    worth = number("How much the metric improves if the number rises by one. Negative if it worsens.")
