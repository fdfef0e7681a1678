"""Each stage of the search, forced on small requests: no bound above the optimum, and no plan below it.

Each goal that a method asks for is given to every stage on a board of its own, so that none can hide behind
another's proof. Its optimum comes from enumerating the integers of the plain model, without any cut.
"""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import networks
from benchmarks.jobs import distribution
from engine.model import orders
from engine.model.scaling import unscaled
from engine.search import schedule, solving
from engine.search.fixed_integers import loosened
from engine.search.relaxations import elastic
from engine.search.schedule import Schedule
from engine.solvers import highs
from engine.solvers.interface import Status
from tests.engine.test_claims import regrind_loop
from tests.support import generate, hedging, stages, studies
from tests.support.solving import points, run

MOST_NODES = 1500
BOTH = [{"metric": "cost"}, {"metric": "co2"}]
METHODS = {
    "lexicographic": {"objectives": [BOTH[0] | {"slack": 0.1}, BOTH[1]], "method": {"type": "lexicographic"}},
    "front": {"objectives": BOTH, "method": {"type": "epsilon_constraint", "points": 3}},
    "sum": {"objectives": BOTH, "method": {"type": "compromise", "p": 1}},
    "euclidean": {"objectives": BOTH, "method": {"type": "compromise", "p": 2}},
    "max-min": {"objectives": BOTH, "method": {"type": "compromise", "p": "inf"}},
    "two-phase": {"objectives": BOTH[:1], "method": {"type": "two_phase", "objective_tolerance": 40}},
    "evolution": {
        "objectives": BOTH,
        "method": {"type": "differential_evolution", "population": 6, "generations": 1},
    },
}
# A stage comes after those whose work it needs.
ON_MIXED_REQUESTS = [
    ("first_order_root", "diving", "design_tree", "neighbourhood_search", "polishing"),
    ("simplex_root", "branch_and_bound"),
    ("quick_branch_and_cut",),
    ("branch_and_cut",),
]
ON_OTHERS = [
    ("aggregation",),
    ("column_generation",),
    ("master_diving",),
    ("benders",),
    ("enumeration",),
    ("exact_tree",),
    ("linear_program",),
    ("presolve",),
    ("cutoff_bounds",),
    ("indicator_branching",),
    ("second_solver",),
]


def enumerated(board):
    """The least value, by depth-first enumeration. None if that takes too long, or has no end."""
    if board.model.has_endless_gates or board.ray is not None:
        return None
    program = unscaled(board.model, board.goal, loosened(board.caps, 1e-9))
    linear, whole = highs.warm(program), np.flatnonzero(program.integer)
    least, waiting = math.inf, [(program.lower[whole], program.upper[whole])]
    for _ in range(MOST_NODES):
        if not waiting:
            return least + board.goal.constant
        lower, upper = waiting.pop()
        linear.set_bounds(whole, lower, upper)
        if (status := linear.solve(10)) is Status.UNKNOWN:
            break
        if status is Status.INFEASIBLE or linear.objective() >= least - 1e-7:
            continue
        values = linear.values()[whole]
        if not len(split := np.flatnonzero(np.abs(values - values.round()) > 1e-8)):
            least = linear.objective()
            continue
        at = np.arange(len(whole)) == split[0]
        waiting += [
            (lower, np.where(at, np.floor(values), upper)),
            (np.where(at, np.ceil(values), lower), upper),
        ]
    return None


class Trial:
    def __init__(self, monkeypatch, chains):
        self.checked, self.reached = 0, Counter()
        answer, play, asked = Schedule.answer, Schedule._play, set()
        for module, name in (
            (orders, "_ORDERS_PER_OTHER_ROW"),
            (solving, "LARGE_PROGRAM"),
            (elastic, "LARGE_PROGRAM"),
        ):
            monkeypatch.setattr(module, name, 0)
        monkeypatch.setattr(orders, "_FEWEST_ORDERS", 1)

        def played(own, stage, shares, board):
            play(own, stage, shares, board)
            self.reached[stage.run.__name__] += hasattr(board, "is_on_trial")

        def tried(own, board):
            question = id(board.resources), board.goal.name, len(board.caps) > 2
            if board.is_logged and question not in asked:
                asked.add(question)
                self._try(board, chains, answer)
            answer(own, board)

        monkeypatch.setattr(Schedule, "_play", played)
        monkeypatch.setattr(Schedule, "answer", tried)

    def _try(self, board, chains, answer):
        least = enumerated(board)
        for chain in chains:
            alone = replace(board, deadline=math.inf, wanted_gap=0.0, is_patient=False)
            alone.is_on_trial = True
            if chain == ("second_solver",):
                alone.count_turn(schedule.branch_and_cut, is_done=True)
            with pytest.MonkeyPatch.context() as patch:
                stages.only(patch, *chain)
                # A proof by one of them must not keep the next from its turn.
                patch.setattr(
                    Schedule, "_is_ready", lambda *given, ready=Schedule._is_ready: is_ready(ready, *given)
                )
                answer(Schedule(), alone)
            if least is not None:
                self.checked += 1
                room = 0 if least == math.inf else 1e-6 * (abs(least) + 100)
                assert alone.bound <= least + room, chain
                assert alone.value >= least - room, chain


