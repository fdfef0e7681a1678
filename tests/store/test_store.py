"""The store's guarantees, on SQLite and on PostgreSQL."""

import json
import zlib
from concurrent.futures import ThreadPoolExecutor

import orjson
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from schemas.answers.events import Ended, Kept, Logged, Published
from store import counters, jobs, leases, logs, results, tables
from store.leases import LeaseLostError
from tests.support import generate
from tests.support.servers import lanewise
from tests.support.solving import read

EXPIRED = -1
DONE = Ended("optimal", 1, 0.1)


def post(database, runs=1, tenant="a", key=None, most=100, **settings):
    document = generate.tiny() | {"uncertainty": {"alpha": [0.5] * runs}} | settings
    return jobs.create(database, tenant, read(document), json.dumps(document).encode(), key, most)[0]


def now(database, job):
    return jobs.find(database, job.tenant, job.id)


def found(number, supersedes=()):
    kept = Kept(number, f"slot {number}", {"metrics": {"cost": number}})
    return results.packed_plan(Published(kept, {"flows": []}, list(supersedes)))


def test_the_migrations_make_the_declared_tables(database):
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_processes_that_start_together_migrate_once(database_url):
    with ThreadPoolExecutor(4) as threads:
        done = list(threads.map(lambda _: lanewise("keys", "create", database_url=database_url), range(4)))
    assert [(each.returncode, each.stderr) for each in done] == [(0, "")] * 4


def test_each_run_is_claimed_once_and_its_job_ends_once(database):
    job = post(database, runs=40)

    def work(_):
        taken = []
        while claim := leases.claim_next(database, 60):
            results.record(database, claim, [found(1), DONE])
            taken.append(claim.run)
        return taken

    with ThreadPoolExecutor(6) as threads:
        assert sorted(run for taken in threads.map(work, range(6)) for run in taken) == list(range(40))
    ended = now(database, job)
    assert (ended.status, ended.runs_done, ended.solutions) == ("completed", 40, 40)
    assert counters.figures(database).totals["jobs completed optimal"] == 1


def test_priority_comes_first_and_a_long_job_gives_way_to_a_short_one(database):
    low, long = post(database, priority="low"), post(database, runs=3)
    first = leases.claim_next(database, 60)
    short, urgent = post(database), post(database, priority="high")
    order = [first.job_id] + [leases.claim_next(database, 60).job_id for _ in range(5)]
    assert order == [job.id for job in (long, urgent, short, long, long, low)]


def test_a_lost_lease_changes_nothing_and_the_next_attempt_keeps_the_solutions(database):
    job = post(database)
    stale = leases.claim_next(database, EXPIRED)
    results.record(database, stale, [found(1), found(2, supersedes=[1])])
    assert leases.reap(database) == [{"job_id": job.id, "tenant": "a", "run": 0}]
    fresh = leases.claim_next(database, 60)
    assert ([kept.number for kept in fresh.earlier], fresh.next_number, leases.reap(database)) == ([2], 3, [])
    before = now(database, job)
    for write in (
        lambda: results.record(database, stale, [found(3), DONE]),
        lambda: leases.hand_back(database, stale),
        lambda: leases.report_failure(database, stale, "x", "y"),
    ):
        with pytest.raises(LeaseLostError):
            write()
    assert now(database, job) == before
    assert results.tables(database, job.serial, 0, 1) is not None


def test_events_stored_twice_count_once(database):
    job, claim = post(database), leases.claim_next(database, 60)
    for _ in range(2):
        results.record(database, claim, [found(1), found(2, supersedes=[1])])
    assert now(database, job).solutions == 1


def test_a_plan_that_is_packed_in_pieces_is_stored_as_one_json_text():
    lines = [{"site": "é", "row": row} for row in range(25_000)]
    tables = {"flows": lines, "storage": [], "breakdown": {"cost": {}}, "shadow_prices": None}
    packed = results.packed_plan(Published(Kept(1, "", {}), tables, []))
    assert zlib.decompress(packed.tables) == orjson.dumps(tables)


def test_three_crashes_fail_a_job_but_handing_back_never_does(database):
    job = post(database, runs=2)
    for _ in range(5):
        leases.hand_back(database, leases.claim_next(database, 60))
    for _ in range(3):
        assert now(database, job).status == "running"
        leases.report_crash(database, leases.claim_next(database, 60), "solver_crashed", "SIGSEGV")
    failed = now(database, job)
    assert (failed.status, failed.error["code"], leases.claim_next(database, 60)) == (
        "failed",
        "solver_crashed",
        None,
    )


def test_a_cancelled_job_ends_though_its_worker_is_gone(database):
    job = post(database, runs=2)
    results.record(database, leases.claim_next(database, EXPIRED), [found(1)])
    jobs.cancel(database, job.serial)
    leases.reap(database)
    assert (now(database, job).status, now(database, job).outcome) == ("cancelled", "mixed")


def test_a_deleted_job_leaves_nothing_for_its_worker_to_write_to(database):
    job, claim = post(database, labels={"a": "b"}), leases.claim_next(database, 60)
    results.record(database, claim, [found(1), Logged("é")])
    assert logs.read(database, job.serial, 0) == "[run 0] \\xe9\n"
    jobs.delete(database, job.serial)
    with database.reading() as connection:
        filled = {t.name for t in tables.metadata.sorted_tables if connection.execute(t.select()).first()}
        assert filled == {"tenants", "counters"}
    post(database)
    leases.claim_next(database, 60)
    with pytest.raises(LeaseLostError):
        results.record(database, claim, [DONE])


def test_the_cap_on_waiting_jobs_is_each_tenants_and_spares_a_retry(database):
    first = post(database, key="k", most=1)
    with pytest.raises(jobs.TooManyWaitingError):
        post(database, most=1)
    assert post(database, key="k", most=1).id == first.id != post(database, tenant="b", key="k", most=1).id


def test_retention_takes_only_jobs_that_ended_long_enough_ago(database):
    ended, waiting = post(database), post(database)
    jobs.cancel(database, ended.serial)
    assert (jobs.delete_ended(database, 3600), jobs.delete_ended(database, -1)) == (0, 1)
    assert (now(database, ended), now(database, waiting).status) == (None, "queued")
