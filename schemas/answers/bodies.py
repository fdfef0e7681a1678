"""What the API answers with. These schemas describe the answers; a test holds the service to them."""

from datetime import UTC, datetime
from typing import Any

from marshmallow import Schema, fields, validate

from schemas.answers.outcomes import RUN_OUTCOMES, STATUSES


def timestamp(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def job_answer(job: Any) -> dict[str, Any]:
    """From the job's row in the store."""
    own = f"/v1/jobs/{job.id}"
    return {
        "id": job.id,
        "name": job.name,
        "labels": job.labels,
        "status": job.status,
        "outcome": job.outcome,
        "objectives": job.objectives,
        "progress": {"runs_done": job.runs_done, "runs_total": job.runs_total, "solutions": job.solutions},
        "created_at": timestamp(job.created_at),
        "started_at": timestamp(job.started_at),
        "finished_at": timestamp(job.finished_at),
        "warnings": job.warnings,
        "error": job.error,
        "links": {"self": own} | {name: f"{own}/{name}" for name in ("result", "request", "log", "cancel")},
    }


def _about(note: str, null: bool) -> dict[str, Any]:
    return {"required": True, "allow_none": null, "metadata": {"description": note} if note else {}}


def _text(note: str = "", null: bool = False, among: tuple[str, ...] = ()) -> fields.String:
    return fields.String(validate=validate.OneOf(among) if among else None, **_about(note, null))


def _number(note: str = "", null: bool = False) -> fields.Float:
    return fields.Float(**_about(note, null))


def _count(note: str = "", null: bool = False) -> fields.Integer:
    return fields.Integer(**_about(note, null))


def _time(null: bool = True) -> fields.DateTime:
    return fields.DateTime(**_about("", null))


def _by_metric(note: str = "", null: bool = False, of: fields.Field[Any] | None = None) -> fields.Dict:
    return fields.Dict(keys=fields.String(), values=of or fields.Float(), **_about(note, null))


def _one(schema: type[Schema], note: str = "", null: bool = False) -> fields.Nested:
    return fields.Nested(schema, **_about(note, null))


def _many(schema: type[Schema], note: str = "", null: bool = False) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), **_about(note, null))


def _table(schema: type[Schema], note: str) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), metadata={"description": note})


class FaultSchema(Schema):
    pointer = _text("A JSON Pointer into the request.")
    code = _text()
    message = _text()
    file = fields.String(metadata={"description": "Where the request came from files."})
    sheet = fields.String()
    cell = fields.String(metadata={"description": "Such as `C18`, in a CSV file too."})


class ProblemDetailsSchema(Schema):
    type = _text()
    title = _text()
    status = _count()
    detail = _text()
    code = _text()
    errors = _table(FaultSchema, "The first hundred faults.")
    total = fields.Integer(metadata={"description": "How many faults there are in all."})


class ValidationSchema(Schema):
    warnings = _many(FaultSchema)
    size = _by_metric(
        "`runs`, `rows`, at most so many `variables`, and counts of its own.", of=fields.Integer()
    )


class ProgressSchema(Schema):
    runs_done = _count()
    runs_total = _count()
    solutions = _count()


class JobErrorSchema(Schema):
    code = _text()
    message = _text()


class JobObjectiveSchema(Schema):
    metric = _text()
    sense = _text(among=("min", "max"))
    weight = _number()
    slack = _number()


class JobSchema(Schema):
    id = _text()
    name = _text(null=True)
    labels = _by_metric(of=fields.String())
    status = _text(
        "`failed` means that the service failed. An infeasible problem is `completed`.", among=STATUSES
    )
    outcome = _text("That of its runs, or `mixed`, once it has ended.", True, (*RUN_OUTCOMES, "mixed"))
    objectives = _many(JobObjectiveSchema)
    progress = _one(ProgressSchema)
    created_at = _time(null=False)
    started_at = _time()
    finished_at = _time()
    warnings = _many(FaultSchema)
    error = _one(JobErrorSchema, "Why it failed.", null=True)
    links = _by_metric(of=fields.String())


class JobListSchema(Schema):
    jobs = _many(JobSchema, "Newest first.")
    next = _text("The `cursor` of the next page.", null=True)


class RowLevelSchema(Schema):
    pointer = _text()
    level = _number()


class LevelsSchema(Schema):
    objective = _number()
    rows = _many(RowLevelSchema)


class SolutionSchema(Schema):
    id = _text("Unique in the job, and never changing.")
    metrics = _by_metric()
    ranges = _by_metric("Each fuzzy metric's trapezoid under this plan.", of=fields.List(fields.Float()))
    satisfaction = _by_metric("1 at the ideal and 0 at the anti-ideal, where the method has them.", null=True)
    score = _number("The sum of weight × satisfaction.", null=True)
    gap = _number("How far its first goal may be from the best, as a fraction.", null=True)
    levels = _one(LevelsSchema, "In `two_phase`.", null=True)
    warnings = _many(FaultSchema)


class RelaxationSchema(Schema):
    pointer = _text()
    period = _text(null=True)
    direction = _text(among=("raise", "lower"))
    by = _number("In crisp terms at the run's α. Null for a rule with no amount.", null=True)
    message = _text()


