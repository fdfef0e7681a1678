import gzip
import json
import re
import socket
import uuid

import pytest

from tests.support import generate
from tests.support.servers import until
from tests.support.solving import example, optimum_of

JSON = {"Content-Type": "application/json"}


def problem_of(reply, status):
    assert (reply.status_code, reply.headers["Content-Type"]) == (status, "application/problem+json"), (
        reply.text
    )
    assert reply.json()["status"] == status
    return reply.json()


def test_a_job_from_post_to_delete(service):
    request = generate.tiny() | {"name": "nightly", "labels": {"company": 1000}}
    posted = service.http.post("/v1/jobs", json=request)
    job = posted.headers["Location"]
    assert (posted.status_code, posted.json()["links"]["self"]) == (202, job)
    assert "Retry-After" in posted.headers

    state = service.ended(job)
    assert (state["status"], state["outcome"], state["labels"]) == (
        "completed",
        "optimal",
        {"company": "1000"},
    )
    assert state["progress"] == {"runs_done": 1, "runs_total": 1, "solutions": 1}
    assert state["created_at"] <= state["started_at"] <= state["finished_at"]
    assert "Retry-After" not in service.http.get(job).headers
    (run,) = service.get(f"{job}/result")["runs"]
    assert service.get(f"{job}/solutions/{run['recommended']}") == service.get(f"{job}/solutions/recommended")
    assert service.get(f"{job}/request") == request
    assert service.http.post(f"{job}/cancel").json()["status"] == "completed"

    assert service.http.delete(job).status_code == 204
    for path in ("", "/result", "/request", "/log", "/model", "/solutions/recommended"):
        problem_of(service.http.get(job + path), 404)


def test_the_log_is_read_in_pieces(service):
    job = service.post(generate.tiny())
    service.ended(job)
    whole = service.http.get(f"{job}/log")
    assert "least cost: optimal at 30" in whole.text
    assert service.get(f"{job}/log", offset=11) == whole.text[11:]
    assert service.get(f"{job}/log", offset=whole.headers["X-Next-Offset"]) == ""


def test_gzip_and_chunks_are_read(service):
    packed = gzip.compress(json.dumps(generate.tiny(7)).encode())
    reply = service.http.post(
        "/v1/jobs", content=iter([packed[:9], packed[9:]]), headers=JSON | {"Content-Encoding": "gzip"}
    )
    service.ended(reply.headers["Location"])
    assert service.get(f"{reply.headers['Location']}/solutions/recommended")["metrics"]["cost"] == 21


def test_an_idempotency_key_stands_for_one_body(service):
    key = {"Idempotency-Key": uuid.uuid4().hex}
    job = service.post(generate.tiny(), **key)
    respaced = json.dumps(generate.tiny(), indent=3, sort_keys=True)
    assert service.http.post("/v1/jobs", content=respaced, headers=JSON | key).headers["Location"] == job
    assert (
        problem_of(service.http.post("/v1/jobs", json=generate.tiny(2), headers=key), 409)["code"]
        == "idempotency_conflict"
    )


def test_jobs_are_listed_newest_first_by_label_and_status(service):
    batch = uuid.uuid4().hex
    jobs = [
        service.post(generate.tiny() | {"labels": {"batch": f"{batch}:x", "odd": n % 2}}) for n in range(5)
    ]
    for job in jobs:
        service.ended(job)
    listed, more = [], {}
    while more is not None:
        page = service.get("/v1/jobs", label=f"batch:{batch}:x", limit=2, **more)
        listed += [job["links"]["self"] for job in page["jobs"]]
        more = page["next"] and {"cursor": page["next"]}
    assert listed == jobs[::-1]
    assert len(service.get("/v1/jobs", label=[f"batch:{batch}:x", "odd:1"], status="completed")["jobs"]) == 2
    assert service.get("/v1/jobs", label=f"batch:{batch}:x", status="failed")["jobs"] == []


def test_validation_and_refusal_store_nothing(service):
    label = {"labels": {"mark": uuid.uuid4().hex}}
    checked = service.http.post("/v1/validate", json=example("bottling-as-printed") | label).json()
    assert (checked["size"]["runs"], checked["size"]["lanes"]) == (2, 225)
    assert "205" in checked["warnings"][0]["message"]
    refused = problem_of(
        service.http.post("/v1/jobs", json=example("bottling-front") | {"uncertainty": {}} | label), 422
    )
    assert (len(refused["errors"]), refused["total"]) == (100, 205)
    assert service.get("/v1/jobs", label=f"mark:{label['labels']['mark']}")["jobs"] == []


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        (b"", JSON, 400),
        (b"{", JSON, 400),
        (b"\xff\xfe\xfd", JSON, 400),
        (b"[]", JSON, 422),
        (b"null", JSON, 422),
        (b'{"problem": {}, "problem": {}}', JSON, 422),
        (b'{"\\ud800": 1}', JSON, 422),
        (b"[" * 100_000, JSON, 422),
        (b"{}", {"Content-Type": "text/plain"}, 415),
        (b"{}", JSON | {"Content-Encoding": "br"}, 415),
        (gzip.compress(b"{}", mtime=0)[:-4], JSON | {"Content-Encoding": "gzip"}, 400),
        (gzip.compress(b" " * 2**24, mtime=0), JSON | {"Content-Encoding": "gzip"}, 413),
        (b"{}", JSON | {"Idempotency-Key": "k" * 300}, 400),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_body_gets_problem_details(service, body, headers, status):
    problem_of(service.http.post("/v1/jobs", content=body, headers=headers), status)


