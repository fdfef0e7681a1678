"""A solver that fails or lies costs time, and never the truth."""

import pytest

from benchmarks import networks
from engine.search import schedule
from engine.solvers import cbc, highs
from engine.solvers.interface import Answer, Status, UnsolvedError
from tests.support import generate
from tests.support.solving import points, run

FRONT = networks.two_stage(1, 2, 3, 6) | {"solver": {"gap": 0}}


def give_up(*_):
    raise UnsolvedError


def break_solver(monkeypatch, solver, status):
    for name in ("branch_and_cut", "solve_linear"):
        monkeypatch.setattr(solver, name, lambda *_: Answer(status))
    monkeypatch.setattr(solver, "warm", give_up)


def codes(solved):
    return [warning["code"] for warning in solved["warnings"]]


@pytest.mark.parametrize("broken", [cbc, highs], ids=["cbc", "highs"])
def test_the_other_solver_stands_in(broken, solver, monkeypatch):
    expected = sum(points(run(FRONT), "cost", "co2"), ())
    break_solver(monkeypatch, broken, Status.UNKNOWN)
    solved = run(FRONT, solver)
    assert solved["outcome"] == "optimal"
    assert sum(points(solved, "cost", "co2"), ()) == pytest.approx(expected)
    assert codes(solved) == ["solver_replaced"] * (solver == broken.NAME)


@pytest.mark.parametrize("liar", [cbc, highs], ids=["cbc", "highs"])
def test_one_solver_cannot_make_a_problem_infeasible(liar, solver, monkeypatch):
    request = FRONT | {"objectives": [{"metric": "cost"}], "method": None}
    expected = points(run(request), "cost")
    break_solver(monkeypatch, liar, Status.INFEASIBLE)
    solved = run(request, solver)
    assert (solved["outcome"], points(solved, "cost")) == ("optimal", [pytest.approx(expected[0])])


def test_without_any_solver_the_run_ends_and_says_so(monkeypatch):
    for solver in (cbc, highs):
        break_solver(monkeypatch, solver, Status.UNKNOWN)
    monkeypatch.setattr(schedule, "_MOST_ENTRIES_FOR_EXACT", 0)
    solved = run(FRONT)
    assert (solved["outcome"], codes(solved)) == ("no_solution", ["solvers_failed"])


def test_a_failure_on_a_later_goal_keeps_the_plans_of_the_earlier(monkeypatch):
    answer = schedule.Schedule.answer
    ends = points(run(FRONT), "cost", "co2")
    monkeypatch.setattr(schedule.Schedule, "answer", lambda self, board: board.caps or answer(self, board))
    solved = run(FRONT)
    assert solved["outcome"] == "feasible"
    assert points(solved, "cost")[0][0] == pytest.approx(ends[0][0])
    assert points(solved, "co2")[-1][0] == pytest.approx(ends[-1][1])


@pytest.mark.parametrize(
    "method", [{"type": "epsilon_constraint", "points": "all"}, {"type": "compromise", "p": 2}]
)
def test_a_huge_constant_changes_no_plan(method):
    request = generate.knapsack(3, 2) | {"method": method}
    plans = [solution["variables"] for solution in run(request)["solutions"]]
    for metric in request["problem"]["metrics"]:
        metric["constant"] = 9e14
    assert [solution["variables"] for solution in run(request)["solutions"]] == plans
