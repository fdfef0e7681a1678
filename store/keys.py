"""API keys. Only a digest is stored; a key is long and random, so a fast hash is enough."""

import hashlib
import secrets
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from store import tenants
from store.database import Database, Now
from store.tables import keys

_TENANT = sa.select(keys.c.tenant).where(keys.c.digest == sa.bindparam("digest"), keys.c.revoked_at.is_(None))
_ANY = sa.select(keys.c.id).limit(1)


def create(database: Database, tenant: str) -> str:
    key_id = secrets.token_hex(4)
    key = f"lw_{key_id}_{secrets.token_hex(32)}"
    with database.writing() as connection:
        tenants.add(connection, tenant)
        connection.execute(
            keys.insert().values(id=key_id, tenant=tenant, digest=_digest(key), created_at=Now())
        )
    return key


def listed(database: Database) -> Sequence[Any]:
    query = sa.select(keys.c.id, keys.c.tenant, keys.c.created_at, keys.c.revoked_at).order_by(
        keys.c.created_at
    )
    with database.reading() as connection:
        return connection.execute(query).all()


def revoke(database: Database, key_id: str) -> bool:
    update = (
        keys.update().where(keys.c.id == key_id).values(revoked_at=sa.func.coalesce(keys.c.revoked_at, Now()))
    )
    with database.writing() as connection:
        return connection.execute(update).rowcount > 0


def tenant_of(database: Database, key: str) -> str | None:
    with database.reading() as connection:
        return connection.execute(_TENANT, {"digest": _digest(key)}).scalar()


def are_in_use(database: Database) -> bool:
    """Revoked keys count, so that revoking the last one does not open the service to all."""
    with database.reading() as connection:
        return connection.execute(_ANY).first() is not None


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
