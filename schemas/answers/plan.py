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


class VariableValueSchema(Schema):
    id = text()
    value = number()


class ShadowPriceSchema(Schema):
    limit = text("In words.")
    pointer = text()
    period = text(null=True)
    metric = text("The first objective.")
    worth = number("How much the metric improves if the number rises by one. Negative if it worsens.")
