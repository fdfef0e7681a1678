"""`python -m tests.released.record VERSION` records what a release promises, if it is not recorded yet."""

import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from hashlib import sha256
from pathlib import Path

from store import tables
from store.database import Database, Now
from tests.released.surface import surface
from tests.support import generate
from tests.support.servers import PostgreSQL, serve, until
from tests.support.solving import example

# Of zeros, so that the record holds no secret.
KEY = f"lw_{'0' * 8}_{'0' * 64}"


def _ended_jobs(service):
    names = ("direct-shipment", "steel-front", "flexible-supply-two-phase")
    short = generate.tiny() | {"limits": [{"metric": "cost", "max": 1}], "labels": {"company": "1000"}}
    jobs = [service.post(request) for request in (*map(example, names), short)]
    jobs.append(service.post(generate.knapsack(1, 2), **{"Idempotency-Key": "nightly"}))
    for job in jobs:
        service.ended(job)
    jobs.append(cancelled := service.post(generate.market_split()))
    until(lambda: "Built" in service.get(f"{cancelled}/log"))
    service.http.post(f"{cancelled}/cancel")
    service.ended(cancelled)
    return jobs


def _answers(service, job):
    result = service.get(f"{job}/result")
    plans = [f"{job}/solutions/{s['id']}" for run in result["runs"] for s in run["solutions"][:2]]
    return {
        path: service.get(path) for path in (job, f"{job}/result", f"{job}/request", f"{job}/log", *plans)
    }


def _filled(service, database_url):
    """Leaves a job queued, and on PostgreSQL one running. Gives the answers, as JSON."""
    jobs = _ended_jobs(service)
    answers = {path: answer for job in jobs for path, answer in _answers(service, job).items()}
    if database_url.startswith("postgresql"):
        service.found(service.post(generate.long_front(4) | {"name": "running"}))
    for process in service.processes("pool") + service.processes("express"):
        process.suspend()
    start = {"job": jobs[0].rpartition("/")[2], "keep_design": True}
    service.post(example("direct-shipment") | {"start_from": start})
    key = {"id": KEY.split("_")[1], "tenant": "default", "digest": sha256(KEY.encode()).hexdigest()}
    with Database(database_url).writing() as connection:
        connection.execute(tables.keys.insert().values(**key, created_at=Now()))
    lines = ",\n".join(f"{json.dumps(path)}: {json.dumps(answer)}" for path, answer in answers.items())
    return f"{{\n{lines}\n}}\n"


def _record_sqlite(release):
    with tempfile.TemporaryDirectory() as folder, closing(serve(folder)) as service:
        path = Path(folder, "data", "lanewise.db")
        (release / "answers.json").write_text(_filled(service, f"sqlite:///{path}"))
        with closing(sqlite3.connect(path)) as database:
            (release / "database.sql").write_text("\n".join(database.iterdump()) + "\n")
    (release / "key.txt").write_text(KEY + "\n")
    (release / "surface.txt").write_text("\n".join(surface()) + "\n")


def _record_postgresql(release):
    with tempfile.TemporaryDirectory() as folder, closing(PostgreSQL()) as server:
        with closing(serve(folder, database_url=(url := server.new_database()))) as service:
            (release / "postgresql-answers.json").write_text(_filled(service, url))
        (release / "postgresql.sql").write_text(server.dump(url))


def main(version):
    (release := Path(__file__).with_name(version)).mkdir(exist_ok=True)
    if not (release / "database.sql").exists():
        _record_sqlite(release)
    if not (release / "postgresql.sql").exists():
        _record_postgresql(release)


if __name__ == "__main__":
    main(*sys.argv[1:])
