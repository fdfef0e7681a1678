"""Connections and transactions, alike on SQLite and PostgreSQL."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from schemas.settings import SettingError
from store.errors import UnavailableError


class Now(FunctionElement[float]):
    """The database's clock, so that leases hold between machines whose own clocks differ."""

    type = sa.Double()
    inherit_cache = True


@compiles(Now, "sqlite")
def _sqlite_now(element: Now, compiler: Any, **options: Any) -> str:
    return "((julianday('now') - 2440587.5) * 86400.0)"


@compiles(Now, "postgresql")
def _postgresql_now(element: Now, compiler: Any, **options: Any) -> str:
    return "date_part('epoch', clock_timestamp())"


class Database:
    def __init__(self, url: str) -> None:
        try:
            address = sa.make_url(url)
        except (sa.exc.ArgumentError, ValueError):
            raise SettingError("LANEWISE_DATABASE_URL is not a database's URL.") from None
        self.is_sqlite = address.get_backend_name() == "sqlite"
        if self.is_sqlite:
            options: dict[str, Any] = {"connect_args": {"timeout": 10}, "pool_size": 16, "max_overflow": -1}
        elif address.get_backend_name() in ("postgresql", "postgres"):
            address = address.set(drivername="postgresql+psycopg")
            options = {
                "connect_args": {k: v for k, v in _POSTGRESQL.items() if k not in address.query},
                # The locks count on it, whatever the server's default is.
                "isolation_level": "READ COMMITTED",
                "pool_pre_ping": True,
                "pool_timeout": 10,
                "max_overflow": 5,
            }
        else:
            raise SettingError("LANEWISE_DATABASE_URL must name a PostgreSQL or a SQLite database.")
        # Parameters are users' data, which must not reach a log through an error's text.
        self.engine = sa.create_engine(address, hide_parameters=True, **options)
        if self.is_sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """For statements that each stand alone."""
        with self._connection() as connection:
            yield connection if self.is_sqlite else connection.execution_options(isolation_level="AUTOCOMMIT")

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """For several reads that must agree."""
        with self._connection() as connection:
            connection.exec_driver_sql(
                "BEGIN"
                if self.is_sqlite
                else f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {_IMPATIENT}"
            )
            yield connection

    @contextmanager
    def writing(self, lock: str | None = None) -> Iterator[sa.Connection]:
        """One transaction. Those that name the same `lock` take turns, as all do on SQLite."""
        with self._connection() as connection:
            self._begin(connection, lock)
            yield connection
            connection.commit()

    @contextmanager
    def restructuring(self) -> Iterator[sa.Connection]:
        """One transaction, for migrations."""
        with self._connection() as connection:
            if self.is_sqlite:
                # To alter a table, SQLite drops it. The connection is not used again.
                connection.detach()
                connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            else:
                connection.exec_driver_sql("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0")
            self._begin(connection, "migrations")
            yield connection
            connection.commit()

    def _begin(self, connection: sa.Connection, lock: str | None) -> None:
        if self.is_sqlite:
            # A deferred transaction that has read does not wait for the lock when it comes to write.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            locking = f"; SELECT pg_advisory_xact_lock({zlib.crc32(lock.encode())})" if lock else ""
            connection.exec_driver_sql(_IMPATIENT + locking)

    @contextmanager
    def _connection(self) -> Iterator[sa.Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (
            sa.exc.OperationalError,
            sa.exc.InterfaceError,
            sa.exc.InternalError,
            sa.exc.TimeoutError,
        ) as error:
            cause = getattr(error, "orig", None) or error
            # After a failover, the pool would stay with the server that is now a replica.
            if getattr(cause, "sqlstate", None) == _READ_ONLY:
                self.engine.dispose()
            raise UnavailableError(str(cause).partition("\n")[0]) from error


# Nothing may outlast a transaction, since PgBouncer gives the next one another session.
_POSTGRESQL = {
    "connect_timeout": 3,
    "tcp_user_timeout": 15_000,
    "keepalives_idle": 10,
    "prepare_threshold": None,
}
# A process that freezes in a transaction must not hold its locks against everyone else.
_IMPATIENT = "SET LOCAL idle_in_transaction_session_timeout = '8s'"
_READ_ONLY = "25006"


def _prepare_sqlite(connection: Any, record: Any) -> None:
    connection.isolation_level = None
    # FULL: a job that got its 202 must survive a power cut.
    for pragma in ("foreign_keys=ON", "synchronous=FULL", "journal_size_limit=67108864"):
        connection.execute(f"PRAGMA {pragma}")


def packed(data: bytes) -> bytes:
    return packed_pieces([data])


def packed_pieces(pieces: Iterable[bytes]) -> bytes:
    packer = zlib.compressobj(1)
    return b"".join([*map(packer.compress, pieces), packer.flush()])


def unpacked(data: bytes) -> bytes:
    return zlib.decompress(data)
