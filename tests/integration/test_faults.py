"""Real processes are killed, frozen and starved, on SQLite and on PostgreSQL. No accepted job is lost."""

import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from schemas.settings import Settings
from tests.support import generate
from tests.support.servers import Api, Command, PostgreSQL, Redis, is_alive, serve, until
from workers.broker import Broker

LEASE = 3


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def shared_stack(request, tmp_path_factory):
    database = (
        {"database_url": request.getfixturevalue("postgresql").new_database()}
        if "post" in request.param
        else {}
    )
    with closing(Redis()) as redis:
        folder = tmp_path_factory.mktemp("faults")
        with closing(
            serve(folder, lease_seconds=LEASE, drain_seconds=0, broker_url=redis.url, **database)
        ) as service:
            yield service, redis


@pytest.fixture
def redis(shared_stack):
    return shared_stack[1]


@pytest.fixture
def stack(shared_stack):
    """One service takes all the blows in turn, and must be whole again after each."""
    service, _ = shared_stack
    yield service
    until(lambda: service.http.get("/readyz").status_code == 200)
    for job in service.get("/v1/jobs", status=["queued", "running"])["jobs"]:
        service.http.delete(job["links"]["self"])
    assert service.result(generate.tiny())["outcome"] == "optimal"
    until(lambda: not service.processes("solver"))


def starts(service, job, run=0):
    return service.get(f"{job}/log").count(f"[run {run}] Started")


def solutions(service, job):
    return {
        s["id"]: s["metrics"]
        for run in service.get(f"{job}/result", partial=True)["runs"]
        for s in run["solutions"]
    }


def cancelled(service, job):
    service.http.post(f"{job}/cancel")
    return service.ended(job)


@pytest.mark.parametrize("victim", ["solver", "pool", "worker", "everything"])
def test_killed_work_starts_again_and_keeps_its_solutions(stack, victim):
    job = stack.post(generate.long_front())
    stack.found(job, 5)
    before, (solver,) = solutions(stack, job), stack.processes("solver")
    if victim == "everything":
        stack.kill()
        stack.start()
    else:
        {"solver": solver, "pool": solver.parent(), "worker": solver.parent().parent()}[victim].kill()
    until(lambda: starts(stack, job) == 2)
    assert not is_alive(solver)
    stack.found(job, len(solutions(stack, job)) + 1)
    cancelled(stack, job)
    after = solutions(stack, job)
    assert before.items() <= after.items()
    assert len({str(metrics) for metrics in after.values()}) == len(after)


def test_runs_that_have_ended_are_not_run_again(stack):
    job = stack.post(generate.market_split(1) | {"uncertainty": {"alpha": [0.1, 0.2, 0.3, 0.4]}})
    until(lambda: stack.get(job)["progress"]["runs_done"] >= 2)
    done = [n for n, run in enumerate(stack.get(f"{job}/result", partial=True)["runs"]) if run["outcome"]]
    stack.processes("worker")[0].kill()
    assert (stack.ended(job)["status"], stack.get(job)["progress"]["runs_done"]) == ("completed", 4)
    assert [starts(stack, job, run) for run in done] == [1] * len(done)


def test_killing_gunicorn_does_not_touch_a_job(stack):
    job = stack.post(generate.market_split(2))
    web = stack.processes("web")
    stack.processes("gunicorn")[0].kill()
    until(lambda: not any(map(is_alive, web)))
    assert (stack.ended(job)["status"], starts(stack, job)) == ("completed", 1)


def test_jobs_outlive_a_broker_that_dies_with_its_data(stack, redis):
    running = stack.post(generate.long_front())
    stack.found(running)
    redis.close()
    try:
        waiting = stack.post(generate.tiny())
        assert stack.http.get("/readyz").json()["code"] == "broker_unavailable"
    finally:
        redis.start()
    assert stack.ended(waiting)["status"] == "completed"
    assert (stack.get(running)["status"], starts(stack, running)) == ("running", 1)


