"""What operators put around the service: a proxy, a pooler and a managed Redis."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import httpx
import psycopg
import pytest
import redis

from schemas.settings import SettingError, Settings
from store import counters
from store.database import Database
from store.errors import UnavailableError
from store.migrate import migrate
from tests.support import generate
from tests.support.programs import Nginx, PgBouncer, program
from tests.support.servers import Api, Command, Redis, free_port, lanewise, serve, until
from tests.support.solving import ROOT
from workers.broker_address import BrokerAddress


@pytest.mark.parametrize("ending", ["/", ""], ids=["strips the path", "passes it on"])
def test_every_link_leads_back_through_the_proxy(started, tmp_path, ending):
    proxy = Nginx(tmp_path)
    started(proxy.start(started(serve(tmp_path, public_url=proxy.url + "/")).url + ending))
    with httpx.Client(base_url=proxy.origin, trust_env=False, timeout=60) as http:
        posted = http.post(f"{proxy.url}/v1/jobs", json=generate.tiny(), headers={"Origin": proxy.origin})
        links = http.get(posted.headers["Location"], params={"wait": 25}).json()["links"]
        assert {
            http.request("POST" if n == "cancel" else "GET", link).status_code for n, link in links.items()
        } == {200}
        assert http.get(f"{proxy.url}/openapi.json").json()["servers"] == [{"url": "/planning/lanewise"}]
    done = lanewise(
        "submit", ROOT / "examples/direct-shipment.json", "--url", proxy.url, "--plan", tmp_path / "p.xlsx"
    )
    assert (done.returncode, (tmp_path / "p.xlsx").exists()) == (0, True)


def test_all_works_through_pgbouncer_in_transaction_mode(started, tmp_path, postgresql):
    service = started(serve(tmp_path, database_url=started(PgBouncer(postgresql.new_database())).url))
    with ThreadPoolExecutor(6) as threads:
        results = list(threads.map(service.result, map(generate.tiny, range(1, 31))))
    assert {result["outcome"] for result in results} == {"optimal"}
    assert 'lanewise_jobs_total{outcome="optimal",status="completed"} 30.0' in service.get("/metrics")
    assert '"level": "error"' not in service.log


def test_the_operators_own_options_hold_beside_ours(postgresql):
    url = postgresql.new_database()
    with psycopg.connect(url) as connection:
        connection.execute("CREATE SCHEMA own")
    migrate(database := Database(f"{url}&options={quote('-c search_path=own')}"))
    with database.writing() as connection:
        assert connection.exec_driver_sql("SHOW idle_in_transaction_session_timeout").scalar() == "8s"
        assert connection.exec_driver_sql("SELECT count(*) FROM own.jobs").scalar() == 0


def test_a_server_that_only_reads_cannot_accept_and_is_left(postgresql):
    url = postgresql.new_database()
    migrate(Database(url))
    with psycopg.connect(url, autocommit=True) as admin:
        change = f"ALTER DATABASE {admin.info.dbname} SET default_transaction_read_only = "
        admin.execute(change + "on")
        with pytest.raises(UnavailableError, match="read-only"):
            counters.check_writable(database := Database(url))
        admin.execute(change + "off")
    counters.check_writable(database)


@pytest.mark.parametrize(
    "form", ["unix://:p%2Fw@{path}?db=2", "redis://127.0.0.1:{port}?db=2&password=p%2Fw"]
)
def test_both_clients_use_the_one_database(started, tmp_path_factory, form):
    folder = tmp_path_factory.mktemp("r")
    server = started(Redis("--unixsocket", folder / "s", "--requirepass", "p/w"))
    service = started(serve(folder, broker_url=form.format(path=folder / "s", port=server.port)))
    assert service.result(generate.tiny())["outcome"] == "optimal"
    assert redis.Redis("127.0.0.1", server.port, password="p/w").info("keyspace").keys() == {"db2"}


@pytest.mark.parametrize(
    "url", ["amqp://h", "redis://h/1?db=2", "redis://h/x", "redis://:a/b@h:p", "redis://h?ssl_cert_reqs=none"]
)
def test_a_brokers_url_that_could_be_misread_is_refused(url):
    with pytest.raises(SettingError):
        BrokerAddress.of(Settings(broker_url=url))


@pytest.mark.parametrize(
    ("named", "is_trusted", "works"),
    [("IP:127.0.0.1", True, True), ("IP:127.0.0.1", False, False), ("DNS:other", True, False)],
)
def test_both_clients_check_the_brokers_certificate(started, tmp_path, monkeypatch, named, is_trusted, works):
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    making = f"req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName={named}".split()
    subprocess.run([program("openssl"), *making, "-keyout", key, "-out", certificate], check=True)
    # The embedded server has no TLS.
    monkeypatch.setenv("TEST_REDIS_SERVER", program("redis-server"))
    started(
        Redis(
            "--tls-port",
            port,
            "--tls-cert-file",
            certificate,
            "--tls-key-file",
            key,
            "--tls-auth-clients",
            "no",
        )
    )
    shared = {"database_url": f"sqlite:///{tmp_path}/lanewise.db", "broker_url": f"rediss://127.0.0.1:{port}"}
    shared |= {"broker_ca_file": certificate} if is_trusted else {}
    api = started(Api(tmp_path, "api", "--port", 0, **shared))
    worker = started(Command(tmp_path, "worker", "--workers", 1, **shared))
    job = api.post(generate.tiny())
    if works:
        assert api.ended(job)["outcome"] == "optimal"
        return
    until(lambda: any('"celery' in line and "CERTIFICATE_VERIFY" in line for line in worker.log.splitlines()))
    assert (api.get(job)["status"], api.http.get("/readyz").json()["code"]) == (
        "queued",
        "broker_unavailable",
    )
