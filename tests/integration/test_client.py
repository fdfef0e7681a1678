"""The Python client, with a service and without one."""

import datetime
import json
import math
import os
import socket
import subprocess
import sys
import threading
from contextlib import suppress

import numpy as np
import pandas as pd
import polars as pl
import pytest
from standardwebhooks import Webhook

import lanewise
from lanewise.frames import as_json
from tests.support import generate
from tests.support.servers import LANEWISE, environment, free_port
from tests.support.solving import ROOT, example

TABLES = {
    "supplies": [{"site": "mine", "max_quantity": 60}, {"site": "pit", "unit_cost": 5}],
    "demands": [{"site": "mill", "quantity": [90, 100, 110]}],
    "lanes": [
        {"origin": "mine", "destination": "mill", "unit_co2": 2},
        {"origin": "pit", "destination": "mill"},
    ],
}
KINDS = {"pandas": pd.DataFrame, "polars": pl.DataFrame}


@pytest.fixture(params=["service", "in process"])
def client(request, monkeypatch):
    monkeypatch.delenv("LANEWISE_URL", raising=False)
    return lanewise.Client(request.getfixturevalue("service").url if request.param == "service" else None)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_frames_come_back_as_they_went_in(client, kind):
    tables = {name: kind(rows) for name, rows in TABLES.items()}
    result = client.solve(
        tables, objectives=["cost", "co2"], method={"type": "epsilon_constraint", "points": 3}
    )
    assert (type(result.front), list(result.front["cost"]), list(result.front["co2"])) == (
        kind,
        [200, 350, 500],
        [120, 60, 0],
    )
    plan = result.plan()
    assert (
        plan.metrics["cost"],
        list(plan["flows"]["quantity"]),
        list(plan["supplies"]["metrics.cost"]),
    ) == (350, [30, 70], [0, 350])
    assert (len(plan["shortages"]), "quantity" in plan["shortages"].columns) == (0, True)


def test_tables_may_be_files_and_rows_at_once(client, tmp_path):
    (lanes := tmp_path / "export.csv").write_text("From,To,Freight\nmine,mill,1\npit,mill,1\n")
    assert client.solve(TABLES | {"lanes": lanes}).plan().metrics["cost"] == 300


def test_options_override_a_request_in_a_file(client):
    options = {
        "uncertainty": {"alpha": [0.5, 1]},
        "stress_test": {"samples": 10},
        "objectives": "cost",
        "solver": "highs",
    }
    result = client.solve(ROOT / "examples" / "caution.json", **options)
    assert (list(result.front["alpha"]), result.plan(run=1).outline["stress"]["samples"]) == ([0.5, 1], 10)
    assert client.validate(ROOT / "examples" / "depots")["lanes_by_rate"] == [10, 220]


def test_a_refusal_lists_each_faults_table_row_and_column(client):
    lanes = pd.DataFrame(TABLES["lanes"]).assign(max_quantity=[1, -1], unit_cost=[math.inf, 1])
    with pytest.raises(lanewise.RefusedError, match="lanes, row 1, column max_quantity") as refused:
        client.solve(TABLES | {"lanes": lanes})
    assert [(f.table, f.row, f.column) for f in refused.value.faults] == [
        ("lanes", 1, "max_quantity"),
        ("lanes", 0, "unit_cost"),
    ]


def test_no_plan_says_why_and_a_doubt_warns(client):
    with pytest.raises(lanewise.NoPlanError, match="Raise the maximum"):
        client.solve(TABLES | {"supplies": TABLES["supplies"][:1]}).plan()
    with pytest.warns(lanewise.DoubtWarning):
        client.solve(TABLES | {"periods": ["W1", "W10", "W2"]})


def test_a_job_is_followed_listed_cancelled_and_deleted(client):
    job = client.submit(generate.long_front(), labels={"test": "client"})
    with pytest.raises(TimeoutError):
        job.wait(0.1)
    next(now for now in job.follow() if now.state["progress"]["solutions"])
    assert [each.id for each in client.jobs("running", {"test": "client"})] == [job.id]
    assert len(job.cancel().wait().front) > 0
    assert client.job(job.id).status == "cancelled"
    job.delete()
    with pytest.raises(lanewise.ServiceError, match="no such job"):
        client.job(job.id)


