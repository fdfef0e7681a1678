"""Puts a release's recorded database in place."""

import json
import sqlite3
from contextlib import closing

import psycopg


def restore(release, url):
    """Gives the answers that the release gave from it."""
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as database:
            database.executescript((release / "database.sql").read_text())
        return json.loads((release / "answers.json").read_text())
    with psycopg.connect(url) as connection:
        connection.execute((release / "postgresql.sql").read_text())
    return json.loads((release / "postgresql-answers.json").read_text())
