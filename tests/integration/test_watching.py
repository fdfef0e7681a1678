"""Probes, figures, alerts and logs."""

import json
import logging
import re
import subprocess

import pytest
import yaml

from engine.search.cpu_quota import core_count
from tests.support import generate
from tests.support.programs import program
from tests.support.servers import Api, PostgreSQL, Redis, serve, until
from tests.support.solving import ROOT
from workers.json_logs import JsonFormatter

ALERTS = ROOT / "deploy" / "alerts.yaml"


def statuses(server, *paths):
    return [server.http.get(path, headers={"Host": "planner.example"}).status_code for path in paths]


def test_each_probe_needs_only_what_it_speaks_for(started, tmp_path):
    postgresql, redis, probes = started(PostgreSQL()), started(Redis()), ("/healthz", "/acceptz", "/readyz")
    shared = {"database_url": postgresql.new_database(), "broker_url": redis.url}
    api = started(Api(tmp_path, "api", "--port", 0, **shared))
    assert statuses(api, *probes) == [200, 200, 503]
    worker = started(Api(tmp_path, "worker", "--workers", 3, "--probe-port", 0, **shared))
    until(lambda: statuses(worker, "/healthz", "/readyz") == [200, 200])
    assert re.search(
        r"^lanewise_workers 1.0$.*^lanewise_slots 3.0$", api.get("/metrics"), re.DOTALL | re.MULTILINE
    )

    worker.processes("worker")[0].suspend()
    until(lambda: statuses(worker, "/healthz", "/readyz") == [503, 503])
    worker.processes("worker")[0].resume()
    redis.close()
    assert (statuses(api, *probes), statuses(worker, "/healthz", "/readyz")) == ([200, 200, 503], [200, 503])
    assert "lanewise_broker_up 0.0" in api.get("/metrics")
    postgresql.crash()
    assert (statuses(api, *probes), statuses(worker, "/healthz")) == ([200, 503, 503], [200])
    postgresql.start()
    assert all(json.loads(line)["level"] for line in (api.log + worker.log).splitlines())


def test_every_series_that_an_alert_needs_is_there_from_the_start(started, tmp_path):
    service = started(serve(tmp_path))
    figures = service.get("/metrics")
    for name, label in re.findall(r'(lanewise_\w+)(?:\{(\w+="\w+")\})?', ALERTS.read_text()):
        assert re.search(rf"^{name}\S*{label}", figures, re.MULTILINE), name
    assert 'lanewise_requests_total{method="POST",route="/v1/jobs",status="500"} 0.0' in figures
    for _ in range(10):
        service.http.get("/v1/jobs/nothing")
    until(lambda: 'route="/v1/jobs/<job_id>",status="404"} 10.0' in service.get("/metrics"))
    subprocess.run([program("promtool"), "check", "metrics"], input=figures, text=True, check=True)


def test_promtool_takes_the_rules_and_the_first_failure_fires_one(tmp_path):
    (rule,) = (r for r in yaml.safe_load(ALERTS.read_text())["groups"][0]["rules"] if "Failed" in r["alert"])
    alert = {"exp_labels": rule["labels"], "exp_annotations": rule["annotations"]}
    case = {
        "interval": "1m",
        "input_series": [{"series": 'lanewise_jobs_total{status="failed"}', "values": "0 0 0 1 1"}],
        "alert_rule_test": [
            {"eval_time": time, "alertname": rule["alert"], "exp_alerts": alerts}
            for time, alerts in (("2m", []), ("4m", [alert]))
        ],
    }
    (tmp_path / "case.yaml").write_text(yaml.safe_dump({"rule_files": [str(ALERTS)], "tests": [case]}))
    for arguments in (["check", "rules", ALERTS], ["test", "rules", tmp_path / "case.yaml"]):
        assert subprocess.run([program("promtool"), *arguments], check=False).returncode == 0


def test_an_error_gives_its_causes_and_not_what_it_quotes():
    secret = generate.tiny()["problem"]["supplies"][0]["site"]
    error = KeyError(secret)
    error.__cause__ = OSError(28, "No space left on device", secret)
    line = JsonFormatter().format(
        logging.LogRecord("", 40, "", 0, "It failed.", None, (KeyError, error, None))
    )
    assert (json.loads(line)["cause"], secret in line) == (
        "KeyError, from OSError: No space left on device",
        False,
    )


@pytest.mark.parametrize(
    ("group", "files", "is_limited"),
    [
        ("0::/", {"cpu.max": "50000 100000"}, True),
        ("0::/", {"cpu.max": "max 100000"}, False),
        ("0::/pod/one", {"pod/cpu.max": "100000 100000", "pod/one/cpu.max": "max 100000"}, True),
        (
            "4:cpu,cpuacct:/docker/one",
            {"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "100000"},
            True,
        ),
        ("4:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, False),
    ],
)
def test_the_count_of_cores_follows_the_quota(tmp_path, monkeypatch, group, files, is_limited):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64))
    for name, text in (
        {"proc/self/cgroup": group} | {f"sys/fs/cgroup/{n}": t for n, t in files.items()}
    ).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert core_count(tmp_path) == (1 if is_limited else 64)