@pytest.mark.parametrize(
    ("rest", "status"),
    [
        (b"Content-Length: 999999999\r\n\r\n", b"413"),
        (b"Transfer-Encoding: chunked\r\n\r\nzz\r\n", b"400"),
        (
            b"Transfer-Encoding: chunked\r\n\r\n"
            + (b"100000\r\n" + b" " * 2**20 + b"\r\n") * 3
            + b"0\r\n\r\n",
            b"413",
        ),
    ],
    ids=["declared", "broken chunk", "chunked"],
)
def test_a_body_is_refused_by_its_framing(service, rest, status):
    with socket.create_connection(("127.0.0.1", service.http.base_url.port)) as connection:
        connection.sendall(b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\n" + rest)
        assert connection.recv(100).split()[1] == status


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/v1/jobs?limit=0", 422),
        ("/v1/jobs?cursor=abc", 422),
        ("/v1/jobs?status=done", 422),
        ("/v1/jobs?label=a:%00", 422),
        ("/v1/jobs/abc?wait=nan", 422),
        ("/v1/jobs/%00", 404),
        ("/v1/validate", 405),
        ("/nowhere", 404),
    ],
)
def test_a_bad_address_gets_problem_details(service, path, status):
    problem_of(service.http.get(path), status)


def test_a_running_job_shows_its_front_so_far(service):
    job = service.post(generate.long_front())
    early = service.found(job, 3)
    problem_of(service.http.get(f"{job}/result"), 409)
    assert service.get(job, wait=0.2)["status"] == "running"
    service.http.post(f"{job}/cancel")
    state = service.ended(job)
    assert (state["status"], state["outcome"]) == ("cancelled", "feasible")
    assert set(early) <= {solution["id"] for solution in service.get(f"{job}/result")["runs"][0]["solutions"]}


def test_deleting_a_running_job_ends_its_solver(service):
    job = service.post(generate.long_front())
    service.found(job)
    service.http.delete(job)
    until(lambda: not service.processes("solver"))


@pytest.mark.parametrize(
    ("request_", "metric"),
    [
        (example("direct-shipment"), "cost"),
        (example("steel-front"), "cost"),
        (generate.knapsack(3, 2) | {"objectives": [{"metric": "m0", "sense": "max"}]}, "m0"),
        *((generate.network(seed) | {"objectives": [{"metric": "co2"}]}, "co2") for seed in (2, 4)),
    ],
    ids=range(5),
)
def test_highs_solves_the_exported_model_to_the_same_optimum(service, tmp_path, request_, metric):
    job = service.post(request_)
    service.ended(job)
    model = service.get(f"{job}/model", run=0).encode()
    best = service.get(f"{job}/result")["runs"][0]["solutions"][0]["metrics"][metric]
    assert optimum_of(model, tmp_path) == pytest.approx(best)
    problem_of(service.http.get(f"{job}/model?run=1"), 404)


def test_the_api_reference_needs_no_other_host(service):
    assets = re.findall(r'(?:src|href)="([^"]+)"', service.get("/docs"))
    assert len(assets) == 4
    assert all(asset.startswith("/docs/") and service.http.get(asset).status_code == 200 for asset in assets)


def test_logs_are_json_with_ids_and_without_payloads(service):
    request = json.loads(json.dumps(generate.tiny() | {"name": "SECRET"}).replace("mine", "SECRET"))
    job = service.post(request, **{"X-Request-Id": "trace-1", "Authorization": "Bearer SECRET"})
    job_id = service.ended(job)["id"]
    until(lambda: re.search(f"has ended.*{job_id}", service.log))
    lines = [json.loads(line) for line in service.log.splitlines()]
    assert {"request_id": "trace-1", "job_id": job_id, "status": 202}.items() <= next(
        line for line in lines if line.get("request_id") == "trace-1"
    ).items()
    ending = next(line for line in lines if line.get("job_id") == job_id and "outcome" in line)
    assert (ending["tenant"], ending["outcome"], ending["waited"] >= 0 < ending["seconds"]) == (
        "default",
        "optimal",
        True,
    )
    assert "SECRET" not in service.log


def test_metrics_count_across_processes(service):
    def figures():
        lines = [line.rpartition(" ") for line in service.get("/metrics").splitlines() if line[0] != "#"]
        return {name: float(value) for name, _, value in lines}

    before = figures()
    service.result(
        generate.tiny() | {"uncertainty": {"alpha": [0, 0.5, 1]}, "limits": [{"metric": "cost", "max": 1}]}
    )
    after = figures()
    for name, gain in {
        'lanewise_jobs_total{outcome="infeasible",status="completed"}': 1,
        'lanewise_runs_total{outcome="infeasible"}': 3,
        "lanewise_wait_seconds_count": 3,
    }.items():
        assert after[name] - before[name] == gain
    assert after["lanewise_solve_seconds_count"] >= before["lanewise_solve_seconds_count"] + 3
    assert {"lanewise_queue_depth", "lanewise_oldest_wait_seconds"} <= after.keys()
