import json
import signal
import socket
import sqlite3

import pytest

from tests.support import generate
from tests.support.servers import Api, is_alive, lanewise, serve, until
from tests.support.solving import ROOT

EXAMPLES = ROOT / "examples"


def one_line_error(done):
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1), done.stderr
    return done.stderr


def test_solve_prints_a_table():
    done = lanewise("solve", EXAMPLES / "direct-shipment.json")
    assert (done.returncode, done.stderr) == (0, "")
    assert "500,350" in done.stdout
    assert "Not open in r0-s1: plant-2, depot-1" in done.stdout


def test_solve_prints_nothing_but_json():
    (run,) = json.loads(lanewise("solve", "-", "--json", stdin=json.dumps(generate.tiny())).stdout)["runs"]
    assert run["solutions"][0]["flows"][0]["quantity"] == 10


def test_solve_tells_no_plan_from_bad_input():
    no_plan = lanewise("solve", EXAMPLES / "bottling-as-printed.json")
    assert (no_plan.returncode, "No plan meets" in no_plan.stdout) == (3, True)
    bad = lanewise("solve", "-", stdin=json.dumps(generate.tiny(-1)))
    assert (bad.returncode, "/problem/demands/0/quantity" in bad.stderr) == (2, True)


def test_an_id_cannot_steer_the_terminal():
    request = json.dumps(generate.tiny()).replace("mine", r"[red]\u001b[2J")
    assert "[red]\ufffd[2J" in lanewise("solve", "-", stdin=request).stdout


def test_two_instances_keep_apart_and_ctrl_c_leaves_nothing(service, started, tmp_path):
    folder = tmp_path / ("a folder with spaces, %, ? and a long name " * 3).strip()
    other = started(
        Api(tmp_path, "serve", "--port", 0, "--data-dir", folder, "--try", EXAMPLES / "steel-front.json")
    )
    assert "1,374,853,987.17" in other.log
    job = other.post(generate.long_front())
    other.found(job)
    assert service.http.get(job).status_code == 404
    assert "Another `lanewise serve`" in one_line_error(lanewise("serve", "--port", 0, "--data-dir", folder))
    assert other.stop(signal.SIGINT) == (0, [])
    assert service.result(generate.tiny())["outcome"] == "optimal"


def test_killing_the_supervisor_leaves_nothing(started, tmp_path):
    service = started(serve(tmp_path))
    service.found(service.post(generate.long_front()))
    family = service.family()
    service.process.kill()
    until(lambda: not any(map(is_alive, family)))


def test_a_taken_port_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = lanewise("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path)
    assert "already in use" in one_line_error(done)


@pytest.mark.parametrize(
    "setting",
    [
        {"max_rows": "many"},
        {"database_url": "mysql://x"},
        {"broker_url": "amqp://x"},
        {"callback_secret": "short", "callback_hosts": "erp"},
        {"log_level": "loud"},
    ],
    ids=str,
)
def test_a_bad_setting_gets_one_line(tmp_path, setting):
    error = one_line_error(lanewise("serve", "--port", 0, "--data-dir", tmp_path, **setting))
    assert f"LANEWISE_{next(iter(setting)).upper()}" in error


def test_a_newer_database_is_refused(tmp_path):
    lanewise("keys", "list", "--data-dir", tmp_path)
    with sqlite3.connect(tmp_path / "lanewise.db") as database:
        database.execute("UPDATE alembic_version SET version_num = '9999'")
    assert "newer than this version" in one_line_error(lanewise("serve", "--port", 0, "--data-dir", tmp_path))
