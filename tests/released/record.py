"""`python -m tests.released.record VERSION` records what that release promises."""

import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

from store import keys
from store.database import Database
from tests.released.surface import surface
from tests.support import generate
from tests.support.servers import serve, until
from tests.support.solving import example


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


def main(version):
    (release := Path(__file__).with_name(version)).mkdir()
    with tempfile.TemporaryDirectory() as folder, closing(serve(folder)) as service:
        jobs = _ended_jobs(service)
        answers = {path: answer for job in jobs for path, answer in _answers(service, job).items()}
        for process in service.processes("pool"):
            process.suspend()
        start = {"job": jobs[0].rpartition("/")[2], "keep_design": True}
        service.post(example("direct-shipment") | {"start_from": start})
        # A key of zeros, so that the record holds no secret.
        with patch("secrets.token_hex", lambda size: "00" * size):
            key = keys.create(Database(f"sqlite:///{folder}/data/lanewise.db"), "default")
        with closing(sqlite3.connect(Path(folder, "data", "lanewise.db"))) as database:
            (release / "database.sql").write_text("\n".join(database.iterdump()) + "\n")
    lines = ",\n".join(f"{json.dumps(path)}: {json.dumps(answer)}" for path, answer in answers.items())
    (release / "answers.json").write_text(f"{{\n{lines}\n}}\n")
    (release / "key.txt").write_text(key + "\n")
    (release / "surface.txt").write_text("\n".join(surface()) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
