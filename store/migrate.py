"""Brings a database up to this version's tables."""

import time
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from store.database import Database
from store.errors import NewerDatabaseError, UnavailableError


def migrate(database: Database) -> None:
    """Processes that start together take turns, and all but the first find nothing to do."""
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if database.is_sqlite:
        _use_write_ahead_log(database)
    with database.writing(lock="migrations") as connection:
        current = MigrationContext.configure(connection).get_current_revision()
        if current is not None and current not in known:
            raise NewerDatabaseError(
                f"The database is at revision {current}, which is newer than this version of Lanewise. "
                "Upgrade Lanewise, or restore a backup."
            )
        config.attributes["connection"] = connection
        command.upgrade(config, "head")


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
