"""Brings a database up to this version's tables."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from store.database import Database
from store.errors import HarmfulMigrationError, NewerDatabaseError, UnavailableError

MIGRATIONS = Path(__file__).with_name("migrations")


def migrate(database: Database, migrations: Path = MIGRATIONS) -> None:
    """Processes that start together take turns, and all but the first find nothing to do."""
    config = Config()
    config.set_main_option("script_location", str(migrations).replace("%", "%%"))
    scripts = ScriptDirectory.from_config(config)
    if database.is_sqlite:
        _use_write_ahead_log(database)
    with database.restructuring() as connection:
        current = MigrationContext.configure(connection).get_current_revision()
        if current is not None and current not in {script.revision for script in scripts.walk_revisions()}:
            raise NewerDatabaseError(
                f"The database is at revision {current}, which is newer than this version of Lanewise. "
                "Upgrade Lanewise, or restore a backup."
            )
        if current == scripts.get_current_head():
            return
        config.attributes["connection"] = connection
        if database.is_sqlite and current:
            with _nothing_lost(connection):
                command.upgrade(config, "head")
        else:
            command.upgrade(config, "head")


@contextmanager
def _nothing_lost(connection: sa.Connection) -> Iterator[None]:
    """SQLite alters a table by making it anew, which may drop its rows' children and its count of serials."""

    def run(statement: str) -> list[tuple[str, ...]]:
        return list(map(tuple, connection.exec_driver_sql(statement)))

    def counts() -> dict[str, int]:
        names = sa.inspect(connection).get_table_names()
        return {name: int(run(f'SELECT count(*) FROM "{name}"')[0][0]) for name in names}

    before, serials = counts(), run("SELECT name, seq FROM sqlite_sequence")
    yield
    harm = [f"rows of {name}" for name, count in counts().items() if count < before.get(name, 0)]
    harm += sorted({f"the parents of {row[0]}" for row in run("PRAGMA foreign_key_check")})
    if "AUTOINCREMENT" not in run("SELECT sql FROM sqlite_master WHERE name = 'jobs'")[0][0]:
        harm.append("the rule that a job's serial is never reused")
    if harm:
        raise HarmfulMigrationError(f"A migration would lose {', '.join(harm)}. The database is unchanged.")
    for name, serial in serials:
        connection.exec_driver_sql("DELETE FROM sqlite_sequence WHERE name = ?", (name,))
        connection.exec_driver_sql("INSERT INTO sqlite_sequence VALUES (?, ?)", (name, serial))


def _use_write_ahead_log(database: Database) -> None:
    # SQLite does not wait for its lock when it changes the journal mode.
    for tries_left in reversed(range(50)):
        try:
            with database.reading() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            return
        except UnavailableError as error:
            if not tries_left or "locked" not in str(error):
                raise
            time.sleep(0.1)
