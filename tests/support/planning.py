"""Small random requests with the columns of production planning."""

import random

from tests.support import generate
from tests.support.generate import fuzzy


def network(seed):
    """`generate.network`, with lots, set-ups, backorders and trucks strewn over it."""
    request, rng = generate.network(seed), random.Random(f"planning {seed}")
    problem = request["problem"] | {"routings": [], "calendar": []}
    periods, sells = problem["periods"], rng.random() < 0.25

    def maybe(chance, **cells):
        return cells if rng.random() < chance else {}

    def lots():
        cells = maybe(0.25, min_lot=fuzzy(rng, 4, 16)) | maybe(0.2, multiple=rng.choice([2, 2.5, 4]))
        return cells | maybe(0.3, fixed_cost=fuzzy(rng, 5, 60)) | maybe(0.15, fixed_co2=fuzzy(rng, 5, 30))

    def days(**owner):
        return [
            owner | {"period": period, "availability": rng.choice([0, 0.5, 1.5])}
            for period in periods
            if rng.random() < 0.25
        ]

    for row in problem["products"]:
        row |= maybe(0.4, weight=rng.choice([0.5, 1.5]))
    for row in problem["supplies"]:
        row |= lots()
    for row in (row for row in problem["processes"] if row["recipe"] == "make"):
        row |= lots() | maybe(0.1, min_quantity=3) | maybe(0.2 * (len(periods) > 1), lead_periods=1)
        row |= maybe(0.5 * ("machine" in row), setup_hours=fuzzy(rng, 2, 8))
        if rng.random() < 0.4:
            problem["machines"].append(
                {"site": row["site"], "id": "oven", "hours": 30, "installed": 1, "max_count": 1}
            )
            routing = {"site": row["site"], "recipe": "make", "machine": "oven", "hours": fuzzy(rng, 1, 2)}
            problem["routings"].append(routing | maybe(0.5, setup_hours=fuzzy(rng, 2, 8)))
    for row in problem["machines"]:
        row |= maybe(0.5, overtime_hours=fuzzy(rng, 5, 20), overtime_cost=fuzzy(rng, 1, 6))
        problem["calendar"] += days(site=row["site"], machine=row["id"])
    sized = {row["site"] for row in problem["site_options"]}
    for row in problem["sites"]:
        problem["calendar"] += days(site=row["id"]) if "capacity" in row or row["id"] in sized else []
    for row in problem["demands"]:
        if rng.random() < 0.5:
            row |= {"backorder_cost": fuzzy(rng, 1, 8)} | maybe(0.4, max_late_periods=rng.randint(0, 1))
        row |= maybe(0.8 * sells, revenue=fuzzy(rng, 10, 40))
    for row in problem["storage"]:
        row |= maybe(0.3, final=fuzzy(rng, 2, 7))
        row |= maybe(0.5, safety_stock=fuzzy(rng, 3, 7), safety_cost=fuzzy(rng, 1, 9))
    for row in problem["lanes"]:
        row |= maybe(0.2, basis=rng.choice(["weight", "volume"]))
        row |= maybe(0.12, vehicle_capacity=fuzzy(rng, 8, 30), fixed_cost=fuzzy(rng, 5, 25))
    if any("revenue" in row for row in problem["demands"]) and rng.random() < 0.7:
        request["objectives"] = [{"metric": "profit", "sense": "max"}, *request["objectives"][1:]]
    return request | {"problem": problem}
