"""What differs between two plans."""

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, in_scenario, many, number, one, text


class AmountChangeSchema(Schema):
    before = number()
    after = number()
    change = number()


class LineChangeSchema(AmountChangeSchema):
    scenario = in_scenario()


class FlowChangeSchema(LineChangeSchema):
    origin = text()
    destination = text()
    mode = text(null=True)
    product = text(null=True)
    period = text(null=True)


class ShortageChangeSchema(LineChangeSchema):
    site = text()
    product = text(null=True)
    period = text(null=True)


class SupplyChangeSchema(ShortageChangeSchema):
    id = text(null=True)


class ProcessChangeSchema(LineChangeSchema):
    site = text()
    id = text(null=True)
    recipe = text()
    machine = text(null=True)
    period = text(null=True)


class BackorderChangeSchema(LineChangeSchema):
    site = text()
    product = text(null=True)
    period_due = text()
    period_delivered = text()


class VehicleChangeSchema(LineChangeSchema):
    origin = text()
    destination = text()
    mode = text(null=True)
    period = text(null=True)


class VariableChangeSchema(AmountChangeSchema):
    id = text()


class MachineChangeSchema(VariableChangeSchema):
    site = text()


class ResizedSiteSchema(Schema):
    site = text()
    before = text("Its option.", null=True)
    after = text(null=True)


class SiteChangesSchema(Schema):
    opened = fields.List(fields.String(), required=True)
    closed = fields.List(fields.String(), required=True)
    resized = many(ResizedSiteSchema)


class PlanReferenceSchema(Schema):
    job = text()
    solution = text()


class DifferenceSchema(Schema):
    before = one(PlanReferenceSchema, "The plan that the query names.")
    after = one(PlanReferenceSchema, "The plan that the path names.")
    metrics = by_name("Those that both have.", of=fields.Nested(AmountChangeSchema))
    sites = one(SiteChangesSchema)
    totals = by_name("How many lines of each table differ.", of=fields.Integer())
    flows = many(FlowChangeSchema, "The largest change first.")
    shortages = many(ShortageChangeSchema)
    supplies = many(SupplyChangeSchema)
    processes = many(ProcessChangeSchema)
    backorders = many(BackorderChangeSchema)
    vehicles = many(VehicleChangeSchema)
    machines = many(MachineChangeSchema)
    variables = many(VariableChangeSchema)
