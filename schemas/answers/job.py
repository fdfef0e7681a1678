"""A job's state, as the API and callbacks give it."""

from datetime import UTC, datetime
from typing import Any

from marshmallow import Schema, fields

from schemas.answers.faults import FaultSchema
from schemas.answers.fields import by_name, many, moment, number, one, text, whole_number
from schemas.answers.outcomes import RUN_OUTCOMES, STATUSES


def timestamp(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def job_answer(job: Any, prefix: str, queue_position: int | None = None) -> dict[str, Any]:
    """From the job's row in the store."""
    own = f"{prefix}/v1/jobs/{job.id}"
    return {
        "id": job.id,
        "name": job.name,
        "labels": job.labels,
        "status": job.status,
        "outcome": job.outcome,
        "queue_position": queue_position,
        "objectives": job.objectives,
        "progress": {"runs_done": job.runs_done, "runs_total": job.runs_total, "solutions": job.solutions},
        "created_at": timestamp(job.created_at),
        "started_at": timestamp(job.started_at),
        "finished_at": timestamp(job.finished_at),
        "warnings": job.warnings,
        "error": job.error,
        "links": {"self": own} | {name: f"{own}/{name}" for name in ("result", "request", "log", "cancel")},
    }


class ProgressSchema(Schema):
    runs_done = whole_number()
    runs_total = whole_number()
    solutions = whole_number()


class JobErrorSchema(Schema):
    code = text()
    message = text()


class JobObjectiveSchema(Schema):
    metric = text()
    sense = text(among=("min", "max"))
    weight = number()
    slack = number()


class JobSchema(Schema):
    id = text()
    name = text(null=True)
    labels = by_name(of=fields.String())
    status = text(
        "`failed` means that the service failed. An infeasible problem is `completed`.", among=STATUSES
    )
    outcome = text("That of its runs, or `mixed`, once it has ended.", True, (*RUN_OUTCOMES, "mixed"))
    queue_position = whole_number(
        "Until it starts: 1 if it is next. Jobs that come later may change it.", True
    )
    objectives = many(JobObjectiveSchema)
    progress = one(ProgressSchema)
    created_at = moment(null=False)
    started_at = moment()
    finished_at = moment()
    warnings = many(FaultSchema)
    error = one(JobErrorSchema, "Why it failed.", null=True)
    links = by_name(of=fields.String())


class JobListSchema(Schema):
    jobs = many(JobSchema, "Newest first.")
    next = text("The `cursor` of the next page.", null=True)
