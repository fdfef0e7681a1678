"""How runs and jobs end. Every caller holds the job's lock, so that each ends exactly once."""

from typing import Any

import sqlalchemy as sa

from schemas.answers.outcomes import WAITING, combined_outcome
from store import counters
from store.database import Now
from store.tables import callbacks, jobs, runs, solutions

_LOCK = sa.select(jobs).where(jobs.c.serial == sa.bindparam("serial")).with_for_update()
_STANDINGS = sa.select(runs.c.status, runs.c.outcome).where(runs.c.job == sa.bindparam("serial")).distinct()


def lock_job(connection: sa.Connection, serial: int) -> sa.Row[Any] | None:
    """Taken before any of the job's runs is written, so that no two transactions wait for each other."""
    return connection.execute(_LOCK, {"serial": serial}).first()


def cut_short(connection: sa.Connection, serial: int, which: sa.ColumnElement[bool]) -> None:
    """Ends runs with whatever they have found."""
    has_plans = sa.exists().where(
        solutions.c.job == runs.c.job, solutions.c.run == runs.c.position, solutions.c.stands
    )
    outcome = sa.case(
        (has_plans, "feasible"), (runs.c.diagnosis.is_not(None), "infeasible"), else_="no_solution"
    )
    connection.execute(
        runs.update()
        .where(runs.c.job == serial, runs.c.status.in_(WAITING), which)
        .values(status="ended", lease_until=None, outcome=outcome)
    )


def fail_job(connection: sa.Connection, serial: int, code: str, message: str) -> None:
    connection.execute(
        jobs.update().where(jobs.c.serial == serial).values(error={"code": code, "message": message})
    )
    cut_short(connection, serial, sa.true())
    end_job_if_done(connection, serial)


def end_job_if_done(connection: sa.Connection, serial: int) -> None:
    standings = connection.execute(_STANDINGS, {"serial": serial}).all()
    if any(run.status in WAITING for run in standings):
        return
    status = sa.case(
        (jobs.c.error.is_not(None), "failed"),
        (jobs.c.cancelled_at.is_not(None), "cancelled"),
        else_="completed",
    )
    ended = connection.execute(
        jobs.update()
        .where(jobs.c.serial == serial)
        .values(status=status, outcome=combined_outcome(run.outcome for run in standings), finished_at=Now())
        .values(express_size=None)
        .returning(jobs.c.status, jobs.c.outcome, jobs.c.callback_url)
    ).one()
    if ended.callback_url:
        connection.execute(callbacks.insert().values(job=serial, due_at=Now()))
    counters.add(connection, {f"jobs {ended.status} {ended.outcome}": 1})
