"""Jobs, as clients create, find, cancel and delete them."""

import uuid
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import orjson
import sqlalchemy as sa

from schemas.answers.outcomes import ENDED
from schemas.request.request import PRIORITIES, Request
from store import endings, tenants
from store.database import Database, Now, packed, unpacked
from store.tables import jobs, labels, requests, runs

Job = sa.Row[Any]

# Rows and variables. A larger job is seldom done in a second, and would need a slot's memory.
_MOST_FOR_EXPRESS = 10_000

_BY_ID = sa.select(jobs).where(jobs.c.id == sa.bindparam("id"), jobs.c.tenant == sa.bindparam("tenant"))
_BY_KEY = sa.select(jobs).where(
    jobs.c.idempotency_key == sa.bindparam("key"), jobs.c.tenant == sa.bindparam("tenant")
)


class TooManyWaitingError(Exception):
    """The tenant has as many jobs waiting as it may."""


def create(
    database: Database, tenant: str, request: Request, body: bytes, key: str | None, most_waiting: int
) -> tuple[Job, bool]:
    """The job, and whether it is new. It is not, if the tenant has used the idempotency key before."""
    design = request.earlier_design and packed(orjson.dumps(request.earlier_design))
    stored = {"body": packed(body), "design": design}
    planned, size = request.runs(), request.size()
    is_small = size["rows"] + size["variables"] <= _MOST_FOR_EXPRESS
    with database.writing(lock=f"tenant {tenant}") as connection:
        if key is not None and (
            earlier := connection.execute(_BY_KEY, {"key": key, "tenant": tenant}).first()
        ):
            return earlier, False
        waiting = sa.select(sa.func.count()).where(jobs.c.status == "queued", jobs.c.tenant == tenant)
        if connection.execute(waiting).scalar_one() >= most_waiting:
            raise TooManyWaitingError
        tenants.add(connection, tenant)
        job = connection.execute(
            jobs.insert().values(created_at=Now()).returning(jobs),
            {
                "id": uuid.uuid4().hex,
                "tenant": tenant,
                "idempotency_key": key,
                "name": request.name,
                "labels": request.labels,
                "objectives": [asdict(objective) for objective in request.objectives],
                "time_limit": request.solver.time_limit,
                "callback_url": request.callback_url,
                "status": "queued",
                "warnings": request.warnings,
                "runs_total": len(planned),
                "express_size": size["variables"] if is_small else None,
            },
        ).one()
        own = {"job": job.serial}
        queued = own | {"status": "queued", "priority": PRIORITIES.index(request.priority)}
        queued |= {"tenant": tenant, "since": job.created_at}
        connection.execute(requests.insert(), own | stored)
        connection.execute(
            runs.insert(), [queued | asdict(run) | {"position": at} for at, run in enumerate(planned)]
        )
        if pairs := [f"{name}:{value}" for name, value in request.labels.items()]:
            connection.execute(
                labels.insert(), [own | {"position": at, "pair": p} for at, p in enumerate(pairs)]
            )
        return job, True


def find(database: Database, tenant: str, job_id: str) -> Job | None:
    with database.reading() as connection:
        return connection.execute(_BY_ID, {"id": job_id, "tenant": tenant}).first()


def with_key(database: Database, tenant: str, key: str) -> Job | None:
    with database.reading() as connection:
        return connection.execute(_BY_KEY, {"key": key, "tenant": tenant}).first()


def newest(
    database: Database,
    tenant: str,
    statuses: Sequence[str],
    pairs: Sequence[str],
    before: int | None,
    most: int,
) -> Sequence[Job]:
    """`pairs` are labels as `key:value`, all of which a job must have."""
    query = sa.select(jobs).where(jobs.c.tenant == tenant).order_by(jobs.c.serial.desc()).limit(most)
    if statuses:
        query = query.where(jobs.c.status.in_(statuses))
    for pair in pairs:
        query = query.where(sa.exists().where(labels.c.job == jobs.c.serial, labels.c.pair == pair))
    if before is not None:
        query = query.where(jobs.c.serial < before)
    with database.reading() as connection:
        return connection.execute(query).all()


def stored_request(database: Database, serial: int) -> tuple[bytes, bytes | None] | None:
    """The JSON of the request, and of the design that it starts from."""
    with database.reading() as connection:
        row = connection.execute(sa.select(requests).where(requests.c.job == serial)).first()
    return None if row is None else (unpacked(row.body), row.design and unpacked(row.design))


def cancel(database: Database, serial: int) -> None:
    """Ends the runs that wait. The workers of the others see the mark, and end those."""
    with database.writing() as connection:
        job = endings.lock_job(connection, serial)
        if job is None or job.status in ENDED or job.cancelled_at is not None:
            return
        connection.execute(jobs.update().where(jobs.c.serial == serial).values(cancelled_at=Now()))
        endings.cut_short(connection, serial, runs.c.status == "queued")
        endings.end_job_if_done(connection, serial)


def delete(database: Database, serial: int) -> None:
    with database.writing() as connection:
        connection.execute(jobs.delete().where(jobs.c.serial == serial))


def delete_ended(database: Database, older_than_seconds: float, most: int = 50) -> int:
    old = sa.select(jobs.c.serial).where(jobs.c.finished_at < Now() - older_than_seconds).limit(most)
    with database.writing(lock="retention") as connection:
        return connection.execute(jobs.delete().where(jobs.c.serial.in_(old))).rowcount
