"""The rows of production planning, against trying every plan in whole numbers. No model is made for that."""

import itertools
import math
import random
from functools import cache

import pytest

from tests.support.solving import network, run

WEEKS = ["w1", "w2", "w3"]
MOST = 8
NEVER = math.inf


def assert_least(document, least, seed, metric="cost", sign=1):
    solved = run(document | {"solver": {"gap": 0}}, ["auto", "cbc", "highs"][seed % 3])
    assert solved["outcome"] == ("infeasible" if least == NEVER else "optimal")
    found = [sign * plan["metrics"][metric] for plan in solved["solutions"]]
    assert found == pytest.approx([least] * (least < NEVER))


def shop_floor(seed):
    dice, here = random.Random(seed), {"site": "shop"}

    def maybe(chance, **ranges):
        return {name: dice.randint(*ends) for name, ends in ranges.items()} if dice.random() < chance else {}

    process = {"recipe": "make", "machine": "lathe", "hours": 1, "max_quantity": MOST, "unit_cost": 1}
    process |= {"multiple": dice.choice([1, 1, 2, 3])} | maybe(0.4, min_lot=(2, 5))
    process |= maybe(0.7, fixed_cost=(1, 15)) | maybe(0.6, setup_hours=(1, 3))
    process |= maybe(0.3, lead_periods=(1, 1)) | maybe(0.15, min_quantity=(1, 2))
    machines = [
        {"id": name, "hours": dice.randint(5, 12), "installed": count, "max_count": count}
        | maybe(0.6, overtime_hours=(1, 4), overtime_cost=(0, 5))
        for name, count in (("lathe", 1), ("oven", dice.randint(1, 2)))
    ]
    sells = dice.random() < 0.3
    demands = [
        {"product": "axle", "period": week, "quantity": dice.randint(0, 5)}
        | (maybe(0.7, backorder_cost=(0, 4)) or maybe(0.5, backorder_cost=(0, 4), max_late_periods=(0, 1)))
        | maybe(0.6, shortage_cost=(0, 15))
        | maybe(sells, revenue=(0, 12))
        for week in WEEKS
    ]
    stock = {"product": "axle", "initial": dice.randint(0, 3), "unit_cost": dice.randint(0, 3)}
    tables = {
        "processes": [process],
        "machines": machines,
        "routings": [{"recipe": "make", "machine": "oven", "hours": 2} | maybe(0.5, setup_hours=(1, 3))],
        "calendar": [
            {"machine": name, "period": week, "availability": dice.choice([0, 0.5, 2])}
            for name, week in itertools.product(("lathe", "oven"), WEEKS)
            if dice.random() < 0.2
        ],
        "demands": demands,
        "storage": [stock | maybe(0.3, final=(1, 3)) | maybe(0.5, safety_stock=(1, 4), safety_cost=(1, 6))],
    }
    tables = {name: [here | row for row in rows] for name, rows in tables.items()}
    return network(periods=WEEKS, recipes=[{"recipe": "make", "product": "axle", "produces": 1}], **tables)


def cost_of_lot(row, quantity):
    if quantity % row.get("multiple", 1) or 0 < quantity < row.get("min_lot", 0):
        return NEVER
    return quantity * row.get("unit_cost", 0) + row.get("fixed_cost", 0) * (quantity > 0)


def cost_of_runs(problem, week, runs):
    (process,) = problem["processes"]
    if week + process.get("lead_periods", 0) >= len(WEEKS):
        return NEVER if runs else 0
    cost = NEVER if runs < process.get("min_quantity", 0) else cost_of_lot(process, runs)
    calendar = {(row["machine"], row["period"]): row["availability"] for row in problem["calendar"]}
    for machine, taken in zip(problem["machines"], (process, *problem["routings"]), strict=True):
        shifts = machine["installed"] * calendar.get((machine["id"], WEEKS[week]), 1)
        hours = runs * taken["hours"] + taken.get("setup_hours", 0) * (runs > 0)
        overtime = max(0, hours - shifts * machine["hours"])
        is_within = overtime <= shifts * machine.get("overtime_hours", 0)
        cost += overtime * machine.get("overtime_cost", 0) if is_within else NEVER
    return cost


