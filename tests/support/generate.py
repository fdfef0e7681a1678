"""Small random requests that between them use every table and column."""

import random


def fuzzy(rng, least, most):
    middle = rng.randint(least, most)
    if rng.random() < 0.6:
        return middle
    corners = sorted(round(middle * rng.uniform(0.8, 1.25), 2) for _ in range(rng.randint(2, 4)))
    return corners[::-1] if rng.random() < 0.2 else corners


def network(seed):
    rng = random.Random(seed)

    def maybe(chance, **cells):
        return cells if rng.random() < chance else {}

    def charges(per, chance, least, most):
        return maybe(chance, **{f"{per}_cost": fuzzy(rng, least, most)}) | maybe(
            chance, **{f"{per}_co2": fuzzy(rng, least, most)}
        )

    periods = [f"T{n}" for n in range(rng.choice([1, 1, 2, 3]))]
    plants, depots, customers = ["P0", "P1"], ["D0", "D1"], [f"C{n}" for n in range(rng.randint(1, 3))]
    makes, takes_back = rng.random() < 0.5, rng.random() < 0.35
    problem = {name: [] for name in TABLES} | {"type": "network", "periods": periods}

    problem["products"] = [
        {"id": product} | maybe(0.3, volume=rng.choice([0.5, 2])) | maybe(0.15, whole_units=True)
        for product in ("good", "raw", "slag", "used", "scrap")
    ]
    problem["groups"] = [{"id": "hubs"} | maybe(0.3, min_open=1) | maybe(0.4, max_open=rng.randint(1, 2))]
    for site in plants + depots:
        row = {"id": site} | charges("fixed", 0.6, 20, 200) | charges("unit", 0.2, 1, 3)
        row |= maybe(0.12, status=rng.choice(["open", "closed"]))
        if site in depots:
            row |= {"group": "hubs"} | maybe(0.3, throughput="inbound") | maybe(0.1, single_source=True)
        if (kind := rng.random()) < 0.4:
            row |= {"capacity": fuzzy(rng, 30, 120)} | maybe(0.3, idle_cost=fuzzy(rng, 1, 4))
        elif kind < 0.6:
            row |= maybe(0.3, idle_cost=1)
            problem["site_options"] += [
                {"site": site, "id": name, "capacity": fuzzy(rng, size, 2 * size)}
                | charges("fixed", 0.8, size, 3 * size)
                for name, size in (("small", 15), ("large", 60))
            ]
        problem["sites"].append(row)
    problem["sites"] += [
        {"id": site} | maybe(0.25, single_source=True) | maybe(0.1, fixed_cost=15) for site in customers
    ]

    for site in plants:
        for tier in range(rng.randint(1, 2)):
            row = {"site": site, "id": f"{site}-{tier}", "product": "raw" if makes else "good"}
            row |= charges("unit", 0.8, 1, 9) | maybe(0.15, min_quantity=fuzzy(rng, 2, 12))
            if rng.random() < 0.6:
                row |= {"max_quantity": fuzzy(rng, 25, 90)} | maybe(0.3, tolerance=10)
            problem["supplies"].append(row)
    for site in customers:
        for period in periods if rng.random() < 0.5 else [None]:
            row = {"site": site, "product": "good", "period": period, "quantity": fuzzy(rng, 3, 20)}
            if rng.random() < 0.1:
                row |= {"quantity": None, "scale": 200, "elasticity": 1.2, "price": fuzzy(rng, 8, 14)}
            problem["demands"].append(
                row | maybe(0.3, shortage_cost=fuzzy(rng, 10, 60)) | maybe(0.15, tolerance=4)
            )

    def lane(origin, destination, **cells):
        row = {"origin": origin, "destination": destination} | cells | charges("unit", 0.85, 1, 9)
        row |= charges("fixed", 0.15, 5, 40) | maybe(0.12, min_quantity=fuzzy(rng, 5, 25))
        problem["lanes"].append(row | maybe(0.15, max_quantity=fuzzy(rng, 35, 60)))

    for plant in plants:
        for depot in depots:
            lane(plant, depot, **maybe(0.2 * (len(periods) > 1), lead_periods=1))
    for customer in customers:
        for depot in depots:
            lane(depot, customer, mode="road", **maybe(0.5, product="good"))
        if rng.random() < 0.5:
            lane(rng.choice(plants), customer, mode="air", **maybe(0.3, period=periods[-1]))
    if rng.random() < 0.35:
        lane("D0", "D1", product="good")
        lane("D1", "D0", product="good")

    for site in depots + customers[:1]:
        if rng.random() < 0.35:
            row = {"site": site, "product": "good"} | charges("unit", 0.7, 1, 2) | maybe(0.3, initial=8)
            problem["storage"].append(
                row | maybe(0.2, min_quantity=3) | maybe(0.5, max_quantity=fuzzy(rng, 10, 40))
            )
    if rng.random() < 0.35:
        sale = maybe(0.6, price=fuzzy(rng, 5, 30), max_quantity=fuzzy(rng, 5, 50))
        problem["outlets"].append({"site": rng.choice(depots + customers), "product": "good"} | sale)

    if makes:
        problem["recipes"] += [
            {"recipe": "make", "product": "raw", "consumes": rng.choice([1, 2, 1.5])},
            {"recipe": "make", "product": "good", "produces": rng.choice([1, 1, 3])},
        ]
        if with_slag := rng.random() < 0.4:
            problem["recipes"].append({"recipe": "make", "product": "slag", "produces": 0.25})
        for site in plants:
            row = {"site": site, "recipe": "make"} | charges("unit", 0.6, 1, 5) | maybe(0.2, max_quantity=40)
            if rng.random() < 0.6:
                row |= {"machine": "press", "hours": fuzzy(rng, 1, 2)}
                machine = {"site": site, "id": "press", "hours": fuzzy(rng, 15, 50)} | charges(
                    "fixed", 0.7, 10, 60
                )
                problem["machines"].append(machine | maybe(0.3, installed=1) | maybe(0.4, max_count=2))
            problem["processes"].append(row)
            if with_slag:
                problem["outlets"].append({"site": site, "product": "slag"} | charges("unit", 0.7, 1, 4))
    if takes_back:
        problem["recipes"] += [
            {"recipe": "repair", "product": "used", "consumes": 1},
            {"recipe": "repair", "product": "good", "produces": 1},
            {"recipe": "shred", "product": "used", "consumes": 1},
            {"recipe": "shred", "product": "scrap", "produces": 2},
        ]
        problem["processes"] += [
            {"site": "P0", "recipe": "repair", "share": rng.choice([0.4, [0.2, 0.5, 0.6]]), "unit_cost": 2},
            {"site": "P0", "recipe": "shred"} | charges("unit", 0.5, 1, 3),
        ]
        problem["outlets"].append({"site": "P0", "product": "scrap", "price": fuzzy(rng, 1, 3)})
        for site in customers:
            rate = rng.choice([0.3, [0.2, 0.25, 0.5]])
            problem["returns"].append(
                {
                    "site": site,
                    "product": "good",
                    "returned_as": "used",
                    "rate": rate,
                    "lag": rng.randint(0, 1),
                }
            )
            lane(site, "P0", product="used")

    metrics = rng.choice([["cost"], ["cost"], ["cost", "co2"], ["co2", "cost"]])
    return {
        "problem": problem,
        "objectives": [{"metric": metric} for metric in metrics],
        "method": {"type": "lexicographic"},
        "uncertainty": {
            "alpha": rng.choice([0, 0.3, 0.5, 0.9, 1]),
            "ranking": rng.choice(["expected_value", "centroid"]),
        },
        "solver": {"gap": 0},
    } | maybe(0.12, limits=[{"metric": "co2", "max": rng.randint(200, 1200)}])


