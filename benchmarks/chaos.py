"""The promise that no accepted job is lost, under fire and by the clock."""

import contextlib
import json
import os
import random
import re
import signal
import tempfile
import threading
import time
from collections import Counter
from contextlib import ExitStack, closing
from typing import Any

import httpx
import psutil

from benchmarks import networks
from benchmarks.harness import report, require, timed
from benchmarks.networks import Json
from engine import in_process
from schemas.request.schema import read_request
from schemas.settings import Settings
from tests.support import generate, servers

_JOBS = int(os.environ.get("BENCH_CHAOS_JOBS", 10_000))
_TENANTS = {"acme": ("--weight", 2), "bolt": ("--max-running", 1), "cove": ("--weight", 1)}
_ROLES = ("gunicorn", "web", "worker", "pool", "solver", "express", "reaper", "broker", "restart")


def _mix() -> list[Json]:
    requests = [generate.tiny(n) | {"uncertainty": {"alpha": [0.5] * (n % 3 + 1)}} for n in range(1, 9)]
    requests += [generate.network(seed) for seed in range(10)]
    requests += [networks.knapsack(1, 2, 12), networks.two_stage(1, 2, 4, 10)]
    return [request | {"solver": {"gap": 0}} for request in requests]


def _essence(runs: list[Json], objectives: list[str]) -> list[Any]:
    return [
        (run["outcome"], [[f"{s['metrics'][m]:.7g}" for m in objectives] for s in run["solutions"]])
        for run in runs
    ]


def _insisting(apis: list[Any], method: str, path: str, **options: Any) -> httpx.Response:
    """As a client behind a load balancer should: again after a broken connection or a 503."""
    while True:
        with contextlib.suppress(httpx.TransportError):
            reply: httpx.Response = random.choice(apis).http.request(method, path, **options)
            if reply.status_code != 503:
                return reply
        time.sleep(0.1)


def _strike(commands: list[Any], redis: Any, stop: threading.Event, blows: Counter[str]) -> None:
    dice = random.Random(1)
    while not stop.wait(dice.uniform(1.5, 3.5)):
        role = dice.choice(_ROLES)
        if role == "broker":
            redis.close()
            redis.start()
        elif role == "restart":
            command = commands[blows[role] % len(commands)]
            blows["unclean stops"] += command.stop() != (0, [])
            command.start()
        elif victims := [process for command in commands for process in command.processes(role)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                dice.choice(victims).kill()
        else:
            continue
        blows[role] += 1


def _tenants(database_url: str) -> list[dict[str, str]]:
    headers = []
    for name, share in _TENANTS.items():
        key = servers.lanewise("keys", "create", name, database_url=database_url).stdout.strip()
        servers.lanewise("tenants", "set", name, *share, database_url=database_url).check_returncode()
        headers.append({"Authorization": f"Bearer {key}"})
    return headers


def chaos() -> None:
    """Mixed jobs of three tenants on PostgreSQL, two APIs and workers, with kills and rolling restarts."""
    requests = _mix()
    read = [read_request(request, Settings()) for request in requests]
    objectives = [[objective.metric for objective in request.objectives] for request in read]
    expected = [
        _essence(in_process.solve(r, Settings())["runs"], o) for r, o in zip(read, objectives, strict=True)
    ]
    with ExitStack() as held:
        folder = held.enter_context(tempfile.TemporaryDirectory())
        postgresql, redis = (
            held.enter_context(closing(kind())) for kind in (servers.PostgreSQL, servers.Redis)
        )
        shared = {"database_url": postgresql.new_database(), "broker_url": redis.url}
        tenants = _tenants(shared["database_url"])
        apis = [held.enter_context(closing(servers.Api(folder, "api", "--port", 0, **shared))) for _ in "ab"]
        workers = [
            held.enter_context(closing(servers.Command(folder, "worker", "--workers", 1, **shared)))
            for _ in "ab"
        ]

        def call(job: int, method: str, path: str, **options: Any) -> httpx.Response:
            headers = tenants[job % len(tenants)] | {"Idempotency-Key": str(job)}
            return _insisting(apis, method, path, headers=headers, **options)

        stop, blows, began = threading.Event(), Counter[str](), time.monotonic()
        striker = threading.Thread(target=_strike, args=([*apis, *workers], redis, stop, blows))
        striker.start()
        held.callback(striker.join)
        held.callback(stop.set)
        jobs = [
            call(n, "POST", "/v1/jobs", json=requests[n % len(requests)]).headers["Location"]
            for n in range(_JOBS)
        ]
        waiting = "/v1/jobs?status=queued&status=running&limit=1"
        for tenant in range(len(tenants)):
            while call(tenant, "GET", waiting).json()["jobs"] and time.monotonic() < began + 3600:
                time.sleep(1)
        require(striker.is_alive(), "The blows stopped early.")
        stop.set()
        striker.join()
        seconds = time.monotonic() - began
        lost = sum(call(n, "GET", job).json().get("status") != "completed" for n, job in enumerate(jobs))
        wrong = sum(
            _essence(call(n, "GET", f"{job}/result?partial=true").json()["runs"], objectives[kind])
            != expected[kind]
            for n, job in enumerate(jobs)
            for kind in [n % len(requests)]
        )
        figures = _insisting(apis, "GET", "/metrics").text
    # Each ending adds to this counter in its own transaction.
    endings, retries = (
        sum(map(float, re.findall(rf"^lanewise_{name}_total\S* (\S+)", figures, re.MULTILINE)))
        for name in ("jobs", "retries")
    )
    twice = max(0, round(endings) - _JOBS)
    report(f"{_JOBS} jobs in {seconds:.0f} s", json.dumps(blows), f"{retries:.0f} runs tried again")
    report(f"{lost} lost", f"{twice} ended twice", f"{wrong} wrong")
    require(not (lost or twice or wrong), "A promise was broken.")


def recovery() -> None:
    """How soon the service answers each kind of trouble."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(servers.Redis()) as redis,
        closing(servers.serve(folder, broker_url=redis.url)) as api,
    ):
        job = api.post(generate.long_front())
        for starts, victim in enumerate(("solver", "pool", "worker", "everything"), 2):
            api.found(job)
            (solver,) = servers.until(lambda: api.processes("solver"))
            began = time.monotonic()
            if victim == "everything":
                api.kill()
                api.start()
            else:
                {"solver": solver, "pool": solver.parent(), "worker": solver.parent().parent()}[victim].kill()
            servers.until(lambda job=job: api.get(f"{job}/log").count("Started") == 2)
            report(f"kill -9 of {victim}, until the run starts again", f"{time.monotonic() - began:.1f} s")
            seconds, _ = timed(lambda job: api.http.post(f"{job}/cancel") and api.ended(job), job)
            job = api.post(generate.long_front(3 if starts == 5 else 600))
        report("cancel", f"{seconds:.2f} s")
        api.found(job)
        api.processes("solver")[0].suspend()
        api.ended(job)
        overrun = api.get(f"{job}/result")["runs"][0]["seconds"] - 3
        report("a frozen solver is ended, after its time limit", f"{overrun:.1f} s")
        redis.process.send_signal(signal.SIGSTOP)
        report(
            "POST with a frozen broker",
            f"{max(timed(api.post, generate.tiny())[0] for _ in range(20)):.2f} s",
        )
