"""Whose run is next.

A tenant below its share of the slots goes first. The shares are by weight, among the tenants that have
work. What whole slots cannot settle goes to the one that has lately had the least time for its weight.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from store.database import Database, Now
from store.tables import jobs, runs, tenants

# Time that was used counts for less and less, and after this long for a third.
_MEMORY_SECONDS = 600
# While slots come free more often than this, a small job needs no express lane.
_STUCK_SECONDS = 0.25

_QUEUED = runs.c.status == "queued"
# A job's first run goes before another job's second, so that a long job cannot hold up a short one.
_ORDER = (runs.c.priority, runs.c.position, runs.c.job)
_OWN = _QUEUED & (runs.c.tenant == sa.bindparam("tenant"))
_FIRST = sa.select(runs.c.job, runs.c.position).where(_OWN).order_by(*_ORDER).limit(1)
_SMALLEST = (
    sa.select(runs.c.job, runs.c.position, jobs.c.express_size)
    .join(jobs)
    .where(jobs.c.tenant == sa.bindparam("tenant"), jobs.c.express_size.is_not(None), _QUEUED)
    .order_by(jobs.c.express_size, *_ORDER)
    .limit(1)
)
_RUNNING = sa.select(runs.c.tenant, (Now() - runs.c.since).label("seconds")).where(runs.c.status == "running")
_BUSY = sa.select(
    *tenants.c["name", "weight", "max_running", "used"],
    (Now() - tenants.c.used_at).label("idle"),
    sa.exists().where(_QUEUED, runs.c.tenant == tenants.c.name).label("waits"),
).where(sa.exists().where(runs.c.status.in_(("queued", "running")), runs.c.tenant == tenants.c.name))


@dataclass(frozen=True)
class _Turn:
    tenant: str
    weight: float
    is_capped: bool


def has_queued(database: Database) -> bool:
    with database.reading() as connection:
        return connection.execute(sa.select(runs.c.job).where(_QUEUED).limit(1)).first() is not None


def next_run(connection: sa.Connection) -> Any:
    """Its `job` and `position`, or None."""
    firsts = (
        connection.execute(_FIRST, {"tenant": t.tenant}).first()
        for t in _turns(connection)
        if not t.is_capped
    )
    return next(filter(None, firsts), None)


def next_for_express(connection: sa.Connection) -> Any:
    """The smallest job's next run, if every slot has been holding its run for a while."""
    running = connection.execute(_RUNNING).all()
    if not running or min(run.seconds for run in running) < _STUCK_SECONDS:
        return None
    firsts = (
        connection.execute(_SMALLEST, {"tenant": t.tenant}).first()
        for t in _turns(connection)
        if not t.is_capped
    )
    return next(filter(None, firsts), None)


def _turns(connection: sa.Connection) -> list[_Turn]:
    """The tenants that wait, the next one first."""
    busy, running = connection.execute(_BUSY).all(), defaultdict(list)
    for run in connection.execute(_RUNNING):
        running[run.tenant].append(run.seconds)
    slots, weights = sum(map(len, running.values())) + 1, sum(tenant.weight for tenant in busy)

    def rank(tenant: Any) -> tuple[bool, bool, float, str]:
        held, share = len(running[tenant.name]), slots * tenant.weight / weights
        used = _faded(tenant.used, tenant.idle) + sum(map(_spread, running[tenant.name]))
        return held + 1 > share + 1e-9, held >= share, used / tenant.weight, tenant.name

    return [
        _Turn(tenant.name, tenant.weight, len(running[tenant.name]) >= (tenant.max_running or math.inf))
        for tenant in sorted((tenant for tenant in busy if tenant.waits), key=rank)
    ]


def charge(connection: sa.Connection, tenant: str, seconds: float) -> None:
    """For a run that has given up its slot."""
    own = tenants.c.name == tenant
    query = sa.select(tenants.c.used, Now() - tenants.c.used_at).where(own).with_for_update()
    used = _faded(*connection.execute(query).one()) + _spread(seconds)
    connection.execute(tenants.update().where(own).values(used=used, used_at=Now()))


def _faded(used: float, seconds_ago: float) -> float:
    return used * math.exp(-max(0, seconds_ago) / _MEMORY_SECONDS)


def _spread(seconds: float) -> float:
    """What counts of a run that has lasted so long until now."""
    return _MEMORY_SECONDS - _faded(_MEMORY_SECONDS, seconds)


def positions(database: Database, waiting: Sequence[sa.Row[Any]]) -> dict[int, int]:
    """By serial, for jobs of one tenant that have not started: 1 if next. Others' runs count by weight."""
    if not waiting:
        return {}
    tenant, first = waiting[0].tenant, runs.alias()
    is_ahead = sa.tuple_(*_ORDER) < sa.tuple_(first.c.priority, first.c.position, first.c.job)
    ahead = sa.select(sa.func.count()).where(_QUEUED, runs.c.tenant == tenant, is_ahead).scalar_subquery()
    query = sa.select(first.c.job, ahead).where(
        first.c.job.in_([job.serial for job in waiting]), first.c.position == 0
    )
    with database.snapshot() as connection:
        own, turns = dict(connection.execute(query).all()), _turns(connection)
        counted = sa.select(sa.func.count()).where(_OWN)
        others = [
            (at, turn.weight, connection.execute(counted, {"tenant": turn.tenant}).scalar_one())
            for at, turn in enumerate(turns)
            if turn.tenant != tenant
        ]
    place, weight = next(((at, t.weight) for at, t in enumerate(turns) if t.tenant == tenant), (0, 1.0))
    return {
        serial: 1
        + count
        + sum(min(theirs, int(count * w / weight) + (at < place)) for at, w, theirs in others)
        for serial, count in own.items()
    }
