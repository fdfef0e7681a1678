"""Where to put depots, from coordinates and a rate card."""

import json
import math
import random

from benchmarks.harness import posted, report, service, solved, timed
from benchmarks.networks import Json
from benchmarks.watching import watched


def depot_study(seed: int, plants: int, depots: int, customers: int) -> Json:
    """Plants fill depots by truck or rail, and 70% of the demand should be near its depot."""
    dice = random.Random(seed)

    def site(name: str, tag: str) -> Json:
        north, east = round(dice.uniform(44, 54), 3), round(dice.uniform(2, 20), 3)
        return {"id": name, "tags": [tag], "latitude": north, "longitude": east}

    def part(least: float, most: float, count: int) -> int:
        return round(sum(needs) * dice.uniform(least, most) / count)

    needs = [dice.randint(20, 200) for _ in range(customers)]
    sites = [site(f"P{at}", "plants") | {"capacity": part(1.5, 2.5, plants)} for at in range(plants)]
    sites += [
        site(f"D{at}", "depots") | {"capacity": part(3, 6, depots), "fixed_cost": part(25, 45, depots)}
        for at in range(depots)
    ]
    sites += [site(f"C{at}", "customers") for at in range(customers)]
    trunk = {"origin": "plants", "destination": "depots"}
    rates = [
        trunk | {"mode": "truck", "unit_cost_per_distance": 0.015, "unit_co2_per_distance": 0.006},
        trunk
        | {"mode": "rail", "min_distance": 300, "unit_cost": 5}
        | {"unit_cost_per_distance": 0.008, "unit_co2_per_distance": 0.002},
        {"origin": "depots", "destination": "customers", "nearest": max(4, depots // 5), "unit_cost": 2}
        | {"unit_cost_per_distance": [0.04, 0.05, 0.08], "unit_co2_per_distance": 0.016},
    ]
    promise = {"id": "service", "of": "flows", "destination": "customers", "min_share": 0.7, "penalty": 50}
    problem = {
        "type": "network",
        "geography": {"detour": 1.25},
        "sites": sites,
        "supplies": [{"site": f"P{at}", "unit_cost": round(dice.uniform(25, 35), 2)} for at in range(plants)],
        "demands": [
            {"site": f"C{at}", "quantity": [round(0.85 * need), need, round(1.3 * need)]}
            for at, need in enumerate(needs)
        ],
        "rates": rates,
        "constraints": [promise | {"max_distance": round(1300 / math.sqrt(depots))}],
    }
    return {"problem": problem}


def study() -> None:
    """20 plants, 200 depots and 5,000 customers in 120 s."""
    for seed in (1, 2, 3):
        request = depot_study(seed, 20, 200, 5000)
        with service() as api:
            ours = watched(api, request, 120)
            report(
                f"seed {seed}",
                ours,
                f"accepted in {timed(posted, api, json.dumps(request).encode())[0]:.2f} s",
            )


def study_front() -> None:
    """The same, cost against CO2: six points in 600 s."""
    asked = {
        "objectives": [{"metric": "cost"}, {"metric": "co2"}],
        "method": {"type": "epsilon_constraint", "points": 6},
    }
    with service() as api:
        seconds, run = solved(api, depot_study(1, 20, 200, 5000) | asked)
    gaps = ("unknown" if plan["gap"] is None else f"{plan['gap']:.2%}" for plan in run["solutions"])
    report(f"{len(run['solutions'])} points in {seconds:.0f} s", *gaps)


def study_large() -> None:
    """50,000 customers in 600 s."""
    with service() as api:
        ours = watched(api, depot_study(1, 20, 200, 50_000), 600)
    report("2,000,000 lanes", ours, f"{ours.peak_bytes / 2**30:.1f} GB")
