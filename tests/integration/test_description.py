"""The API, held to `openapi.yaml` by tools that know nothing else of it."""

import importlib
import re
import subprocess
from pathlib import Path

import pytest

from tests.support.servers import LANEWISE, environment, serve
from tests.support.solving import ROOT, example

TOOLS = Path(LANEWISE).parent
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def run(tool, *arguments, folder):
    settings = environment() | {"no_proxy": "127.0.0.1"}
    settings["PATH"] = f"{TOOLS}:{settings['PATH']}"
    done = subprocess.run(
        [TOOLS / tool, *map(str, arguments)], cwd=folder, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_schemathesis_finds_no_answer_that_is_not_described(started, tmp_path):
    service = started(serve(tmp_path, workers=1, max_time_limit=1))
    job = service.result(example("direct-shipment"))["job"]
    # A job that exists, so that the routes below it answer with more than 404.
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\njob_id = "{job}"\nsolution_id = "r0-s1"\n')
    options = [
        "--checks",
        CHECKS,
        "--phases",
        "fuzzing",
        "--seed",
        1,
        "--max-examples",
        15,
        "--exclude-method",
        "DELETE",
    ]
    run(
        "schemathesis",
        "run",
        ROOT / "openapi.yaml",
        "--url",
        service.url,
        *options,
        "--suppress-health-check",
        "all",
        folder=tmp_path,
    )


def test_a_generated_client_gets_a_plan(service, tmp_path, monkeypatch):
    output = ["--meta", "none", "--output-path", tmp_path / "generated_client"]
    output.append("--fail-on-warning")
    run("openapi-python-client", "generate", "--path", ROOT / "openapi.yaml", *output, folder=tmp_path)
    monkeypatch.syspath_prepend(tmp_path)

    def operation(name):
        return importlib.import_module(f"generated_client.api.{name}").sync

    models = importlib.import_module("generated_client.models")
    client = importlib.import_module("generated_client").Client(service.url, httpx_args={"trust_env": False})
    assert [name for name in models.__all__ if re.search(r"Type\d|Item$|AdditionalProperty", name)] == []
    assert operation("jobs.get_template")(client=client).payload.read().startswith(b"PK")
    network = models.Network(
        type_=models.NetworkType.NETWORK,
        supplies=[models.NetworkSuppliesRow(site="mine")],
        demands=[models.NetworkDemandsRow(site="mill", quantity=[90, 100, 130])],
        lanes=[models.NetworkLanesRow(origin="mine", destination="mill", unit_cost=[8, 9, 12])],
    )
    job = operation("jobs.create_job")(client=client, body=models.Request(problem=network))
    while job.finished_at is None:
        job = operation("jobs.get_job")(job.id, client=client, wait=20)
    (run_,) = operation("results.get_result")(job.id, client=client).runs
    plan = operation("results.get_plan")(job.id, run_.recommended, client=client)
    assert (plan.flows[0].quantity, plan.metrics["cost"]) == pytest.approx((105, 997.5))
