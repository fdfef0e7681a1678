import pytest

from tests.support import generate
from tests.support.servers import Api, lanewise, serve, until


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "rebound.example"}, 403),
        ({"Host": "localhost.rebound.example"}, 403),
        ({"Origin": "https://elsewhere.example"}, 403),
        ({"Origin": "http://localhost:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://["}, 403),
    ],
    ids=str,
)
def test_without_keys_foreign_hosts_and_origins_are_refused(service, headers, status):
    assert {service.http.get(path, headers=headers).status_code for path in ("/v1/jobs", "/metrics")} == {
        status
    }


def test_it_will_not_start_beyond_loopback_without_a_key(tmp_path):
    # It is refused before it listens, so nothing is exposed.
    done = lanewise("serve", "--host", "0.0.0.0", "--port", 0, "--data-dir", tmp_path)
    assert (done.returncode, "--allow-anonymous" in done.stderr) == (1, True)


def test_the_explicit_flag_admits_any_host_but_no_foreign_origin(started, tmp_path):
    service = started(Api(tmp_path, "serve", "--port", 0, "--data-dir", tmp_path, "--allow-anonymous"))
    assert service.http.get("/v1/jobs", headers={"Host": "planner.example"}).status_code == 200
    assert service.http.get("/v1/jobs", headers={"Origin": "https://elsewhere.example"}).status_code == 403


def test_keys_keep_tenants_apart(started, tmp_path):
    service, folder = started(serve(tmp_path)), ("--data-dir", tmp_path / "data")
    ours, theirs = (lanewise("keys", "create", tenant, *folder).stdout.strip() for tenant in ("acme", "bolt"))
    for headers in ({}, bearer("lw_wrong"), {"Authorization": ours}):
        refused = service.http.get("/v1/jobs", headers=headers)
        assert (refused.status_code, refused.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert service.http.get("/readyz", headers={"Host": "planner.example"}).status_code == 200

    same_key = {"Idempotency-Key": "nightly"}
    job = service.post(generate.tiny(), **bearer(ours), **same_key)
    other = service.post(generate.tiny(2), **bearer(theirs), **same_key)
    service.http.headers.update(bearer(theirs))
    assert [each["links"]["self"] for each in service.get("/v1/jobs")["jobs"]] == [other]
    paths = service.get("/openapi.json")["paths"]
    routes = [
        (method, path)
        for path in paths
        if "{job_id}" in path
        for method in paths[path].keys() - {"parameters"}
    ]
    assert len(routes) >= 8
    for method, path in routes:
        url = path.format(job_id=job.rpartition("/")[2], solution_id="recommended", table="flows")
        assert service.http.request(method, url).status_code == 404
    assert service.http.get(job, headers=bearer(ours)).status_code == 200
    foreign = {"job": job.rpartition("/")[2]}
    service.ended(other)
    assert service.http.post("/v1/jobs", json=generate.tiny() | {"start_from": foreign}).status_code == 404
    assert service.http.get(f"{other}/solutions/recommended/diff", params=foreign).status_code == 404

    stored = b"".join(path.read_bytes() for path in (tmp_path / "data").glob("lanewise.db*"))
    listed = lanewise("keys", "list", *folder).stdout
    assert ours[-64:] not in stored.decode("latin-1") + listed + service.log
    for line in listed.splitlines():
        assert lanewise("keys", "revoke", line.split()[0], *folder).returncode == 0
    assert {service.http.get("/v1/jobs", headers=bearer(key)).status_code for key in (ours, theirs, "x")} == {
        401
    }


def test_the_operators_caps_and_retention(started, tmp_path):
    service = started(
        serve(tmp_path, workers=1, max_waiting_jobs=1, max_time_limit=3, retention_days=3 / 86_400)
    )
    first = service.post(generate.market_split(600))
    until(lambda: service.get(first)["status"] == "running")
    service.post(generate.market_split(600))
    refused = service.http.post("/v1/jobs", json=generate.tiny())
    assert (refused.status_code, "Retry-After" in refused.headers) == (429, True)
    assert [warning["code"] for warning in service.ended(first)["warnings"]] == ["time_limit_capped"]
    until(lambda: service.http.get(first).status_code == 404)
