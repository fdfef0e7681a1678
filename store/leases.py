"""Claiming runs, holding them and giving them back.

Each claim raises the run's attempt number, and each later write must show that number. So a worker that has
lost its lease can change nothing.
"""

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from schemas.answers.events import Kept
from store import counters, endings, logs
from store.database import Database, Now
from store.tables import jobs, runs, solutions

MOST_ATTEMPTS = 3
# A live worker ends a cancelled run sooner than this.
_CANCEL_SECONDS = 2.5

# A job's first run goes before another job's second, so that a long job cannot hold up a short one.
_NEXT = (
    sa.select(runs.c.job, runs.c.position)
    .where(runs.c.status == "queued")
    .order_by(runs.c.priority, runs.c.position, runs.c.job)
    .limit(1)
)
_THE_RUN = (runs.c.job == sa.bindparam("serial")) & (runs.c.position == sa.bindparam("run"))
_HELD = _THE_RUN & (runs.c.status == "running") & (runs.c.attempt == sa.bindparam("held"))
_LEASE = Now() + sa.bindparam("lease", type_=sa.Double)
_TAKE = (
    runs.update()
    .where(_THE_RUN, runs.c.status == "queued")
    .values(status="running", attempt=runs.c.attempt + 1, lease_until=_LEASE)
    .returning(runs.c.attempt, runs.c.last_number, runs.c.crashes)
)
_RENEW = runs.update().where(_HELD).values(lease_until=_LEASE).returning(runs.c.last_number, runs.c.crashes)
_CANCELLED = sa.select(jobs.c.cancelled_at).select_from(runs.join(jobs)).where(_HELD)


class LeaseLostError(Exception):
    """The run has been given to another worker, has ended, or has been deleted."""


@dataclass(frozen=True)
class Claim:
    serial: int
    job_id: str
    run: int
    attempt: int
    time_limit: float
    lease_seconds: float
    earlier: list[Kept]
    next_number: int
    is_last_chance: bool
    """If this attempt is lost too, the job fails."""

    @property
    def keys(self) -> dict[str, Any]:
        return {"serial": self.serial, "run": self.run, "held": self.attempt}

    @property
    def the_run(self) -> sa.ColumnElement[bool]:
        return (runs.c.job == self.serial) & (runs.c.position == self.run)


def has_queued(database: Database) -> bool:
    with database.reading() as connection:
        return connection.execute(_NEXT).first() is not None


def claim_next(database: Database, lease_seconds: float) -> Claim | None:
    while has_queued(database):
        with database.writing() as connection:
            if (line := connection.execute(_NEXT).first()) is None:
                continue
            job = endings.lock_job(connection, line.job)
            taken = connection.execute(
                _TAKE, {"serial": line.job, "run": line.position, "lease": lease_seconds}
            ).first()
            if job is None or taken is None:
                continue
            if job.status == "queued":
                connection.execute(
                    jobs.update()
                    .where(jobs.c.serial == job.serial)
                    .values(status="running", started_at=Now())
                )
            standing = sa.select(solutions.c.number, solutions.c.slot, solutions.c.summary).where(
                solutions.c.job == job.serial, solutions.c.run == line.position, solutions.c.stands
            )
            earlier = [Kept(*row) for row in connection.execute(standing)] if taken.last_number else []
            return Claim(
                job.serial,
                job.id,
                line.position,
                taken.attempt,
                job.time_limit,
                lease_seconds,
                earlier,
                taken.last_number + 1,
                taken.crashes + 1 >= MOST_ATTEMPTS,
            )
    return None


def renew(connection: sa.Connection, claim: Claim) -> tuple[sa.Row[Any], sa.Row[Any]]:
    """Locks the job and extends the lease. Gives the job, and the run's counts."""
    job = endings.lock_job(connection, claim.serial)
    run = connection.execute(_RENEW, claim.keys | {"lease": claim.lease_seconds}).first()
    if job is None or run is None:
        raise LeaseLostError
    return job, run


def is_cancelled(database: Database, claim: Claim) -> bool:
    with database.reading() as connection:
        job = connection.execute(_CANCELLED, claim.keys).first()
    if job is None:
        raise LeaseLostError
    return job.cancelled_at is not None


def hand_back(database: Database, claim: Claim) -> None:
    """For another worker to take up. It does not count as a crash."""
    with database.writing() as connection:
        job, _ = renew(connection, claim)
        logs.append(connection, job, claim.run, ["The worker is stopping, and hands the run back."])
        _requeue(connection, job, claim.run)


def report_crash(database: Database, claim: Claim, code: str, cause: str) -> None:
    with database.writing() as connection:
        job, run = renew(connection, claim)
        _after_crash(connection, job, claim.run, run.crashes + 1, code, cause)


def report_failure(database: Database, claim: Claim, code: str, cause: str) -> None:
    """For a fault that another attempt would only repeat."""
    with database.writing() as connection:
        job, _ = renew(connection, claim)
        logs.append(connection, job, claim.run, [cause])
        endings.fail_job(connection, claim.serial, code, cause)


def reap(database: Database) -> list[str]:
    """Takes back the runs whose workers have gone silent. Gives their jobs' ids."""
    is_lost = (runs.c.status == "running") & (
        (runs.c.lease_until < Now()) | (jobs.c.cancelled_at < Now() - _CANCEL_SECONDS)
    )
    lost = sa.select(runs.c.job, runs.c.position, runs.c.crashes).select_from(runs.join(jobs)).where(is_lost)
    with database.reading() as connection:
        suspects = connection.execute(lost).all()
    reaped = []
    for serial, position, _ in suspects:
        with database.writing() as connection:
            job = endings.lock_job(connection, serial)
            run = connection.execute(lost.where(runs.c.job == serial, runs.c.position == position)).first()
            if job and run:
                cause = "The worker stopped answering."
                _after_crash(connection, job, position, run.crashes + 1, "worker_lost", cause)
                reaped.append(job.id)
    return reaped


def _after_crash(
    connection: sa.Connection, job: sa.Row[Any], run: int, crashes: int, code: str, cause: str
) -> None:
    connection.execute(
        runs.update().where(runs.c.job == job.serial, runs.c.position == run).values(crashes=crashes)
    )
    logs.append(connection, job, run, [f"Attempt {crashes} of {MOST_ATTEMPTS} was lost. {cause}"])
    if crashes >= MOST_ATTEMPTS and job.cancelled_at is None:
        endings.fail_job(connection, job.serial, code, f"Run {run} was lost {crashes} times. {cause}")
    else:
        _requeue(connection, job, run)
        counters.add(connection, {f"retries {code}": int(job.cancelled_at is None)})


def _requeue(connection: sa.Connection, job: sa.Row[Any], run: int) -> None:
    if job.cancelled_at is None:
        the_run = runs.update().where(runs.c.job == job.serial, runs.c.position == run)
        connection.execute(the_run.values(status="queued", lease_until=None))
    else:
        endings.cut_short(connection, job.serial, runs.c.position == run)
        endings.end_job_if_done(connection, job.serial)
