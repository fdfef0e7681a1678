import base64
import hashlib
import hmac
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from schemas.settings import Settings
from tests.support import generate
from tests.support.servers import serve, until
from workers.callbacks import objection_to

SECRET = bytes(range(32))


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        self.status, self.calls = 200, []
        super().__init__(("127.0.0.1", 0), Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def close(self):
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        self.server.calls.append(
            (self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"])))
        )
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()


def test_a_callback_is_signed_follows_no_redirect_and_is_retried_across_a_restart(started, tmp_path):
    receiver = started(Receiver())
    receiver.status = 307
    secret = "whsec_" + base64.b64encode(SECRET).decode()
    service = started(serve(tmp_path, callback_hosts=receiver.host, callback_secret=secret))
    job = service.post(generate.tiny() | {"callback_url": f"http://{receiver.host}/done"})
    until(lambda: "answered 307" in service.get(f"{job}/log"))
    service.kill()
    receiver.status = 204
    service.start()
    until(lambda: "callback was delivered" in service.get(f"{job}/log"))

    assert {(path, headers["webhook-id"]) for path, headers, _ in receiver.calls} == {
        ("/done", f"msg_{job[-32:]}")
    }
    _, headers, body = receiver.calls[-1]
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    assert (
        headers["webhook-signature"]
        == "v1," + base64.b64encode(hmac.digest(SECRET, signed, hashlib.sha256)).decode()
    )
    assert (json.loads(body)["type"], json.loads(body)["data"]) == ("job.completed", service.get(job))


def test_no_host_is_allowed_until_the_operator_lists_it(service, started):
    receiver = started(Receiver())
    refused = service.http.post(
        "/v1/jobs", json=generate.tiny() | {"callback_url": f"http://{receiver.host}/"}
    )
    assert (refused.status_code, refused.json()["errors"][0]["pointer"]) == (422, "/callback_url")


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://ERP.example/hook", True),
        ("http://hub.example:8080/", True),
        ("http://hub.example/", False),
        ("https://erp.example.other.example/", False),
        ("https://erp.example@other.example/", False),
        ("https://other.example\\@erp.example/", False),
        ("ftp://erp.example/", False),
        ("erp.example", False),
        ("http://[", False),
    ],
)
def test_a_url_is_judged_by_its_real_host(url, allowed):
    assert (objection_to(url, Settings(callback_hosts="erp.example, hub.example:8080")) is None) == allowed
