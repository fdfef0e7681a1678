"""The job that an ERP posts every night, against HiGHS alone on the textbook model."""

import random

from benchmarks.harness import report, require, service, solved
from benchmarks.networks import Json
from benchmarks.textbook import highs_alone
from benchmarks.watching import Watched, watched


def distribution(seed: int, goods: int, weeks: int, customers: int) -> Json:
    """Customers are each tied to one of at most two depots, which two plants fill by truck."""
    dice = random.Random(seed)
    items = [f"{4710 + at:08d}" for at in range(goods)]
    periods = [f"2027-W{at + 1:02d}" for at in range(weeks)]
    plants, depots = ["1000", "1100"], ["2000", "2100", "2200"]
    buyers = [f"{100001 + at:010d}" for at in range(customers)]
    week = 30 * goods * customers

    sites: list[Json] = [{"id": plant} for plant in plants]
    sites += [
        {"id": depot, "group": "depots", "capacity": round(week * 0.8)}
        | {"fixed_cost": dice.randint(2, 5) * week, "unit_cost": 0.5}
        for depot in depots
    ]
    sites += [{"id": buyer, "single_source": True} for buyer in buyers]
    supplies = [
        {"site": plant, "product": "resin", "max_quantity": share * week, "unit_cost": price}
        for plant in plants
        for share, price in ((0.7, dice.randint(2, 3)), (2, 5))
    ]
    recipes = [
        {"recipe": item, "product": product, role: amount}
        for item in items
        for product, role, amount in (("resin", "consumes", 2), (item, "produces", 1))
    ]
    machines = [
        {"site": plant, "id": "press", "hours": week * 0.25}
        | {"installed": 2, "max_count": 3, "fixed_cost": 3 * week}
        for plant in plants
    ]
    processes = [
        {"site": plant, "recipe": item, "machine": "press"}
        | {"hours": round(dice.uniform(0.7, 1.3), 2), "unit_cost": dice.randint(4, 9)}
        for plant in plants
        for item in items
    ]
    storage = [
        {"site": depot, "product": item, "initial": 25 * customers if depot == depots[0] else 0}
        | {"max_quantity": 60 * customers, "unit_cost": 0.3}
        for depot in depots
        for item in items
    ]
    demands = [
        {"site": buyer, "product": item, "period": period}
        | {"quantity": dice.randint(5, 40 + 8 * at), "shortage_cost": 45}
        for buyer in buyers
        for item in items
        for at, period in enumerate(periods)
    ]
    lanes = [
        {"origin": plant, "destination": depot, "lead_periods": 1}
        | {"unit_cost": round(dice.uniform(0.5, 2), 2), "fixed_cost": 150, "min_quantity": 100}
        for plant in plants
        for depot in depots
    ]
    lanes += [
        {"origin": depot, "destination": buyer, "unit_cost": round(dice.uniform(1, 6), 2)}
        for depot in depots
        for buyer in buyers
    ]
    problem = {
        "type": "network",
        "periods": periods,
        "sites": sites,
        "groups": [{"id": "depots", "max_open": 2}],
        "supplies": supplies,
        "recipes": recipes,
        "machines": machines,
        "processes": processes,
        "storage": storage,
        "demands": demands,
        "lanes": lanes,
    }
    return {"name": "weekly plan", "problem": problem}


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
