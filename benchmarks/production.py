"""Production plans with lots, set-ups and trucks."""

import json
import math
import os
import random
from collections import Counter
from pathlib import Path

from benchmarks.harness import report, service, solved
from benchmarks.networks import Json
from benchmarks.watching import watched

_PLANTS = ("1000", "1100")


class _Factory:
    """Raw materials go into mixes, and each mix into five packed goods."""

    def __init__(self, seed: int, goods: int, weeks: int, depots: int) -> None:
        self.dice = dice = random.Random(seed)
        self.weeks = [f"2027-W{at + 1:02d}" for at in range(weeks)]
        self.depots = [str(2000 + 10 * at) for at in range(depots)]
        self.goods = [f"FG-{at:04d}" for at in range(goods)]
        self.mixes, raws = ([f"{kind}-{at:04d}" for at in range(max(1, goods // 5))] for kind in ("SF", "RM"))
        self.sales = {(good, d): dice.lognormvariate(3.2, 0.8) for good in self.goods for d in self.depots}
        self.weekly = {good: sum(self.sales[good, depot] for depot in self.depots) for good in self.goods}
        self.bill: dict[str, dict[str, float]] = {}
        for at, good in enumerate(self.goods):
            self.bill[good] = {self.mixes[at % len(self.mixes)]: dice.choice([0.5, 1, 2])}
        for mix in self.mixes:
            self.bill[mix] = {raw: dice.choice([0.4, 0.6]) for raw in dice.sample(raws, min(2, len(raws)))}
        for product, ingredients in self.bill.items():
            for ingredient, amount in ingredients.items():
                self.weekly[ingredient] = self.weekly.get(ingredient, 0) + amount * self.weekly[product]
        self.raws = [raw for raw in raws if raw in self.weekly]
        self.holding = {good: dice.uniform(0.25, 0.5) for good in self.goods}
        self.holding |= dict.fromkeys(self.mixes, 0.08) | dict.fromkeys(self.raws, 0.03)
        self.load = Counter[tuple[str, str]]()

    def setup_cost(self, product: str) -> int:
        """One at which a lot should last 1.5 to 3.5 weeks."""
        return round(self.holding[product] * self.weekly[product] * self.dice.uniform(1.5, 3.5) ** 2 / 2)

    def processes(self) -> list[Json]:
        dice, rows = self.dice, []
        for at, product in enumerate(self.bill):
            is_mix, weekly = product in self.mixes, self.weekly[product]
            plants = _PLANTS if is_mix or at % 3 == 0 else [_PLANTS[at % 2]]
            machine = "mixer" if is_mix else f"line {at // 20 + 1}"
            for plant in plants:
                hours = round(dice.uniform(0.01, 0.03), 4)
                row = {"site": plant, "recipe": product, "machine": machine, "hours": hours}
                row["setup_hours"] = round(hours * weekly * dice.uniform(0.2, 0.6), 2)
                row |= {"unit_cost": round(dice.uniform(1, 2), 2), "fixed_cost": self.setup_cost(product)}
                rows.append(row if at % 4 else row | {"min_lot": round(weekly / 2)})
                self.load[plant, machine] += hours * weekly / len(plants)
        return rows

    def storage(self) -> list[Json]:
        rows: list[Json] = [
            {"site": plant, "product": product, "unit_cost": round(cost, 2)}
            for plant in _PLANTS
            for product, cost in self.holding.items()
        ]
        return rows + [
            {"site": depot, "product": good, "initial": round(sold * self.dice.uniform(1.5, 3))}
            | {"unit_cost": round(1.2 * self.holding[good], 2)}
            | {"safety_stock": round(sold / 2), "safety_cost": 1.5}
            for (good, depot), sold in self.sales.items()
        ]

    def demands(self) -> list[Json]:
        return [
            {"site": depot, "product": good, "period": week}
            | {"quantity": round(sold * (1 + 0.3 * math.sin(at / 2.5)) * self.dice.uniform(0.5, 1.5))}
            | {"backorder_cost": 4, "max_late_periods": 2, "shortage_cost": 40}
            for (good, depot), sold in self.sales.items()
            for at, week in enumerate(self.weeks)
        ]

    def lanes(self) -> list[Json]:
        size = round(sum(self.weekly[good] for good in self.goods) / len(self.depots) / 5)
        size = min(max(size, 60), 1200)
        return [
            {"origin": plant, "destination": depot, "lead_periods": 1, "basis": "volume"}
            | {"vehicle_capacity": size, "fixed_cost": round(size * self.dice.uniform(0.5, 1.5))}
            for plant in _PLANTS
            for depot in self.depots
        ]


def factory(seed: int, goods: int, weeks: int = 13, depots: int = 4) -> Json:
    """Two plants buy, mix and pack in lots, and depots get the goods by truck."""
    made = _Factory(seed, goods, weeks, depots)
    dice, problem = made.dice, {"type": "network", "periods": made.weeks, "processes": made.processes()}
    problem["products"] = [{"id": id, "volume": round(dice.uniform(0.6, 1.6), 1)} for id in made.holding]
    problem["supplies"] = [
        {"site": plant, "product": raw, "unit_cost": round(dice.uniform(2, 3), 2)}
        | {"fixed_cost": made.setup_cost(raw), "min_lot": round(made.weekly[raw] / 2)}
        for plant in _PLANTS
        for raw in made.raws
    ]
    problem["recipes"] = [
        {"recipe": product} | line
        for product, ingredients in made.bill.items()
        for line in [{"product": product, "produces": 1}]
        + [{"product": ingredient, "consumes": amount} for ingredient, amount in ingredients.items()]
    ]
    problem["machines"] = [
        {"site": plant, "id": machine, "hours": round(1.45 * hours, 1), "installed": 1, "max_count": 1}
        | {"overtime_hours": round(0.2 * hours, 1), "overtime_cost": 90}
        for (plant, machine), hours in made.load.items()
    ]
    problem["calendar"] = [
        {"site": plant, "machine": machine, "period": dice.choice(made.weeks[1:]), "availability": 0.4}
        for plant, machine in made.load
    ]
    return {
        "problem": problem | {"storage": made.storage(), "demands": made.demands(), "lanes": made.lanes()}
    }


def one_line(seed: int, items: int, periods: int = 15) -> Json:
    """Items that share one line, with set-up times, after Trigeiro, Thomas and McClain (1989)."""
    dice, names = random.Random(seed), [f"item {at}" for at in range(items)]
    weeks = [f"week {at}" for at in range(periods)]
    tables = {
        "recipes": [{"recipe": name, "product": name, "produces": 1} for name in names],
        "machines": [{"site": "plant", "id": "line", "hours": 121 * items, "installed": 1, "max_count": 1}],
        "processes": [
            {"site": "plant", "recipe": name, "machine": "line", "hours": 1}
            | {"setup_hours": 10 * dice.randint(1, 5), "fixed_cost": 200 * dice.randint(1, 5)}
            for name in names
        ],
        "storage": [{"site": "plant", "product": name, "unit_cost": dice.randint(1, 5)} for name in names],
        "demands": [
            {"site": "plant", "product": name, "period": week, "quantity": dice.randint(75, 125)}
            for name in names
            for at, week in enumerate(weeks)
            if dice.random() > (0.5, 0.25, 0.25, 0.25, 0)[min(at, 4)]
        ],
    }
    return {"problem": {"type": "network", "periods": weeks} | tables}


def production() -> None:
    """100 goods in 60 s, and then the next night, with 5% of demands changed, cold and with `start_from`."""
    for seed in (1, 2, 3):
        request, dice = factory(seed, 100), random.Random(seed)
        with service() as api:
            report(f"seed {seed}", tonight := watched(api, request, 60))
            demands = request["problem"]["demands"]
            for demand in dice.sample(demands, len(demands) // 20):
                demand["quantity"] = round(demand["quantity"] * dice.uniform(0.7, 1.3))
            report("next night, cold", watched(api, request, 60))
            report("with start_from", watched(api, request | {"start_from": {"job": tonight.job}}, 12))


def production_large() -> None:
    """1,000 goods in 600 s."""
    with service() as api:
        ours = watched(api, factory(int(os.environ.get("BENCH_SEED", 1)), 1000), 600)
    report("1,000 goods", ours, f"{ours.peak_bytes / 2**30:.1f} GB")


def setup_times() -> None:
    """Lot sizing on one line in 30 s. BENCH_SETUP_TIMES may name requests, with colons between."""
    own = [Path(name) for name in os.environ.get("BENCH_SETUP_TIMES", "").split(":") if name]
    requests = {path.stem: json.loads(path.read_bytes()) for path in own}
    with service() as api:
        for name, request in (requests or {f"{n} items": one_line(1, n) for n in (12, 24)}).items():
            seconds, run = solved(api, request | {"solver": {"time_limit": 30}})
            plans = [f"{plan['metrics']['cost']:,.0f}, gap {plan['gap']:.2%}" for plan in run["solutions"]]
            report(name, *plans, f"{run['outcome']} in {seconds:.1f} s")
