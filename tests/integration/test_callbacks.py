import base64
import hashlib
import hmac
import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks.webhooks import Webhook, WebhookVerificationError

from schemas.settings import Settings
from tests.support import generate
from tests.support.servers import lanewise, serve, until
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


def test_each_tenant_has_its_own_secret_which_can_be_rotated(started, tmp_path):
    receiver, shared = started(Receiver()), "whsec_" + base64.b64encode(SECRET).decode()
    service = started(serve(tmp_path, callback_hosts=receiver.host, callback_secret=shared))

    def command(*arguments):
        return lanewise(*arguments, data_dir=tmp_path / "data").stdout.strip()

    def signers(key, secrets):
        receiver.calls.clear()
        service.post(
            generate.tiny() | {"callback_url": f"http://{receiver.host}/"}, Authorization=f"Bearer {key}"
        )
        ((_, headers, body),) = until(lambda: receiver.calls)
        return [secret for secret in secrets if verifies(secret, body, headers)]

    acme, bolt = (command("keys", "create", tenant) for tenant in ("acme", "bolt"))
    first = command("tenants", "rotate-secret", "acme")
    assert (signers(acme, [shared, first]), signers(bolt, [shared, first])) == ([first], [shared])
    second = command("tenants", "rotate-secret", "acme")
    assert signers(acme, [shared, first, second]) == [first, second]
    third = command("tenants", "rotate-secret", "acme", "--overlap-hours", 0)
    assert signers(acme, [shared, first, second, third]) == [third]
    assert third not in command("tenants", "list") + service.log


def verifies(secret, body, headers):
    with suppress(WebhookVerificationError):
        return bool(Webhook(secret).verify(body, dict(headers)))
    return False


def test_a_tenant_without_any_secret_gets_no_callback(started, tmp_path):
    service = started(serve(tmp_path, callback_hosts="127.0.0.1"))
    refused = service.http.post("/v1/validate", json=generate.tiny() | {"callback_url": "http://127.0.0.1/"})
    assert (refused.status_code, "no secret" in refused.json()["detail"]) == (422, True)