def is_ready(ready, own, stage, share, board, running):
    if not hasattr(board, "is_on_trial"):
        return ready(own, stage, share, board, running)
    return not share.turns and stage.suits(board) and stage.applies(board)


def test_every_stage_is_on_trial():
    assert {name for chain in ON_MIXED_REQUESTS + ON_OTHERS for name in chain} == set(stages.BY_NAME)


@pytest.mark.parametrize("is_hedged", [False, True], ids=["plain", "hedged"])
@pytest.mark.parametrize("method", METHODS)
def test_on_requests_that_mix_all_columns(method, is_hedged, monkeypatch):
    first = 20 * list(METHODS).index(method)
    made = [
        hedging.hedged(seed)[0] if is_hedged else studies.network(seed) for seed in range(first, first + 20)
    ]
    small = sorted(made, key=lambda request: len(request["problem"]["periods"]) != 2 - is_hedged)[
        : 2 if is_hedged else 3
    ]
    requests = [request | METHODS[method] | {"limits": [], "solver": {"gap": 0}} for request in small]
    for request in requests:
        request["problem"]["demands"][0]["tolerance"] = 3
    expected = [run(request) for request in requests]
    trial = Trial(monkeypatch, [*ON_MIXED_REQUESTS, ("column_generation",), ("benders",), ("presolve",)])
    for request, plain in zip(requests, expected, strict=True):
        solved = run(request)
        assert solved["outcome"] == plain["outcome"]
        if method != "evolution":
            assert points(solved, "cost") == [pytest.approx(each, rel=1e-4) for each in points(plain, "cost")]
    assert trial.checked
    assert {name for chain in ON_MIXED_REQUESTS for name in chain} <= set(+trial.reached)


def two_futures(request):
    more = [{"table": "demands", "scale": {"quantity": 1.2}}]
    return request | {"hedge": {}, "scenarios": [{"name": "usual"}, {"name": "more", "changes": more}]}


def without_sources(request):
    """Its design is given, and its trunk lanes still have charges."""
    problem = request["problem"]
    sites = [{"id": site["id"]} for site in problem["sites"]]
    machines = [row | {"max_count": None, "fixed_cost": None} for row in problem["machines"]][:0]
    processes = [row | {"machine": None, "hours": None} for row in problem["processes"]]
    return request | {
        "problem": problem | {"sites": sites, "groups": [], "machines": machines, "processes": processes}
    }


def greener_by_turns(request):
    for at, lane in enumerate(request["problem"]["lanes"]):
        lane["unit_co2"] = 1 + at % 4
    return request


@pytest.mark.parametrize("is_hedged", [False, True], ids=["plain", "hedged"])
@pytest.mark.parametrize("method", [name for name in METHODS if name != "evolution"])
def test_on_order_lines(method, is_hedged, monkeypatch):
    trial = Trial(monkeypatch, [("aggregation",), ("column_generation",), ("master_diving",)])
    request = greener_by_turns(distribution(1, 8, 2, 3)) | METHODS[method]
    monkeypatch.setattr("engine.search.stages.aggregation._LEAST_MERGED", 0)
    request["problem"]["supplies"][0]["tolerance"] = 30
    for each in (request, without_sources(request)):
        assert run(two_futures(each) if is_hedged else each)["outcome"] == "optimal"
    assert trial.checked
    assert set(+trial.reached) == {"aggregation", "column_generation", "master_diving"}


@pytest.mark.parametrize("method", [name for name in METHODS if name != "evolution"])
def test_on_the_requests_that_the_other_stages_are_for(method, monkeypatch):
    chains = ON_OTHERS[3:]
    trial, design = Trial(monkeypatch, chains), networks.two_stage(2, 2, 3, 5)
    knapsack = generate.knapsack(3, 2, items=8)
    asked = METHODS[method] | {"objectives": knapsack["objectives"][: len(METHODS[method]["objectives"])]}
    loop = greener_by_turns(regrind_loop(weeks=2))
    for request in (two_futures(design), design, greener_by_turns(generate.tiny(10)), loop):
        request["problem"]["demands"][0]["tolerance"] = 3
        assert run(request | METHODS[method])["outcome"] == "optimal"
    knapsack["problem"]["constraints"][0]["tolerance"] = 3
    assert run(knapsack | asked)["outcome"] == "optimal"
    assert trial.checked
    assert set(+trial.reached) == {name for (name,) in chains}
