"""The slots are shared between tenants."""

from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor

import pytest

from schemas.answers.events import Ended
from store import jobs, leases, queue, results, tenants
from store.leases import LeaseLostError
from tests.store.test_store import DONE, found, now, post


def claim(database):
    return leases.claim_next(database, 60)


def test_one_tenants_priority_does_not_pass_another_tenant(database):
    post(database, runs=6, tenant="a", priority="high")
    first, _ = claim(database), claim(database)
    post(database, tenant="b", priority="low")
    results.record(database, first, [DONE])
    assert [claim(database).tenant for _ in range(2)] == ["b", "a"]


@pytest.mark.parametrize(("slots", "weight"), [(1, 1), (1, 3), (2, 3), (4, 3)])
def test_the_time_is_shared_by_weight(database, slots, weight):
    for tenant in "ab":
        post(database, runs=60, tenant=tenant)
    tenants.change(database, "a", weight=weight)
    running, ended = deque(claim(database) for _ in range(slots)), Counter()
    for _ in range(48):
        results.record(database, oldest := running.popleft(), [Ended("optimal", 1, 5)])
        ended[oldest.tenant] += 1
        running.append(claim(database))
    assert ended["b"] == pytest.approx(48 / (1 + weight), abs=1)


def test_a_tenant_that_has_had_much_time_still_gets_its_slot(database):
    post(database, runs=9, tenant="a")
    results.record(database, claim(database), [Ended("optimal", 1, 3600)])
    post(database, runs=9, tenant="b")
    assert sorted(claim(database).tenant for _ in range(2)) == ["a", "b"]


def test_a_cap_holds_against_claims_that_come_together(database):
    post(database, runs=20, tenant="a")
    post(database, tenant="b")
    tenants.change(database, "a", max_running=2)
    with ThreadPoolExecutor(8) as threads:
        taken = list(filter(None, threads.map(claim, [database] * 8)))
    assert Counter(each.tenant for each in taken) == {"a": 2, "b": 1}


def test_the_places_in_the_queue_are_the_order_of_starting(database):
    ours = [post(database, tenant="a", priority=priority) for priority in ("low", "normal", "high")]
    theirs = [post(database, tenant="b") for _ in range(2)]
    places = queue.positions(database, ours) | queue.positions(database, theirs)
    order = []
    while taken := claim(database):
        results.record(database, taken, [Ended("optimal", 1, 5)])
        order.append(places[taken.serial])
    assert order == [1, 2, 3, 4, 5]


@pytest.fixture
def stuck(database, monkeypatch):
    monkeypatch.setattr(queue, "_STUCK_SECONDS", 0)
    post(database, tenant="busy")
    claim(database)


def test_a_trial_shows_nothing_until_it_has_ended(database, stuck):
    job = post(database, runs=2)
    trial = leases.trial_next(database, 60)
    assert (now(database, job).status, leases.trial_next(database, 60)) == ("queued", None)
    results.record_trial(database, *trial, [found(1), DONE])
    results.record_trial(database, *leases.trial_next(database, 60), [found(1), DONE])
    assert (now(database, job).status, now(database, job).solutions) == ("completed", 2)


@pytest.mark.parametrize("meanwhile", [lambda database, _: claim(database), jobs.cancel, jobs.delete])
def test_a_trial_gives_way_to_whatever_came_between(database, stuck, meanwhile):
    job = post(database)
    trial = leases.trial_next(database, 60)
    meanwhile(database, job.serial)
    with pytest.raises(LeaseLostError):
        results.record_trial(database, *trial, [found(1), DONE])
