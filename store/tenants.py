"""What the operator has set for each tenant. A tenant gets its row with its first key or job."""

import base64
import secrets
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from store.database import Database, Now
from store.tables import tenants

_ADD = sa.text("INSERT INTO tenants (name) VALUES (:name) ON CONFLICT (name) DO NOTHING")


def add(connection: sa.Connection, name: str) -> None:
    connection.execute(_ADD, {"name": name})


def listed(database: Database) -> Sequence[Any]:
    with database.reading() as connection:
        return connection.execute(sa.select(tenants, Now().label("now")).order_by(tenants.c.name)).all()


def change(database: Database, name: str, **values: Any) -> bool:
    """False if there is no such tenant."""
    with database.writing() as connection:
        return connection.execute(tenants.update().where(tenants.c.name == name).values(values)).rowcount > 0


def rotate_secret(database: Database, name: str, overlap_seconds: float) -> str | None:
    """The new secret. The one before signs beside it for the overlap."""
    secret = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
    until = Now() + overlap_seconds
    return (
        secret
        if change(database, name, secret=secret, old_secret=tenants.c.secret, old_secret_until=until)
        else None
    )


def callback_secrets(database: Database, name: str) -> list[str]:
    old = sa.case((tenants.c.old_secret_until > Now(), tenants.c.old_secret))
    with database.reading() as connection:
        row = connection.execute(sa.select(tenants.c.secret, old).where(tenants.c.name == name)).first()
    return [secret for secret in row or () if secret]
