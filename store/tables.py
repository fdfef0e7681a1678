"""The database's tables. Times are seconds since 1970, by the database's own clock."""

from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData()

_JSON = sa.JSON(none_as_null=True)
_SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def _job() -> sa.Column[Any]:
    return sa.Column("job", sa.BigInteger, sa.ForeignKey("jobs.serial", ondelete="CASCADE"), primary_key=True)


def _count(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer, nullable=False, server_default="0")


jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("serial", _SERIAL, primary_key=True),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("tenant", sa.Text, nullable=False),
    sa.Column("idempotency_key", sa.Text),
    sa.Column("name", sa.Text),
    sa.Column("labels", _JSON, nullable=False),
    sa.Column("objectives", _JSON, nullable=False),
    sa.Column("time_limit", sa.Double, nullable=False),
    sa.Column("callback_url", sa.Text),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("outcome", sa.Text),
    sa.Column("warnings", _JSON, nullable=False),
    sa.Column("error", _JSON),
    _count("runs_total"),
    _count("runs_done"),
    _count("solutions"),
    _count("log_size"),
    sa.Column("created_at", sa.Double, nullable=False),
    sa.Column("started_at", sa.Double),
    sa.Column("cancelled_at", sa.Double),
    sa.Column("finished_at", sa.Double),
    # Null once it is clear that the job is not for the express lane.
    sa.Column("express_size", sa.Integer),
    sa.UniqueConstraint("tenant", "idempotency_key", name="jobs_idempotency"),
    sa.Index("jobs_by_tenant", "tenant", "serial"),
    sa.Index("jobs_by_status", "status", "tenant"),
    sa.Index("jobs_by_end", "finished_at"),
    sa.Index("jobs_by_express_size", "tenant", "express_size"),
    # A serial is never reused, or a worker of a deleted job could write to a new one.
    sqlite_autoincrement=True,
)

labels = sa.Table(
    "labels",
    metadata,
    _job(),
    sa.Column("position", sa.Integer, primary_key=True),
    sa.Column("pair", sa.Text, nullable=False),
)

requests = sa.Table(
    "requests",
    metadata,
    _job(),
    sa.Column("body", sa.LargeBinary, nullable=False),
    sa.Column("design", sa.LargeBinary),
)

runs = sa.Table(
    "runs",
    metadata,
    _job(),
    sa.Column("position", sa.Integer, primary_key=True),
    sa.Column("scenario", sa.Text),
    sa.Column("alpha", sa.Double, nullable=False),
    sa.Column("alpha_by_row", _JSON, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("priority", sa.Integer, nullable=False),
    _count("attempt"),
    _count("crashes"),
    _count("last_number"),
    sa.Column("lease_until", sa.Double),
    sa.Column("outcome", sa.Text),
    sa.Column("ideal", _JSON),
    sa.Column("anti_ideal", _JSON),
    sa.Column("diagnosis", _JSON),
    sa.Column("warnings", _JSON),
    sa.Column("solves", sa.Integer),
    sa.Column("seconds", sa.Double),
    sa.Column("tenant", sa.Text, nullable=False),
    # When it was last queued or claimed.
    sa.Column("since", sa.Double, nullable=False),
    sa.Index("runs_in_line", "status", "tenant", "priority", "position", "job"),
)

solutions = sa.Table(
    "solutions",
    metadata,
    _job(),
    sa.Column("run", sa.Integer, primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("slot", sa.Text, nullable=False),
    sa.Column("stands", sa.Boolean, nullable=False),
    sa.Column("summary", _JSON, nullable=False),
    sa.Column("tables", sa.LargeBinary, nullable=False),
)

logs = sa.Table(
    "logs",
    metadata,
    _job(),
    sa.Column("end_offset", sa.Integer, primary_key=True),
    sa.Column("text", sa.Text, nullable=False),
)

callbacks = sa.Table(
    "callbacks",
    metadata,
    _job(),
    _count("attempts"),
    sa.Column("due_at", sa.Double, nullable=False, index=True),
)

keys = sa.Table(
    "keys",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("tenant", sa.Text, nullable=False),
    sa.Column("digest", sa.Text, nullable=False, unique=True),
    sa.Column("created_at", sa.Double, nullable=False),
    sa.Column("revoked_at", sa.Double),
)

tenants = sa.Table(
    "tenants",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("weight", sa.Double, nullable=False, server_default="1"),
    sa.Column("max_running", sa.Integer),
    # Recent seconds in a slot, as they counted at `used_at`.
    sa.Column("used", sa.Double, nullable=False, server_default="0"),
    sa.Column("used_at", sa.Double, nullable=False, server_default="0"),
    sa.Column("secret", sa.Text),
    sa.Column("old_secret", sa.Text),
    sa.Column("old_secret_until", sa.Double),
)

counters = sa.Table(
    "counters",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("value", sa.Double, nullable=False),
)
