"""Claiming runs, holding them and giving them back.

Each claim raises the run's attempt number, and each later write must show that number. So a worker that has
lost its lease can change nothing.
"""

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from schemas.answers.events import Kept
from store import counters, endings, logs, queue
from store.database import Database, Now
from store.tables import jobs, runs, solutions

MOST_ATTEMPTS = 3
# A live worker ends a cancelled run sooner than this.
_CANCEL_SECONDS = 2.5

_THE_RUN = (runs.c.job == sa.bindparam("serial")) & (runs.c.position == sa.bindparam("run"))
_HELD = _THE_RUN & (runs.c.status == "running") & (runs.c.attempt == sa.bindparam("held"))
_LEASE = Now() + sa.bindparam("lease", type_=sa.Double)
_WAITING = (
    sa.select(*runs.c["attempt", "last_number", "crashes"], (Now() - runs.c.since).label("waited"))
    .add_columns(*jobs.c["id", "tenant", "time_limit"])
    .join(jobs)
    .where(_THE_RUN, runs.c.status == "queued")
)
_TAKE = (
    runs.update()
    .where(_THE_RUN, runs.c.status == "queued", runs.c.attempt == sa.bindparam("held") - 1)
    .values(status="running", attempt=runs.c.attempt + 1, lease_until=_LEASE, since=Now())
)
_RENEW = runs.update().where(_HELD).values(lease_until=_LEASE).returning(runs.c.last_number, runs.c.crashes)
_CANCELLED = sa.select(jobs.c.cancelled_at).select_from(runs.join(jobs)).where(_HELD)


class LeaseLostError(Exception):
    """The run has been given to another worker, has ended, or has been deleted."""


@dataclass(frozen=True)
class Claim:
    serial: int
    job_id: str
    tenant: str
    run: int
    attempt: int
    waited: float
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
    def for_log(self) -> dict[str, Any]:
        ids = {"job_id": self.job_id, "tenant": self.tenant, "run": self.run, "attempt": self.attempt}
        return ids | {"waited": round(self.waited, 3)}

    @property
    def the_run(self) -> sa.ColumnElement[bool]:
        return (runs.c.job == self.serial) & (runs.c.position == self.run)


def claim_next(database: Database, lease_seconds: float) -> Claim | None:
    while queue.has_queued(database):
        # One at a time, or two could each take a tenant's last slot.
        with database.writing(lock="claims") as connection:
            if (line := queue.next_run(connection)) is None:
                return None
            endings.lock_job(connection, line.job)
            if claim := _claim_of(connection, line, lease_seconds):
                take(connection, claim)
                counters.add(connection, counters.observed(counters.WAIT, claim.waited))
                return claim
    return None


def has_trial_waiting(database: Database) -> bool:
    with database.reading() as connection:
        return queue.next_for_express(connection) is not None


def trial_next(database: Database, lease_seconds: float) -> tuple[Claim, int] | None:
    """A claim that is not yet taken, and its job's size. The job gets no other trial unless this one ends."""
    if not has_trial_waiting(database):
        return None
    with database.writing(lock="claims") as connection:
        if (line := queue.next_for_express(connection)) is None:
            return None
        connection.execute(jobs.update().where(jobs.c.serial == line.job).values(express_size=None))
        claim = _claim_of(connection, line, lease_seconds)
        # A run that has had a slot before is not a short one.
        return (claim, line.express_size) if claim and claim.attempt == 1 else None


def _claim_of(connection: sa.Connection, line: sa.Row[Any], lease_seconds: float) -> Claim | None:
    if (run := connection.execute(_WAITING, {"serial": line.job, "run": line.position}).first()) is None:
        return None
    standing = sa.select(solutions.c.number, solutions.c.slot, solutions.c.summary).where(
        solutions.c.job == line.job, solutions.c.run == line.position, solutions.c.stands
    )
    return Claim(
        line.job,
        run.id,
        run.tenant,
        line.position,
        run.attempt + 1,
        max(0, run.waited),
        run.time_limit,
        lease_seconds,
        [Kept(*row) for row in connection.execute(standing)] if run.last_number else [],
        run.last_number + 1,
        run.crashes + 1 >= MOST_ATTEMPTS,
    )


def take(connection: sa.Connection, claim: Claim, seconds_ago: float = 0) -> None:
    """The caller holds the job's lock."""
    if not connection.execute(_TAKE, claim.keys | {"lease": claim.lease_seconds}).rowcount:
        raise LeaseLostError
    unstarted = jobs.update().where(jobs.c.serial == claim.serial, jobs.c.status == "queued")
    connection.execute(unstarted.values(status="running", started_at=Now() - seconds_ago))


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


def reap(database: Database) -> list[dict[str, Any]]:
    """Takes back the runs whose workers have gone silent. Gives each one's ids, for the log."""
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
                reaped.append({"job_id": job.id, "tenant": job.tenant, "run": position})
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
    the_run = (runs.c.job == job.serial) & (runs.c.position == run)
    seconds = connection.execute(sa.select(Now() - runs.c.since).where(the_run)).scalar_one()
    queue.charge(connection, job.tenant, seconds)
    if job.cancelled_at is None:
        connection.execute(
            runs.update().where(the_run).values(status="queued", lease_until=None, since=Now())
        )
    else:
        endings.cut_short(connection, job.serial, runs.c.position == run)
        endings.end_job_if_done(connection, job.serial)
