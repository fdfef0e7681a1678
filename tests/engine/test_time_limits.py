"""What a run shows when its solves are cut short. A stage that is held back stands in for a hard problem."""

import threading
import time

import pytest

from benchmarks import networks
from benchmarks.jobs import distribution
from engine import in_process
from engine.search.cores import Cores
from engine.search.schedule import Schedule
from schemas.answers.events import Published, Revised
from schemas.settings import Settings
from tests.support import generate
from tests.support.solving import points, read, run


def test_a_gap_shrinks_in_place_when_its_plan_is_proven_later(monkeypatch):
    answer, calls, events = Schedule.answer, [], []

    def unproven_at_first(schedule, board):
        if calls or board.goal.name != "cost":
            return answer(schedule, board)
        calls.append(part := board.part(board.model, 30, 0))
        answer(schedule, part)
        board.take(part.best, "a slow stage")
        board.raise_bound(0.9 * (part.value + board.goal.offset) - board.goal.offset, "a slow stage")
        return threading.Event().wait(board.deadline - time.monotonic())

    monkeypatch.setattr(Schedule, "answer", unproven_at_first)
    request = read(networks.two_stage(1, 2, 3, 6) | {"solver": {"time_limit": 30}})
    (solved,) = in_process.solve(request, Settings(), events.append)["runs"]
    told = [event.solution for event in events if isinstance(event, Published | Revised)]
    assert [kept.summary["gap"] for kept in told if kept.number == 1] == [pytest.approx(0.1, 1e-5), 0]
    assert solved["outcome"] == "optimal"
    assert (solved["solutions"][0]["id"], solved["solutions"][0]["gap"]) == ("r0-s1", 0)


def test_the_first_plan_is_published_at_once_and_outlives_a_cancel():
    stop = threading.Event()
    request = read(distribution(1, 6, 13, 40) | {"solver": {"gap": 0}})
    (solved,) = in_process.solve(
        request, Settings(), lambda event: isinstance(event, Published) and stop.set(), stop
    )["runs"]
    assert (solved["outcome"], len(solved["solutions"])) == ("feasible", 1)


def test_a_complete_front_that_is_cut_short_is_spread_out():
    document = generate.tiny(1000) | {"objectives": [{"metric": "cost"}, {"metric": "co2"}]}
    (lane,) = document["problem"]["lanes"]
    document["problem"]["lanes"] = [lane | {"unit_co2": 90}, lane | {"mode": "rail", "unit_cost": 5}]
    solved = run(
        document | {"method": {"type": "epsilon_constraint", "points": "all"}, "solver": {"time_limit": 3}}
    )
    tenths = {int(co2 // 9000) for (co2,) in points(solved, "co2")}
    assert (solved["outcome"], tenths) == ("feasible", set(range(11)))


def test_the_points_of_a_sketch_leave_a_front_that_is_completed(monkeypatch):
    document = networks.two_stage(1, 2, 3, 6)
    document["method"] |= {"points": "all", "step": 500}
    direct = run(document)
    monkeypatch.setattr("engine.methods.complete_front._SKETCH_AFTER", 0)
    sketched = run(document)
    assert sketched["solves"] > direct["solves"]
    assert sum(points(sketched, "cost", "co2"), ()) == pytest.approx(sum(points(direct, "cost", "co2"), ()))


@pytest.mark.parametrize("objectives", [2, 3])
def test_several_cores_find_the_same_complete_front(objectives, monkeypatch):
    monkeypatch.setattr("engine.methods.complete_front._ALONE_SECONDS", 0)
    document = networks.knapsack(2, objectives, 35 if objectives == 2 else 14)
    metrics = [objective["metric"] for objective in document["objectives"]]
    assert points(run(document, spare_cores=3), *metrics) == points(run(document), *metrics)


def test_a_quick_front_has_the_same_ids_on_any_number_of_cores():
    runs = [run(networks.two_stage(1, 2, 4, 10), spare_cores=spare) for spare in (0, 1, 3)]
    assert len({tuple(solution["id"] for solution in solved["solutions"]) for solved in runs}) == 1


@pytest.mark.parametrize("spare", [0, 2])
def test_work_takes_the_spare_cores_and_gives_them_back(spare):
    cores, together, threads = Cores(lambda: spare), threading.Barrier(spare + 1), set()

    def work():
        threads.add(threading.get_ident())
        assert not cores.borrow()
        return together.wait(30)

    def meet():
        together.wait(30)
        return work()

    assert len(list(cores.each([meet] * (spare + 1)))) == len(threads) == spare + 1
    assert [cores.borrow() for _ in range(spare + 1)] == [True] * spare + [False]