class DiagnosisSchema(Schema):
    message = _text()
    relaxations = _many(RelaxationSchema, "Changes that together make the run feasible.")
    alternatives = _many(RelaxationSchema, "Rules that, lifted together, would do so with no other change.")


class RunSchema(Schema):
    scenario = _text(null=True)
    alpha = _number()
    alpha_by_row = _by_metric()
    outcome = _text("Null until the run has ended.", True, RUN_OUTCOMES)
    ideal = _by_metric(null=True)
    anti_ideal = _by_metric(null=True)
    solutions = _many(SolutionSchema, "Best first objective first.")
    recommended = _text("A solution's id.", null=True)
    diagnosis = _one(DiagnosisSchema, null=True)
    warnings = _many(FaultSchema)
    solves = _count(null=True)
    seconds = _number(null=True)


class ResultSchema(Schema):
    job = _text("The job's id.")
    outcome = _text(null=True, among=(*RUN_OUTCOMES, "mixed"))
    runs = _many(RunSchema)


class PlannedSiteSchema(Schema):
    site = _text()
    name = _text(null=True)
    open = fields.Boolean(required=True)
    option = _text(null=True)
    throughput = _number("Over the horizon, by volume.")
    utilization = _number("Throughput over capacity, where it is open and has one.", null=True)
    latitude = _number(null=True)
    longitude = _number(null=True)


class _QuantitySchema(Schema):
    period = _text(null=True)
    quantity = _number()
    row = _count("The place of its row in the request's table.")


class FlowSchema(_QuantitySchema):
    origin = _text()
    destination = _text()
    mode = _text(null=True)
    product = _text(null=True)


class GoodsSchema(_QuantitySchema):
    site = _text()
    product = _text(null=True)


class RowGoodsSchema(GoodsSchema):
    id = _text(null=True)


class ProcessRunsSchema(_QuantitySchema):
    site = _text()
    id = _text(null=True)
    recipe = _text()
    machine = _text(null=True)


class MachineCountSchema(Schema):
    site = _text()
    id = _text()
    count = _count("The installed ones included.")
    bought = _count()
    row = _count()


class VariableValueSchema(Schema):
    id = _text()
    value = _number()


class ShadowPriceSchema(Schema):
    limit = _text("In words.")
    pointer = _text()
    period = _text(null=True)
    metric = _text("The first objective.")
    worth = _number("How much the metric improves if the number rises by one. Negative if it worsens.")


class PlanSchema(SolutionSchema):
    sites = _table(PlannedSiteSchema, "Every site of a network.")
    flows = _table(FlowSchema, "By period of departure.")
    supplies = _table(RowGoodsSchema, "What is taken from each supply.")
    deliveries = _table(RowGoodsSchema, "What each demand gets.")
    shortages = _table(RowGoodsSchema, "What each demand goes without, at its `shortage_cost`.")
    processes = _table(ProcessRunsSchema, "Runs of each process.")
    machines = _table(MachineCountSchema, "Machines at each site.")
    returns = _table(GoodsSchema, "What comes back, by period of arrival.")
    outlets = _table(RowGoodsSchema, "What leaves through each outlet.")
    storage = _table(GoodsSchema, "Stock at each period's end.")
    variables = _table(VariableValueSchema, "A linear problem's variables that are not zero.")
    breakdown = _by_metric(
        "Each metric by table.", of=fields.Dict(keys=fields.String(), values=fields.Float())
    )
    shadow_prices = _many(
        ShadowPriceSchema, "With the design held fixed. Null if the run was stopped first.", True
    )


class AmountChangeSchema(Schema):
    before = _number()
    after = _number()
    change = _number()


class FlowChangeSchema(AmountChangeSchema):
    origin = _text()
    destination = _text()
    mode = _text(null=True)
    product = _text(null=True)
    period = _text(null=True)


class ShortageChangeSchema(AmountChangeSchema):
    site = _text()
    product = _text(null=True)
    period = _text(null=True)


class VariableChangeSchema(AmountChangeSchema):
    id = _text()


class MachineChangeSchema(VariableChangeSchema):
    site = _text()


class ResizedSiteSchema(Schema):
    site = _text()
    before = _text("Its option.", null=True)
    after = _text(null=True)


class SiteChangesSchema(Schema):
    opened = fields.List(fields.String(), required=True)
    closed = fields.List(fields.String(), required=True)
    resized = _many(ResizedSiteSchema)


class PlanReferenceSchema(Schema):
    job = _text()
    solution = _text()


class DifferenceSchema(Schema):
    before = _one(PlanReferenceSchema, "The plan that the query names.")
    after = _one(PlanReferenceSchema, "The plan that the path names.")
    metrics = _by_metric("Those that both have.", of=fields.Nested(AmountChangeSchema))
    sites = _one(SiteChangesSchema)
    flows = _many(FlowChangeSchema, "The largest change first.")
    shortages = _many(ShortageChangeSchema)
    machines = _many(MachineChangeSchema)
    variables = _many(VariableChangeSchema)


class HealthSchema(Schema):
    status = _text(among=("ok",))