def test_a_post_does_not_wait_for_a_frozen_broker(stack, redis):
    redis.process.send_signal(signal.SIGSTOP)
    try:
        jobs = [stack.post(generate.tiny()) for _ in range(5)]
    finally:
        redis.process.send_signal(signal.SIGCONT)
    assert {stack.ended(job)["status"] for job in jobs} == {"completed"}


def test_a_worker_that_wakes_after_its_lease_changes_nothing(stack):
    job = stack.post(generate.market_split(2))
    until(lambda: starts(stack, job))
    (solver,) = stack.processes("solver")
    frozen = solver.parent()
    frozen.suspend()
    try:
        before = stack.ended(job), stack.get(f"{job}/result"), stack.get(f"{job}/log")
    finally:
        frozen.resume()
    until(lambda: "no longer this worker's" in stack.log.rpartition(before[0]["id"])[0].rpartition("\n")[2])
    assert (stack.get(job), stack.get(f"{job}/result"), stack.get(f"{job}/log")) == before
    assert starts(stack, job) == 2


def test_messages_delivered_many_times_run_a_job_once(stack, redis):
    job, broker = stack.post(generate.market_split(1)), Broker(Settings(broker_url=redis.url))
    for _ in range(20):
        broker.wake_worker(unless_waiting=100)
    assert (stack.ended(job)["status"], starts(stack, job)) == ("completed", 1)


def test_a_job_that_keeps_crashing_fails_with_the_cause_and_harms_no_other(stack):
    bystander = stack.post(generate.long_front())
    stack.found(bystander)
    seen = set(stack.processes("solver"))
    job = stack.post(generate.market_split())
    for attempt in (1, 2, 3):
        until(lambda attempt=attempt: starts(stack, job) == attempt)
        (solver,) = set(stack.processes("solver")) - seen
        solver.send_signal(signal.SIGBUS)
        seen.add(solver)
    state = stack.ended(job)
    assert (state["status"], state["error"]["code"]) == ("failed", "solver_crashed")
    assert "SIGBUS" in state["error"]["message"]
    assert re.findall(r"Started with (\w+)", stack.get(f"{job}/log")) == ["auto", "auto", "highs"]
    assert (stack.get(bystander)["status"], starts(stack, bystander)) == ("running", 1)


def test_a_solver_that_hangs_past_its_limit_is_killed_and_its_plans_kept(stack):
    job = stack.post(generate.long_front(3))
    stack.found(job)
    (solver,) = stack.processes("solver")
    solver.suspend()
    state = stack.ended(job)
    assert (state["status"], state["outcome"], is_alive(solver)) == ("completed", "feasible", False)


@pytest.mark.parametrize("name", ["cbc", "highs"])
def test_cancel_keeps_the_incumbent(stack, name):
    job = stack.post(generate.market_split() | {"solver": {"name": name}})
    until(lambda: starts(stack, job))
    (solver,) = stack.processes("solver")
    until(lambda: solver.cpu_times().user > 1)
    assert stack.get(job)["progress"]["solutions"] <= 1
    state = cancelled(stack, job)
    assert (state["status"], state["outcome"], state["progress"]["solutions"]) == ("cancelled", "feasible", 1)


def test_cancel_ends_a_solver_that_has_nothing_and_hears_nothing(stack):
    job = stack.post(generate.market_split(exact=True))
    until(lambda: starts(stack, job))
    assert cancelled(stack, job)["outcome"] == "no_solution"


def test_sigterm_hands_work_back_without_using_an_attempt(stack):
    job = stack.post(generate.market_split())
    for attempt in (1, 2, 3):
        until(lambda attempt=attempt: starts(stack, job) == attempt)
        if attempt == 1:
            assert stack.stop() == (0, [])
            stack.start()
        else:
            stack.processes("worker")[0].terminate()
    until(lambda: starts(stack, job) == 4)
    assert "was lost" not in stack.get(f"{job}/log")