def least_loss(problem):
    """Cost less revenue, over all runs and all ways to hand out what is in stock."""
    (process,), (store,), demands = problem["processes"], problem["storage"], problem["demands"]

    def handouts(week, owed):
        lates = [row.get("max_late_periods", 9) * ("backorder_cost" in row) for row in demands]
        return itertools.product(
            *(range(1 + left * (0 <= week - due <= lates[due])) for due, left in enumerate(owed))
        )

    @cache
    def from_on(week, stock, under_way, owed):
        if week == len(WEEKS):
            short = [
                left * row.get("shortage_cost", NEVER)
                for row, left in zip(demands, owed, strict=True)
                if left
            ]
            return sum(short) if stock >= store.get("final", 0) else NEVER
        losses = [NEVER]
        for runs, given in itertools.product(range(MOST + 1), handouts(week, owed)):
            arriving, later = (under_way, runs) if process.get("lead_periods") else (runs, 0)
            left, loss = stock + arriving - sum(given), cost_of_runs(problem, week, runs)
            if left < 0 or loss == NEVER:
                continue
            loss += left * store["unit_cost"]
            loss += max(0, store.get("safety_stock", 0) - left) * store.get("safety_cost", 0)
            for due, (row, units) in enumerate(zip(demands, given, strict=True)):
                loss += units * ((week - due) * row.get("backorder_cost", 0) - row.get("revenue", 0))
            losses.append(loss + from_on(week + 1, left, later, tuple(map(int.__sub__, owed, given))))
        return min(losses)

    return from_on(0, store["initial"], 0, tuple(row["quantity"] for row in demands))


@pytest.mark.parametrize("seed", range(150))
def test_lots_hours_backorders_and_stock(seed):
    document = shop_floor(seed)
    goal = ("profit", -1) if "revenue" in document["problem"]["demands"][0] else ("cost", 1)
    assert_least(document, least_loss(document["problem"]), seed, *goal)


def haulage(seed):
    dice, goods, weeks = random.Random(seed), ("nuts", "bolts"), WEEKS[:2]
    lane = {"origin": "mill", "destination": "shop", "basis": dice.choice(["units", "weight", "volume"])}
    lane |= {"vehicle_capacity": dice.randint(2, 9), "fixed_cost": dice.randint(1, 20), "unit_cost": 1}
    lane |= dice.choice([{}, {"min_quantity": dice.randint(2, 7)}, {"max_quantity": dice.randint(4, 12)}])
    return network(
        periods=weeks,
        products=[
            {"id": good, "weight": dice.choice([0, 0.5, 3]), "volume": dice.randint(1, 2)} for good in goods
        ],
        supplies=[
            {"site": "mill", "product": good, "max_quantity": 6, "multiple": dice.choice([1, 1, 2])}
            | {"min_lot": dice.choice([0, 0, 3]), "fixed_cost": dice.choice([0, 4])}
            for good in goods
        ],
        lanes=[lane],
        storage=[{"site": "shop", "product": good, "unit_cost": dice.randint(1, 3)} for good in goods],
        demands=[
            {"site": "shop", "product": good, "period": week, "quantity": dice.randint(0, 3)}
            for week in weeks
            for good in goods
        ],
    )


def cost_of_loads(problem, loads):
    (lane,), stock, cost = problem["lanes"], [0, 0], 0
    for week, load in enumerate(loads):
        size = sum(
            units * row.get(lane["basis"], 1) for units, row in zip(load, problem["products"], strict=True)
        )
        if any(load):
            if not lane.get("min_quantity", 0) <= size <= lane.get("max_quantity", NEVER):
                return NEVER
            cost += size + lane["fixed_cost"] * max(1, math.ceil(size / lane["vehicle_capacity"]))
        for good, units in enumerate(load):
            stock[good] += units - problem["demands"][2 * week + good]["quantity"]
            cost += NEVER if stock[good] < 0 else stock[good] * problem["storage"][good]["unit_cost"]
            cost += cost_of_lot(problem["supplies"][good], units)
    return cost


@pytest.mark.parametrize("seed", range(60))
def test_bought_lots_weights_and_vehicles(seed):
    document, loads = haulage(seed), list(itertools.product(range(7), repeat=2))
    least = min(cost_of_loads(document["problem"], plan) for plan in itertools.product(loads, repeat=2))
    assert_least(document, least, seed)
