"""Running totals for monitoring. They are kept here so that they are right across processes and restarts."""

from collections.abc import Mapping
from dataclasses import dataclass

import sqlalchemy as sa

from store.database import Database, Now
from store.tables import counters, jobs, runs

SECONDS_BUCKETS = (0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, float("inf"))
WAIT = "wait "
"""In front of the names of the histogram of waits. That of runs has nothing there."""

_ADD = sa.text(
    "INSERT INTO counters (name, value) VALUES (:name, :value) "
    "ON CONFLICT (name) DO UPDATE SET value = counters.value + excluded.value"
)


@dataclass(frozen=True)
class Figures:
    totals: dict[str, float]
    runs_by_status: dict[str, int]
    jobs_by_status: dict[str, int]
    oldest_wait: float


def add(connection: sa.Connection, amounts: Mapping[str, float]) -> None:
    connection.execute(_ADD, [{"name": name, "value": amounts[name]} for name in sorted(amounts)])


def of_run(outcome: str, seconds: float) -> dict[str, float]:
    return {f"runs {outcome}": 1} | observed("", seconds)


def observed(of: str, seconds: float) -> dict[str, float]:
    bucket = next(most for most in SECONDS_BUCKETS if seconds <= most)
    return {f"{of}bucket {bucket}": 1, f"{of}seconds": seconds}


def check_writable(database: Database) -> None:
    with database.writing() as connection:
        add(connection, {"probes": 1})


def figures(database: Database) -> Figures:
    def waiting(table: sa.Table) -> dict[str, int]:
        query = sa.select(table.c.status, sa.func.count()).where(table.c.status.in_(("queued", "running")))
        return {"queued": 0, "running": 0} | dict(connection.execute(query.group_by(table.c.status)).all())

    oldest = sa.select(Now() - sa.func.min(jobs.c.created_at)).select_from(runs.join(jobs))
    with database.snapshot() as connection:
        return Figures(
            dict(connection.execute(sa.select(counters.c.name, counters.c.value)).all()),
            waiting(runs),
            waiting(jobs),
            connection.execute(oldest.where(runs.c.status == "queued")).scalar() or 0.0,
        )
