"""The job that an ERP posts every night, against HiGHS alone on the textbook model."""

from benchmarks.harness import report, require, service, solved
from benchmarks.jobs import distribution
from benchmarks.networks import Json
from benchmarks.textbook import highs_alone
from benchmarks.watching import Watched, watched


def as_linear_program(request: Json) -> Json:
    """Without single sources, groups, fixed charges or lane minimums, and with every machine installed."""
    problem = {name: table for name, table in request["problem"].items() if name != "groups"}
    choices = {"single_source", "group", "fixed_cost", "min_quantity"}
    for name in ("sites", "lanes", "machines"):
        problem[name] = [{key: row[key] for key in row if key not in choices} for row in problem[name]]
    problem["machines"] = [row | {"installed": row["max_count"]} for row in problem["machines"]]
    return request | {"problem": problem}


def _watched(request: Json, limit: float) -> Watched:
    with service() as api:
        return watched(api, request, limit)


def _side_by_side(name: str, request: Json, *limits: float) -> None:
    """HiGHS gets the longest limit."""
    report(name, f"{max(limits):g} s", highs_alone(request, max(limits)))
    for limit in limits:
        report(name, f"{limit:g} s", _watched(request, limit))


def nightly() -> None:
    """13 weeks and 100 customers under a time limit, against HiGHS alone."""
    for goods, seeds, limits in ((20, (1, 2), (10, 60)), (100, (1,), (30, 180))):
        for seed in seeds:
            _side_by_side(f"{goods} goods, seed {seed}", distribution(seed, goods, 13, 100), *limits)


def nightly_linear() -> None:
    """100 goods, 13 weeks and 100 customers as a linear program, against HiGHS alone."""
    _side_by_side("100 goods, seed 1", as_linear_program(distribution(1, 100, 13, 100)), 120)


def nightly_small() -> None:
    """Seconds to prove 3 goods, 6 weeks and 12 customers, against HiGHS alone."""
    with service() as api:
        for seed in range(1, 6):
            request = distribution(seed, 3, 6, 12)
            theirs = highs_alone(request, 600)
            seconds, run = solved(api, request)
            require(run["outcome"] == "optimal", f"Seed {seed} is not proven")
            cost = run["solutions"][0]["metrics"]["cost"]
            require(abs(cost - theirs.cost) <= 1e-4 * max(cost, theirs.cost), f"Seed {seed}: costs differ")
            report(seed, theirs, f"ours {cost:,.0f} in {seconds:.2f} s", f"{seconds / theirs.seconds:.2f}×")


def nightly_huge() -> None:
    """100 goods, 13 weeks and 1,000 customers in 600 s."""
    ours = _watched(distribution(1, 100, 13, 1000), 600)
    report("1,300,000 demand lines", ours, f"{ours.peak_bytes / 2**30:.1f} GB")
