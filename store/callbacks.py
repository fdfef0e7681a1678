"""The callbacks that are still owed. One is added in the transaction that ends its job."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from store import counters, endings, logs
from store.database import Database, Now
from store.tables import callbacks, jobs


def claim_due(database: Database, most: int, for_seconds: float) -> Sequence[sa.Row[Any]]:
    """Their jobs, each with its `attempts` so far. One that is not settled in time comes due again."""
    due = sa.select(jobs, callbacks.c.attempts).join(callbacks).where(callbacks.c.due_at <= Now())
    with database.reading() as connection:
        if most <= 0 or connection.execute(due.limit(1)).first() is None:
            return []
    with database.writing(lock="callbacks") as connection:
        claimed = connection.execute(due.order_by(callbacks.c.due_at).limit(most)).all()
        theirs = callbacks.update().where(callbacks.c.job.in_([job.serial for job in claimed]))
        connection.execute(theirs.values(due_at=Now() + for_seconds))
        return claimed


def settle(database: Database, serial: int, note: str, result: str, again_after: float | None) -> None:
    with database.writing() as connection:
        if job := endings.lock_job(connection, serial):
            logs.append(connection, job, None, [note])
        if again_after is None:
            connection.execute(callbacks.delete().where(callbacks.c.job == serial))
        else:
            own = callbacks.update().where(callbacks.c.job == serial)
            connection.execute(own.values(due_at=Now() + again_after, attempts=callbacks.c.attempts + 1))
        counters.add(connection, {f"callbacks {result}": 1})
