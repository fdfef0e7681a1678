"""Models of many order lines: aggregation and column generation, against HiGHS on the textbook model."""

import pytest

from benchmarks.jobs import distribution
from benchmarks.nightly import as_linear_program
from benchmarks.textbook import highs_alone
from engine.model import orders
from tests.support import stages
from tests.support.solving import logged, plan, run

SEEDS = [1, 2, 3]


@pytest.fixture(autouse=True)
def _small_jobs_count_as_large(monkeypatch):
    monkeypatch.setattr(orders, "_FEWEST_ORDERS", 1)
    monkeypatch.setattr(orders, "_ORDERS_PER_OTHER_ROW", 0)
    monkeypatch.setattr("engine.search.stages.aggregation._LEAST_MERGED", 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_linear_job_has_the_textbook_optimum(seed, solver):
    request = as_linear_program(distribution(seed, 5, 4, 15))
    assert plan(request, solver)["metrics"]["cost"] == pytest.approx(highs_alone(request, 60).cost, rel=2e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_aggregation_and_column_generation_enclose_the_optimum(seed, monkeypatch):
    request = distribution(seed, 5, 3, 8)
    least = highs_alone(request, 60, gap=0).cost
    stages.only(monkeypatch, "aggregation", "column_generation", turns=5)
    solved, log = logged(request)
    (found,) = solved["solutions"]
    cost = found["metrics"]["cost"]
    assert "(plan by aggregation, bound by column generation)" in log
    assert cost * (1 - found["gap"]) <= least * (1 + 1e-9) <= cost * (1 + 2e-9)
    # Both ignore the trucks' fixed charges, which make a tenth of the cost at this size.
    assert found["gap"] < 0.12


@pytest.mark.parametrize("seed", SEEDS)
def test_aggregation_alone_gives_a_plan_near_the_optimum(seed, monkeypatch):
    """With ten goods, whose shares of a merged one do not add up to exactly 1."""
    request = distribution(seed, 10, 3, 8)
    stages.only(monkeypatch, "aggregation")
    (found,) = run(request)["solutions"]
    assert 1 - 1e-4 <= found["metrics"]["cost"] / highs_alone(request, 60).cost < 1.15


@pytest.mark.parametrize("seed", SEEDS)
def test_a_proof_has_the_textbook_optimum(seed):
    request = distribution(seed, 4, 3, 6) | {"solver": {"gap": 0}}
    assert plan(request)["metrics"]["cost"] == pytest.approx(highs_alone(request, 60, gap=0).cost, rel=1e-8)
