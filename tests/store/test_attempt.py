"""A solver that will not stop is killed in time, and what it has sent is stored."""

import json
import time

import pytest

from schemas.answers.events import Kept, Published
from schemas.settings import Settings
from store import jobs, leases, results
from store.database import Database
from store.migrate import migrate
from tests.support import generate
from tests.support.solving import read
from workers import solver_process
from workers.attempt import attempt

TABLES = {"flows": [{"row": row} for row in range(1000)]}


@pytest.fixture
def database(tmp_path):
    migrate(database := Database(f"sqlite:///{tmp_path}/lanewise.db"))
    yield database
    database.engine.dispose()


def attempted(database, monkeypatch, time_limit, sends_after):
    """The run and its plans, from a solver that sends one plan and hangs."""

    def solve_run(request, run, emit, **options):
        time.sleep(sends_after)
        emit(Published(Kept(1, "", {}), TABLES, []))
        time.sleep(60)

    monkeypatch.setattr(solver_process, "solve_run", solve_run)
    document = generate.tiny() | {"solver": {"time_limit": time_limit}}
    job = jobs.create(database, "a", read(document), json.dumps(document).encode(), None, 1)[0]
    attempt(database, leases.claim_next(database, 60), Settings(), lambda: False, lambda: 0)
    ((run, standing),) = results.runs_of(database, job.serial)
    return run, [results.plan(database, job.serial, 0, kept.number)[2] for kept in standing]


def test_the_kill_comes_within_two_seconds_of_the_limit(database, monkeypatch):
    run, plans = attempted(database, monkeypatch, time_limit=0.3, sends_after=0)
    assert (run.outcome, plans) == ("feasible", [TABLES])
    assert 2.0 <= run.seconds <= 2.3


@pytest.mark.parametrize("cancels", [False, True])
def test_a_plan_that_is_still_in_the_pipe_at_the_kill_is_stored(database, monkeypatch, cancels):
    answers = iter([True] * cancels)

    def is_cancelled(database, claim):
        """A database so slow that the worker next looks up when the kill is due."""
        if not next(answers, False):
            time.sleep(2)
        return cancels

    monkeypatch.setattr(leases, "is_cancelled", is_cancelled)
    run, plans = attempted(database, monkeypatch, time_limit=600 if cancels else 0.1, sends_after=0.8)
    assert (run.outcome, plans) == ("feasible", [TABLES])