def test_fifty_posts_with_one_key_make_one_job(stack):
    request = generate.tiny() | {"labels": {"batch": "fifty"}}
    with ThreadPoolExecutor(50) as threads:
        jobs = set(threads.map(lambda _: stack.post(request, **{"Idempotency-Key": "fifty"}), range(50)))
    assert len(jobs) == len(stack.get("/v1/jobs", label="batch:fifty")["jobs"]) == 1


def test_the_embedded_broker_is_started_again(started, tmp_path):
    service = started(serve(tmp_path))
    service.processes("broker")[0].kill()
    assert service.result(generate.tiny())["outcome"] == "optimal"


def test_a_job_over_its_memory_cap_fails_alone(started, tmp_path, database_url):
    service = started(serve(tmp_path, solver_memory_mb=300, database_url=database_url))
    greedy = generate.tiny()
    greedy["problem"] |= {
        "periods": list(range(2000)),
        "lanes": [{"origin": "mine", "destination": "mill", "mode": n, "fixed_cost": 1} for n in range(1000)],
    }
    state = service.ended(service.post(greedy))
    assert (state["status"], state["error"]["code"]) == ("failed", "out_of_memory")
    assert "3 times" in state["error"]["message"]
    assert service.result(generate.tiny())["outcome"] == "optimal"


def refused_for_now(service, request):
    reply = service.http.post("/v1/jobs", json=request | {"labels": {"refused": 1}})
    return (reply.status_code, "Retry-After" in reply.headers) == (503, True)


def test_a_full_disk_refuses_a_post_and_stores_none_of_it(started, tmp_path):
    service = started(serve(tmp_path))
    service.result(generate.tiny())
    largest = max(path.stat().st_size for path in (tmp_path / "data").glob("lanewise.db*"))
    bulky = generate.tiny()
    bulky["problem"]["supplies"] = [{"site": "mine", "id": os.urandom(400).hex()} for _ in range(3000)]
    # To SQLite, a file that may not grow is a disk that is full.
    for process in service.processes("web"):
        process.rlimit(psutil.RLIMIT_FSIZE, (largest + 100_000, psutil.RLIM_INFINITY))
    assert refused_for_now(service, bulky)
    for process in service.processes("web"):
        process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY, psutil.RLIM_INFINITY))
    assert service.get("/v1/jobs", label="refused:1")["jobs"] == []
    assert service.result(bulky)["outcome"] == "optimal"


def test_work_goes_on_through_a_database_outage(started, tmp_path):
    postgresql = started(PostgreSQL())
    service = started(serve(tmp_path, database_url=postgresql.new_database()))
    job = service.post(generate.market_split(2))
    until(lambda: starts(service, job))
    postgresql.crash()
    assert refused_for_now(service, generate.tiny())
    assert (service.http.get("/healthz").status_code, service.http.get("/readyz").status_code) == (200, 503)
    until(lambda: not service.processes("solver"))
    postgresql.start()
    assert (service.ended(job)["outcome"], starts(service, job)) == ("feasible", 1)
    assert service.get("/v1/jobs", label="refused:1")["jobs"] == []


def test_api_and_workers_that_share_no_disk_share_a_jobs_runs(started, tmp_path_factory, postgresql):
    shared = {"database_url": postgresql.new_database(), "broker_url": started(Redis()).url}
    api = started(Api(tmp_path_factory.mktemp("api"), "api", "--port", 0, **shared))
    long = api.post(generate.market_split(0.5) | {"uncertainty": {"alpha": [0.5] * 1000}})
    assert api.http.get("/readyz").json()["code"] == "worker_unavailable"
    workers = [
        started(Command(tmp_path_factory.mktemp("worker"), "worker", "--workers", 1, **shared)) for _ in "ab"
    ]
    until(lambda: all(long.rpartition("/")[2] in worker.log for worker in workers))
    assert api.result(generate.tiny())["outcome"] == "optimal"
    assert api.get(long)["progress"]["runs_done"] < 100
