"""The decomposition by scenario proves what the search on the whole model proves."""

import random

import pytest

from benchmarks import networks
from engine.search import schedule
from tests.support.solving import logged, points

ASKED = [
    {"objectives": [{"metric": "cost"}]},
    {"objectives": [{"metric": "worst_cost"}]},
    {"objectives": [{"metric": "tail_cost"}]},
    {
        "objectives": [{"metric": "cost"}, {"metric": "tail_cost"}],
        "method": {"type": "epsilon_constraint", "points": 3},
    },
    {
        "objectives": [{"metric": "cost"}, {"metric": "co2"}],
        "method": {"type": "epsilon_constraint", "points": 3},
    },
    {"objectives": [{"metric": "cost"}], "limits": [{"metric": "worst_shortage", "max": 0}]},
]


def futures(seed):
    """Every third has sizes, machines and returns. Every other one must serve all demand."""
    dice = random.Random(seed)
    problem = (networks.two_stage(seed, 3, 5, 8) if seed % 3 else networks.closed_loop(seed, 1, 2, 3, 4))[
        "problem"
    ]
    for row in problem["demands"] if seed % 2 else ():
        row["shortage_cost"] = dice.choice([90, 400])
    lost = {"table": "sites", "where": {"id": "depot1"}, "set": {"status": "closed"}}
    scenarios = [
        {
            "name": str(at),
            "changes": [
                {"table": "demands", "scale": {"quantity": dice.uniform(0.6, 1.3)}},
                *[lost] * (at == 1),
            ],
        }
        for at in range(4)
    ]
    return {
        "problem": problem,
        "scenarios": scenarios,
        "hedge": {"tail": 0.4},
        "solver": {"gap": 0, "time_limit": 60},
    }


@pytest.mark.parametrize("asked", range(len(ASKED)))
@pytest.mark.parametrize("seed", range(1, 5))
def test_its_answers_are_the_whole_models(seed, asked, monkeypatch):
    request = futures(seed) | ASKED[asked]
    metrics = [*(objective["metric"] for objective in request["objectives"]), "cost"]
    whole, log = logged(request)
    assert "benders" not in log
    monkeypatch.setattr(schedule, "_FEWEST_FOR_BENDERS", 0)
    by_scenario, log = logged(request)
    assert by_scenario["outcome"] == whole["outcome"] == "optimal"
    assert points(by_scenario, *metrics) == [
        pytest.approx(point, rel=1e-6) for point in points(whole, *metrics)
    ]
    assert "by benders" in log or "limits" in request
