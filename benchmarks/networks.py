"""Seeded requests, in the shapes of the examples `two-stage-front` and `closed-loop`."""

import math
import random
from typing import Any

Json = dict[str, Any]

_FRONT = {
    "objectives": [{"metric": "cost"}, {"metric": "co2"}],
    "uncertainty": {"alpha": 0.8},
    "method": {"type": "epsilon_constraint", "points": 6},
}
# Factors on the basic technology's price, unit cost and CO2.
_TECHNOLOGIES = {"basic": (1, 1, 1), "efficient": (1.6, 1.12, 0.62), "clean": (2.8, 1.3, 0.27)}


class _Dice(random.Random):
    def around(self, likely: float) -> list[float]:
        return [
            round(likely * factor, 2) for factor in (self.uniform(0.82, 0.96), 1, self.uniform(1.05, 1.3))
        ]

    def sites(self, kind: str, count: int) -> list[Json]:
        return [
            {
                "id": f"{kind}{number}",
                "latitude": round(self.uniform(44, 54), 3),
                "longitude": round(self.uniform(2, 20), 3),
            }
            for number in range(1, count + 1)
        ]

    def haul(self, origin: Json, destination: Json) -> float:
        straight = math.hypot(*(origin[axis] - destination[axis] for axis in ("latitude", "longitude")))
        return (straight + 0.3) * self.uniform(0.82, 1.18)


def two_stage(seed: int, plants: int = 5, depots: int = 20, customers: int = 100) -> Json:
    dice = _Dice(seed)
    makers, hubs, buyers = map(dice.sites, ("plant", "depot", "customer"), (plants, depots, customers))
    quantities = [dice.randint(20, 200) for _ in buyers]
    for tier, ample, price in ((makers, 2.4, 10.5), (hubs, 4.4, 8)):
        usual = ample * sum(quantities) / len(tier)
        for site in tier:
            site["capacity"] = round(usual * dice.uniform(0.7, 1.3))
            site["fixed_cost"] = dice.around(usual * price * dice.uniform(0.7, 1.3))
    for site in hubs:
        site["unit_cost"] = round(dice.uniform(1, 2.5), 2)
    # The cleaner plants are the dearer ones.
    supplies = [
        {"site": site["id"], "unit_cost": dice.around(25 + 13 * clean), "unit_co2": round(12 - 7 * clean, 2)}
        for site in makers
        for clean in [dice.random()]
    ]
    lanes = [
        {
            "origin": origin["id"],
            "destination": destination["id"],
            "unit_cost": dice.around(cost * haul),
            "unit_co2": round(co2 * haul, 3),
        }
        for origins, destinations, cost, co2 in (
            (makers, hubs, 1.4, 0.37),
            (hubs, buyers, 4.8, 1.28),
            (makers, buyers, 8.2, 1.5),
        )
        for origin in origins
        for destination in destinations
        for haul in [dice.haul(origin, destination)]
    ]
    demands = [{"site": s["id"], "quantity": dice.around(q)} for s, q in zip(buyers, quantities, strict=True)]
    tables = {"sites": makers + hubs + buyers, "supplies": supplies, "demands": demands, "lanes": lanes}
    return {"problem": {"type": "network", **tables}, **_FRONT}


