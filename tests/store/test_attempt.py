"""A solver that will not stop is killed in time, and what it has sent is stored."""

import json
import os
import time
from dataclasses import replace

import pytest

from schemas.answers.events import Diagnosed, Ended, Kept, Published, Searched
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
    return run, [json.loads(results.tables(database, job.serial, 0, kept.number)) for kept in standing]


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


def hangs(emit):
    time.sleep(60)


def takes_a_limit_of_its_own(emit):
    time.sleep(1.9)
    emit(Ended("optimal", 1, 2.7))


@pytest.mark.parametrize(
    ("stress_test", "codes"),
    [
        (takes_a_limit_of_its_own, []),
        (hangs, ["stress_test_cut_short"]),
        (lambda emit: 1 / 0, ["stress_test_cut_short"]),
        (lambda emit: os._exit(9), ["stress_test_cut_short"]),
    ],
    ids=["slow", "hangs", "fails", "crashes on the last attempt"],
)
def test_a_stress_test_costs_the_run_neither_its_plan_nor_its_proof(
    database, monkeypatch, stress_test, codes
):
    def solve_run(request, run, emit, **options):
        time.sleep(0.9)
        emit(Published(Kept(1, "", {}), TABLES, []))
        emit(Searched(Ended("optimal", 1, 0.9)))
        stress_test(emit)

    monkeypatch.setattr(solver_process, "solve_run", solve_run)
    document = generate.tiny() | {"solver": {"time_limit": 1}}
    job = jobs.create(database, "a", read(document), json.dumps(document).encode(), None, 1)[0]
    claim = replace(leases.claim_next(database, 60), is_last_chance=True)
    attempt(database, claim, Settings(), lambda: False, lambda: 0)
    ((run, standing),) = results.runs_of(database, job.serial)
    assert (run.outcome, len(standing), [warning["code"] for warning in run.warnings]) == (
        "optimal",
        1,
        codes,
    )
    assert jobs.find(database, "a", job.id).status == "completed"


@pytest.mark.parametrize("diagnosis", [None, {"message": "Raise a maximum.", "relaxations": []}])
def test_a_killed_run_keeps_its_diagnosis_or_says_why_it_has_nothing(database, monkeypatch, diagnosis):
    def solve_run(request, run, emit, **options):
        emit(Diagnosed(diagnosis))
        time.sleep(60)

    monkeypatch.setattr(solver_process, "solve_run", solve_run)
    document = generate.tiny() | {"solver": {"time_limit": 0.1}}
    job = jobs.create(database, "a", read(document), json.dumps(document).encode(), None, 1)[0]
    attempt(database, leases.claim_next(database, 60), Settings(), lambda: False, lambda: 0)
    ((run, _),) = results.runs_of(database, job.serial)
    expected = ("infeasible", []) if diagnosis else ("no_solution", ["time_limit_reached"])
    assert (run.outcome, [warning["code"] for warning in run.warnings], run.diagnosis) == (
        *expected,
        diagnosis,
    )