TABLES = [
    "products",
    "groups",
    "sites",
    "site_options",
    "supplies",
    "demands",
    "lanes",
    "recipes",
    "machines",
    "processes",
    "returns",
    "outlets",
    "storage",
]


def knapsack(seed, objectives, items=9):
    rng = random.Random(seed)
    names = [f"x{n}" for n in range(items)]

    def terms(most):
        return {name: rng.randint(1, most) for name in names}

    weights = terms(20)
    senses = [rng.choice(["max", "max", "min"]) for _ in range(objectives)]
    return {
        "problem": {
            "type": "linear",
            "variables": [{"id": name, "kind": "binary"} for name in names],
            "constraints": [
                {"id": "weight", "terms": weights, "sense": "<=", "rhs": sum(weights.values()) // 2}
            ],
            # Few distinct values make ties, which is where fronts go wrong.
            "metrics": [{"id": f"m{n}", "terms": terms(rng.choice([2, 6, 40]))} for n in range(objectives)],
        },
        "objectives": [{"metric": f"m{n}", "sense": sense} for n, sense in enumerate(senses)],
        "method": {"type": "epsilon_constraint", "points": "all"},
    }


def tiny(quantity=10):
    """Its least cost is three times the quantity."""
    return {
        "problem": {
            "type": "network",
            "supplies": [{"site": "mine"}],
            "demands": [{"site": "mill", "quantity": quantity}],
            "lanes": [{"origin": "mine", "destination": "mill", "unit_cost": 3}],
        }
    }


def long_front(seconds=600):
    """Gives efficient points at once, and keeps giving more for hours."""
    request = knapsack(1, objectives=4, items=60)
    rng = random.Random(1)
    for metric in request["problem"]["metrics"]:
        metric["terms"] = {name: rng.randint(1, 10_000) for name in metric["terms"]}
    objectives = [objective | {"sense": "max"} for objective in request["objectives"]]
    return request | {"objectives": objectives, "solver": {"time_limit": seconds}}


def market_split(seconds=600, exact=False):
    """A plan comes at once, and its proof never. If `exact`, not even a plan comes."""
    rng = random.Random(7)
    choices, misses = [f"x{n}" for n in range(50)], [f"{side}{n}" for n in range(6) for side in "ou"]
    constraints = []
    for n in range(6):
        terms = {name: rng.randint(1, 99) for name in choices}
        slack = {} if exact else {f"o{n}": -1, f"u{n}": 1}
        constraints.append(
            {"id": f"c{n}", "terms": terms | slack, "sense": "=", "rhs": sum(terms.values()) // 2}
        )
    return {
        "problem": {
            "type": "linear",
            "variables": [{"id": name, "kind": "binary"} for name in choices]
            + [{"id": name} for name in misses],
            "constraints": constraints,
            "metrics": [{"id": "miss", "terms": dict.fromkeys(misses, 1)}],
        },
        "solver": {"time_limit": seconds},
    }
