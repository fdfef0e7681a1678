"""A job's result: its runs, with their solutions or a diagnosis."""

from marshmallow import Schema, fields

from schemas.answers.faults import FaultSchema
from schemas.answers.fields import by_name, in_scenario, many, number, one, optional_list, text, whole_number
from schemas.answers.outcomes import RUN_OUTCOMES
from schemas.answers.stress import StressSchema


class RowLevelSchema(Schema):
    pointer = text()
    level = number()


class LevelsSchema(Schema):
    objective = number()
    rows = many(RowLevelSchema)


class SolutionSchema(Schema):
    id = text("Unique in the job, and never changing.")
    metrics = by_name()
    ranges = by_name("Each fuzzy metric's trapezoid under this plan.", of=fields.List(fields.Float()))
    satisfaction = by_name("1 at the ideal and 0 at the anti-ideal, where the method has them.", null=True)
    score = number("The sum of weight × satisfaction.", null=True)
    gap = number("How far its first goal may be from the best, as a fraction.", null=True)
    delivered = fields.Float(
        metadata={"description": "In a network, the units that reach demands. `shortage` counts the others."}
    )
    by_scenario = fields.Dict(
        keys=fields.String(),
        values=fields.Dict(keys=fields.String(), values=fields.Float()),
        metadata={"description": "Under `hedge`: each scenario's metrics, by its name."},
    )
    stress = fields.Nested(StressSchema, metadata={"description": "If it has had a `stress_test`."})
    levels = one(LevelsSchema, "In `two_phase`.", null=True)
    warnings = many(FaultSchema)


class RelaxationSchema(Schema):
    scenario = in_scenario()
    pointer = text()
    period = text(null=True)
    direction = text(among=("raise", "lower"))
    by = number("In crisp terms at the run's α. Null for a rule with no amount.", null=True)
    to = fields.Raw(
        allow_none=True, metadata={"description": "The cell's new value, for this period. Null empties it."}
    )
    message = text()


class DiagnosisSchema(Schema):
    message = text()
    relaxations = many(RelaxationSchema, "Changes that together make the run feasible.")
    alternatives = many(RelaxationSchema, "Rules that, lifted together, would do so with no other change.")


class RunSchema(Schema):
    scenario = text(null=True)
    alpha = number()
    alpha_by_row = by_name()
    outcome = text("Null until the run has ended.", True, RUN_OUTCOMES)
    ideal = by_name(null=True)
    anti_ideal = by_name(null=True)
    solutions = many(SolutionSchema, "Best first objective first.")
    recommended = text("A solution's id.", null=True)
    diagnosis = one(DiagnosisSchema, null=True)
    warnings = many(FaultSchema)
    solves = whole_number(null=True)
    seconds = number(null=True)


class ResultSchema(Schema):
    job = text("The job's id.")
    outcome = text(null=True, among=(*RUN_OUTCOMES, "mixed"))
    doubts = optional_list(FaultSchema, "Where the input probably does not mean what it says.")
    runs = many(RunSchema)
