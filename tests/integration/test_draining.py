"""SIGTERM lets work end, for as long as the operator allows."""

import json
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import generate
from tests.support.servers import Api, Command, Redis, is_listening, until


@pytest.fixture
def shared(started, tmp_path):
    return {"database_url": f"sqlite:///{tmp_path}/lanewise.db", "broker_url": started(Redis()).url}


@pytest.fixture
def api(started, tmp_path, shared):
    return started(Api(tmp_path, "api", "--port", 0, drain_seconds=600, **shared))


@pytest.mark.parametrize("to_all", [False, True], ids=["the first process", "every process"])
def test_a_worker_ends_its_run_and_takes_no_other(started, tmp_path, shared, api, to_all):
    worker = started(Command(tmp_path, "worker", "--workers", 1, drain_seconds=600, **shared))
    api.found(running := api.post(generate.market_split(4)))
    waiting = api.post(generate.market_split())
    for process in worker.family()[1:] if to_all else ():
        process.terminate()
    assert worker.stop() == (0, [])
    assert (api.get(running)["status"], api.get(waiting)["status"]) == ("completed", "queued")
    assert all(json.loads(line)["level"] for line in worker.log.splitlines())


@pytest.mark.parametrize(("drain", "how"), [(1, signal.SIGTERM), (600, signal.SIGINT)])
def test_a_run_that_is_handed_back_goes_on_from_its_best_plan(started, tmp_path, shared, api, drain, how):
    worker = started(Command(tmp_path, "worker", "--workers", 1, drain_seconds=drain, **shared))
    api.found(job := api.post(generate.market_split()))
    assert worker.stop(how) == (0, [])
    (before,) = api.get(f"{job}/result", partial=True)["runs"][0]["solutions"]
    assert '"outcome": "handed_back"' in worker.log
    worker.start()
    log = until(lambda: "gave a start" in (text := api.get(f"{job}/log")) and text)
    assert f"at {before['metrics']['miss']:g}" in log.partition("Going on")[2]


def test_the_api_answers_what_it_has_begun_and_refuses_the_rest(api):
    body, port = json.dumps(generate.tiny()).encode(), api.http.base_url.port
    head = "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\n"
    head += f"Expect: 100-continue\r\nContent-Length: {len(body)}\r\n\r\n"
    job = api.post(generate.tiny())
    with socket.create_connection(("127.0.0.1", port)) as slow, ThreadPoolExecutor() as threads:
        polling = threads.submit(api.get, job, wait=25)
        slow.sendall(head.encode())
        assert b"100 Continue" in slow.recv(100)
        with pytest.raises(TimeoutError):
            polling.result(1)
        api.process.terminate()
        until(lambda: not is_listening(port))
        assert polling.result(10)["status"] == "queued"
        with pytest.raises(Exception, match="timeout"):
            api.process.wait(3)
        slow.sendall(body)
        assert slow.recv(100).startswith(b"HTTP/1.1 202")
    assert api.process.wait(60) == 0
