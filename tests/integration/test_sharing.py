"""Tenants share real slots."""

from tests.support import generate
from tests.support.servers import lanewise, serve, until


def test_a_tiny_job_passes_long_runs_and_harms_none(started, tmp_path, database_url):
    service = started(serve(tmp_path, database_url=database_url))
    keys = (lanewise("keys", "create", name, database_url=database_url).stdout for name in ("acme", "bolt"))
    acme, bolt = ({"Authorization": f"Bearer {key.strip()}"} for key in keys)
    service.http.headers.update(acme)
    long = [service.post(generate.market_split() | {"priority": "high"}) for _ in range(4)]
    until(lambda: len(service.processes("solver")) == 2)
    assert service.result(generate.tiny())["outcome"] == "optimal"
    service.http.headers.update(bolt)
    assert service.result(generate.tiny())["outcome"] == "optimal"
    theirs = service.post(generate.market_split() | {"priority": "low"})
    service.http.headers.update(acme)
    assert [service.get(job)["queue_position"] for job in long] == [None, None, 2, 3]
    assert [service.get(f"{job}/log").count("Started") for job in long] == [1, 1, 0, 0]

    service.http.post(f"{long[0]}/cancel")
    until(lambda: service.http.get(theirs, headers=bolt).json()["status"] == "running")
    assert lanewise("tenants", "set", "acme", "--max-running", 1, database_url=database_url).returncode == 0
    service.http.post(f"{theirs}/cancel", headers=bolt)
    service.http.headers.update(bolt)
    assert service.result(generate.market_split(1))["outcome"] == "feasible"
    assert service.http.get(long[2], headers=acme).json()["status"] == "queued"
    assert "acme  weight 1  max-running 1" in lanewise("tenants", "list", database_url=database_url).stdout
    assert lanewise("tenants", "set", "acne", "--weight", 2, database_url=database_url).returncode == 1
