"""A migration on SQLite loses nothing, or changes nothing."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from store.database import Database
from store.errors import HarmfulMigrationError
from store.migrate import MIGRATIONS, migrate
from tests.released.restore import restore

REMAKES_JOBS = """
    with op.batch_alter_table("jobs", recreate="always", table_kwargs={"sqlite_autoincrement": %s}) as jobs:
        jobs.add_column(sa.Column("more", sa.Text))
"""


@pytest.fixture
def migrated(tmp_path):
    """Takes a further migration's body, and runs it on the first release's database."""
    restore(Path(__file__).parents[1] / "released" / "0.1.0", url := f"sqlite:///{tmp_path}/lanewise.db")
    last = max(MIGRATIONS.glob("versions/*.py")).name[:4]

    def run(body):
        folder = shutil.copytree(MIGRATIONS, tmp_path / "migrations")
        head = (
            f"import sqlalchemy as sa\nfrom alembic import op\nrevision, down_revision = 'next', '{last}'\n"
        )
        (folder / "versions" / "next.py").write_text(f"{head}def upgrade():{body}")
        migrate(database := Database(url), folder)
        return database

    return run


def ask(folder, statement):
    with closing(sqlite3.connect(folder / "lanewise.db")) as database, database:
        return database.execute(statement).fetchall()


COUNTS = "SELECT (SELECT count(*) FROM runs), (SELECT count(*) FROM solutions)"


def test_altering_the_jobs_keeps_their_runs_plans_and_serials(migrated, tmp_path):
    ask(tmp_path, "UPDATE sqlite_sequence SET seq = 99")
    database = migrated(REMAKES_JOBS % True)
    assert ask(tmp_path, COUNTS) == [(7, 12)]
    assert ask(tmp_path, "SELECT seq FROM sqlite_sequence WHERE name = 'jobs'") == [(99,)]
    with database.writing() as connection:
        connection.exec_driver_sql("DELETE FROM jobs")
    assert ask(tmp_path, COUNTS) == [(0, 0)]


@pytest.mark.parametrize(
    "body",
    [
        REMAKES_JOBS % False,
        ' op.execute("DELETE FROM solutions")',
        ' op.execute("UPDATE runs SET job = -job")',
    ],
)
def test_a_migration_that_loses_something_is_rolled_back(migrated, tmp_path, body):
    with pytest.raises(HarmfulMigrationError):
        migrated(body)
    assert (ask(tmp_path, COUNTS), ask(tmp_path, "SELECT * FROM alembic_version")) == ([(7, 12)], [("0001",)])
