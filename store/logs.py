"""Each job's log: ASCII text, so that an offset means the same in bytes and in characters."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from store.database import Database
from store.tables import jobs, logs

_MOST_BYTES = 4 * 2**20


def append(connection: sa.Connection, job: sa.Row[Any], run: int | None, lines: Sequence[str]) -> None:
    """At most once for each time that `job` is locked and read."""
    if not lines or job.log_size > _MOST_BYTES:
        return
    source = "job" if run is None else f"run {run}"
    text = "".join(f"[{source}] {line}\n" for line in lines).replace("\0", "")
    text = text.encode("ascii", "backslashreplace").decode()
    if job.log_size + len(text) > _MOST_BYTES:
        text += "The log is full, and ends here.\n"
    end = job.log_size + len(text)
    connection.execute(logs.insert(), {"job": job.serial, "end_offset": end, "text": text})
    connection.execute(jobs.update().where(jobs.c.serial == job.serial), {"log_size": end})


def read(database: Database, serial: int, offset: int) -> str:
    pieces = sa.select(logs).where(logs.c.job == serial, logs.c.end_offset > min(offset, 2**31 - 1))
    with database.reading() as connection:
        rows = connection.execute(pieces.order_by(logs.c.end_offset)).all()
    return "".join(row.text[max(0, offset - row.end_offset + len(row.text)) :] for row in rows)