def closed_loop(seed: int, products: int = 2, periods: int = 3, depots: int = 6, customers: int = 16) -> Json:
    dice = _Dice(seed)
    centres = max(3, depots * 2 // 3)
    counts = {"factory": max(1, depots // 5), "depot": depots, "customer": customers}
    counts |= {"collection": centres, "repair": centres, "scrap": 2}
    sites = {kind: dice.sites(kind, count) for kind, count in counts.items()}
    for kind, price in (("collection", 5500), ("repair", 3500)):
        for site in sites[kind]:
            site["fixed_cost"] = dice.around(
                price * dice.uniform(0.7, 1.3) * customers * products / 5 / centres
            )
    horizon = [f"T{number}" for number in range(1, periods + 1)]
    usual = 175 * customers * products / depots
    tables: dict[str, list[Any]] = {
        "periods": horizon,
        "sites": [site for tier in sites.values() for site in tier],
        "site_options": [
            {
                "site": site["id"],
                "id": size,
                "capacity": round(usual * ample),
                "fixed_cost": dice.around(usual * ample * price * dice.uniform(0.8, 1.2)),
            }
            for site in sites["depot"]
            for size, ample, price in (("small", 1.5, 11), ("large", 3.85, 9))
        ],
        "machines": [
            {"site": site["id"], "id": name, "hours": dice.around(hours), "fixed_cost": 12 * hours * price}
            for kind, hours in (("factory", 400), ("repair", 120))
            for site in sites[kind]
            for name, (price, _, _) in _TECHNOLOGIES.items()
        ],
    }
    for number in range(1, products + 1):
        for name, rows in _product(dice, f"G{number}", sites, horizon).items():
            tables.setdefault(name, []).extend(rows)
    return {"problem": {"type": "network", **tables}, **_FRONT}


def _product(
    dice: _Dice, good: str, sites: dict[str, list[Json]], horizon: list[str]
) -> dict[str, list[Json]]:
    used, sound, scrap = (f"{good}-{state}" for state in ("used", "repairable", "scrap"))
    steps = {"keep": (used, sound), "scrap": (used, scrap), "repair": (sound, good)}
    recipes = [{"recipe": f"make {good}", "product": good, "produces": 1}]
    for step, (before, after) in steps.items():
        recipes.append({"recipe": f"{step} {good}", "product": before, "consumes": 1})
        recipes.append({"recipe": f"{step} {good}", "product": after, "produces": 1})
    price, volume = dice.uniform(30, 45), round(dice.uniform(1, 1.3), 1)
    processes: list[Json] = [
        {
            "site": site["id"],
            "recipe": f"{step} {good}",
            "machine": name,
            "hours": round(dice.uniform(0.8, 1.2), 2),
            "unit_cost": dice.around(cost * dearer),
            "unit_co2": dice.around(co2 * cleaner * dice.uniform(0.9, 1.1)),
        }
        for kind, step, cost, co2 in (("factory", "make", price, 9), ("repair", "repair", 0.3 * price, 3.6))
        for site in sites[kind]
        for name, (_, dearer, cleaner) in _TECHNOLOGIES.items()
    ]
    for site in sites["collection"]:
        processes.append({"site": site["id"], "recipe": f"keep {good}", "share": [0.58, 0.64, 0.73]})
        processes.append({"site": site["id"], "recipe": f"scrap {good}"})
    legs = (
        ("factory", "depot", good, 0.7),
        ("depot", "customer", good, 2.7),
        ("customer", "collection", used, 2.7),
        ("collection", "repair", sound, 0.9),
        ("repair", "depot", good, 0.9),
        ("collection", "scrap", scrap, 0.75),
    )
    buyers = [{"site": site["id"], "product": good} for site in sites["customer"]]
    return {
        "products": [{"id": name, "volume": volume} for name in (good, used, sound, scrap)],
        "recipes": recipes,
        "processes": processes,
        "demands": [
            buyer | {"period": period, "quantity": dice.around(dice.randint(80, 220))}
            for buyer in buyers
            for period in horizon
        ],
        "returns": [
            buyer | {"returned_as": used, "rate": dice.around(dice.uniform(0.2, 0.35)), "lag": 1}
            for buyer in buyers
        ],
        "outlets": [
            {"site": site["id"], "product": scrap, "price": dice.around(dice.uniform(4, 6))}
            for site in sites["scrap"]
        ],
        "lanes": [
            {
                "origin": origin["id"],
                "destination": destination["id"],
                "product": product,
                "unit_cost": dice.around(cost * dice.haul(origin, destination)),
            }
            for origins, destinations, product, cost in legs
            for origin in sites[origins]
            for destination in sites[destinations]
        ],
    }


def knapsack(seed: int, objectives: int, items: int) -> Json:
    """As Mavrotas and Florios build theirs: as many weights as profits, each limited to half its total."""
    dice, names = _Dice(seed), [f"x{number}" for number in range(items)]
    weights, profits = (
        [{name: dice.randint(10, 100) for name in names} for _ in range(objectives)] for _ in range(2)
    )
    problem = {
        "type": "linear",
        "variables": [{"id": name, "kind": "binary"} for name in names],
        "constraints": [
            {"id": f"weight{at}", "terms": terms, "sense": "<=", "rhs": sum(terms.values()) // 2}
            for at, terms in enumerate(weights)
        ],
        "metrics": [{"id": f"profit{at}", "terms": terms} for at, terms in enumerate(profits)],
    }
    return {
        "problem": problem,
        "objectives": [{"metric": f"profit{at}", "sense": "max"} for at in range(objectives)],
        "method": {"type": "epsilon_constraint", "points": "all"},
    }


def facility_location(seed: int, sites: int = 30, customers: int = 90) -> Json:
    """In the shape of Fernández's two-objective problems."""
    dice = _Dice(seed)
    sources = [
        {"id": f"s{at}", "fixed_cost": dice.randint(1000, 20_000), "fixed_co2": dice.randint(1000, 20_000)}
        for at in range(sites)
    ]
    buyers = [{"id": f"c{at}", "single_source": True} for at in range(customers)]
    problem = {
        "type": "network",
        "sites": sources + buyers,
        "supplies": [{"site": site["id"]} for site in sources],
        "demands": [{"site": site["id"], "quantity": 1} for site in buyers],
        "lanes": [
            {"origin": one["id"], "destination": other["id"]}
            | {"unit_cost": dice.randint(0, 100), "unit_co2": dice.randint(0, 100)}
            for one in sources
            for other in buyers
        ],
    }
    return {"problem": problem, **_FRONT, "method": {"type": "epsilon_constraint", "points": "all"}}