def test_two_plans_are_compared(client):
    before = client.solve(TABLES).plan()
    after = client.solve(TABLES | {"demands": [{"site": "mill", "quantity": 110}]}, start_from=before).plan()
    assert after.changes_from(before)["flows"][["origin", "change"]].to_numpy().tolist() == [["pit", 10]]


def test_a_post_whose_answer_is_lost_makes_one_job(service):
    """The proxy passes the first post on, and hangs up."""

    def pipe(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)

    def relay(listener):
        for passes_answer in (False, True):
            near, far = (
                listener.accept()[0],
                socket.create_connection(("127.0.0.1", int(service.url.rpartition(":")[2]))),
            )
            threading.Thread(target=pipe, args=(near, far), daemon=True).start()
            answer = far.recv(65536)
            if passes_answer:
                near.sendall(answer)
                pipe(far, near)
            near.shutdown(socket.SHUT_RDWR)

    notes = []
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=relay, args=(listener,), daemon=True).start()
        client = lanewise.Client(f"http://127.0.0.1:{listener.getsockname()[1]}", on_retry=notes.append)
        job = client.submit(TABLES, labels={"test": "retry"})
    assert (
        len(notes),
        [each.id for each in lanewise.Client(service.url).jobs(labels={"test": "retry"})],
    ) == (1, [job.id])


def test_a_service_that_is_down_is_an_error_in_the_end():
    with pytest.raises(lanewise.ServiceError, match="does not answer"):
        lanewise.Client(f"http://127.0.0.1:{free_port()}", retry_for=0.2).jobs()


def test_cells_of_every_kind_become_json():
    frame = pd.DataFrame(
        {
            "site": [7, None],
            "period": pd.to_datetime(["2027-01-04", None]),
            "quantity": [np.array([1, 2.5]), (1, 2, 3)],
            "count": pd.array([None, 3], "Int64"),
            "flag": np.array([True, False]),
        },
        pd.Index(["a", "b"], name="id"),
    )
    assert json.dumps(as_json(frame)) == json.dumps(
        [
            {"id": "a", "site": 7, "period": "2027-01-04", "quantity": [1, 2.5], "flag": True},
            {"id": "b", "quantity": [1, 2, 3], "count": 3, "flag": False},
        ]
    )
    assert as_json(pl.LazyFrame({"period": [datetime.date(2027, 1, 4)], "x": [math.nan]})) == [
        {"period": "2027-01-04"}
    ]
    assert as_json([frame["period"].to_numpy()[0], frame["period"][:1]]) == ["2027-01-04", ["2027-01-04"]]


def test_only_a_fresh_callback_with_the_right_signature_is_verified():
    secret, other, body = f"whsec_{'A' * 32}", f"whsec_{'B' * 32}", '{"data": {"id": "j"}}'

    def signed(key, age=0):
        when = datetime.datetime.now(datetime.UTC) - datetime.timedelta(seconds=age)
        signature = Webhook(key).sign("m", when, body)
        return {
            "Webhook-Id": "m",
            "Webhook-Timestamp": str(int(when.timestamp())),
            "Webhook-Signature": signature,
        }

    assert lanewise.verify_callback(body.encode(), signed(secret), secret) == {"id": "j"}
    for text, headers in (
        (body, signed(other)),
        (body, signed(secret, 600)),
        (f"{body} ", signed(secret)),
        (body, {}),
    ):
        with pytest.raises(lanewise.SignatureError):
            lanewise.verify_callback(text, headers, secret)


def test_a_users_own_modules_break_neither_the_client_nor_the_commands(service, tmp_path):
    for name in ("schemas", "service", "engine"):
        (tmp_path / f"{name}.py").write_text("MINE = True\n")
    (tmp_path / "template.xlsx").write_bytes(service.http.get("/v1/template.xlsx").content)
    (tmp_path / "request.json").write_text(json.dumps(example("direct-shipment")))
    script = (
        "import schemas, lanewise; assert lanewise.solve('template.xlsx', frames='rows').plan()['flows']\n"
        "import engine; assert schemas.MINE and engine.MINE"
    )
    settings = environment() | {"PYTHONPATH": os.fspath(tmp_path)}
    for command in (
        [sys.executable, "-c", script],
        [LANEWISE, "validate", "template.xlsx"],
        [LANEWISE, "submit", "request.json", "--url", service.url, "--wait"],
    ):
        done = subprocess.run(
            command, cwd=tmp_path, env=settings, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0, done.stderr
