"""Seeded requests of five families, at any size."""

import math
import random


def _recipes(parts):
    """The table for a bill of materials, which gives each product's ingredients and their amounts."""
    return [
        row
        for g, of in parts.items()
        for row in [{"recipe": g, "product": g, "produces": 1}]
        + [{"recipe": g, "product": x, "consumes": k} for x, k in of.items()]
    ]


def production(seed, goods, weeks, depots):
    """Two plants buy, mix and pack in lots, on lines with set-ups, and send trucks to depots."""
    rng = random.Random(seed)
    periods, plants, stores = (
        [f"2027-W{t + 1:02d}" for t in range(weeks)],
        ["1000", "1100"],
        [f"{2000 + 10 * d}" for d in range(depots)],
    )
    packs = [f"FG-{i:04d}" for i in range(goods)]
    mixes, raws = ([f"{kind}-{i:04d}" for i in range(max(1, goods // 5))] for kind in ("SF", "RM"))
    rate = {(g, s): rng.lognormvariate(3.2, 0.8) for g in packs for s in stores}
    need = {g: sum(rate[g, s] for s in stores) for g in packs}
    parts = {g: {mixes[i % len(mixes)]: rng.choice([0.5, 1, 2])} for i, g in enumerate(packs)}
    parts |= {x: {r: rng.choice([0.4, 0.6]) for r in rng.sample(raws, min(2, len(raws)))} for x in mixes}
    for made in packs + mixes:
        for part, count in parts[made].items():
            need[part] = need.get(part, 0) + count * need[made]
    raws = [r for r in raws if r in need]
    holding = (
        {g: rng.uniform(0.25, 0.5) for g in packs} | dict.fromkeys(mixes, 0.08) | dict.fromkeys(raws, 0.03)
    )

    def set_up(g):
        return round(holding[g] * need[g] * rng.uniform(1.5, 3.5) ** 2 / 2)

    processes, load = [], {}
    for i, g in enumerate(packs + mixes):
        for plant in plants if g in mixes or i % 3 == 0 else [plants[i % 2]]:
            machine, hours = (
                "mixer" if g in mixes else f"line {i // 20 + 1}",
                round(rng.uniform(0.01, 0.03), 4),
            )
            row = {
                "site": plant,
                "recipe": g,
                "machine": machine,
                "hours": hours,
                "setup_hours": round(hours * need[g] * rng.uniform(0.2, 0.6), 2),
            }
            processes.append(
                row
                | {"unit_cost": round(rng.uniform(1, 2), 2), "fixed_cost": set_up(g)}
                | ({"min_lot": round(need[g] / 2)} if i % 4 == 0 else {})
            )
            load[plant, machine] = load.get((plant, machine), 0) + hours * need[g] / (
                2 if g in mixes or i % 3 == 0 else 1
            )

    def season(t):
        return 1 + 0.3 * math.sin(t / 2.5)

    truck = max(60, min(1200, round(sum(need[g] for g in packs) / depots / 5)))
    return {
        "name": f"production plan, {goods} goods, {weeks} weeks, {depots} depots",
        "problem": {
            "type": "network",
            "periods": periods,
            "products": [{"id": g, "volume": round(rng.uniform(0.6, 1.6), 1)} for g in packs + mixes + raws],
            "supplies": [
                {
                    "site": p,
                    "product": r,
                    "unit_cost": round(rng.uniform(2, 3), 2),
                    "fixed_cost": set_up(r),
                    "min_lot": round(need[r] / 2),
                }
                for p in plants
                for r in raws
            ],
            "recipes": _recipes(parts),
            "machines": [
                {
                    "site": p,
                    "id": name,
                    "hours": round(1.45 * h, 1),
                    "installed": 1,
                    "max_count": 1,
                    "overtime_hours": round(0.2 * h, 1),
                    "overtime_cost": 90,
                }
                for (p, name), h in load.items()
            ],
            "calendar": [
                {"site": p, "machine": name, "period": rng.choice(periods[1:]), "availability": 0.4}
                for p, name in load
            ],
            "processes": processes,
            "storage": [
                {"site": p, "product": x, "unit_cost": round(holding[x], 2)}
                for p in plants
                for x in packs + mixes + raws
            ]
            + [
                {
                    "site": s,
                    "product": g,
                    "initial": round(q * rng.uniform(1.5, 3)),
                    "unit_cost": round(1.2 * holding[g], 2),
                    "safety_stock": round(q / 2),
                    "safety_cost": 1.5,
                }
                for (g, s), q in rate.items()
            ],
            "demands": [
                {
                    "site": s,
                    "product": g,
                    "period": p,
                    "quantity": round(q * season(t) * rng.uniform(0.5, 1.5)),
                    "backorder_cost": 4,
                    "max_late_periods": 2,
                    "shortage_cost": 40,
                }
                for (g, s), q in rate.items()
                for t, p in enumerate(periods)
            ],
            "lanes": [
                {
                    "origin": p,
                    "destination": s,
                    "lead_periods": 1,
                    "basis": "volume",
                    "vehicle_capacity": truck,
                    "fixed_cost": round(truck * rng.uniform(0.5, 1.5)),
                }
                for p in plants
                for s in stores
            ],
        },
    }


def distribution(seed, goods, weeks, customers):
    """Customers are each tied to one of at most two depots, which two plants fill by truck."""
    rng = random.Random(seed)
    items, periods = [f"{4710 + i:08d}" for i in range(goods)], [f"2027-W{i + 1:02d}" for i in range(weeks)]
    plants, depots, buyers = (
        ["1000", "1100"],
        ["2000", "2100", "2200"],
        [f"{100001 + i:010d}" for i in range(customers)],
    )
    week = 30 * goods * customers
    return {
        "name": "weekly plan",
        "problem": {
            "type": "network",
            "periods": periods,
            "sites": [{"id": p} for p in plants]
            + [
                {
                    "id": d,
                    "group": "depots",
                    "capacity": round(week * 0.8),
                    "fixed_cost": rng.randint(2, 5) * week,
                    "unit_cost": 0.5,
                }
                for d in depots
            ]
            + [{"id": c, "single_source": True} for c in buyers],
            "groups": [{"id": "depots", "max_open": 2}],
            "supplies": [
                {"site": p, "product": "resin", "max_quantity": q * week, "unit_cost": c}
                for p in plants
                for q, c in ((0.7, rng.randint(2, 3)), (2, 5))
            ],
            "recipes": [
                row
                for g in items
                for row in (
                    {"recipe": g, "product": "resin", "consumes": 2},
                    {"recipe": g, "product": g, "produces": 1},
                )
            ],
            "machines": [
                {
                    "site": p,
                    "id": "press",
                    "hours": week * 0.25,
                    "installed": 2,
                    "max_count": 3,
                    "fixed_cost": 3 * week,
                }
                for p in plants
            ],
            "processes": [
                {
                    "site": p,
                    "recipe": g,
                    "machine": "press",
                    "hours": round(rng.uniform(0.7, 1.3), 2),
                    "unit_cost": rng.randint(4, 9),
                }
                for p in plants
                for g in items
            ],
            "storage": [
                {
                    "site": d,
                    "product": g,
                    "initial": 25 * customers if d == "2000" else 0,
                    "max_quantity": 60 * customers,
                    "unit_cost": 0.3,
                }
                for d in depots
                for g in items
            ],
            "demands": [
                {
                    "site": c,
                    "product": g,
                    "period": t,
                    "quantity": rng.randint(5, 40 + 8 * i),
                    "shortage_cost": 45,
                }
                for c in buyers
                for g in items
                for i, t in enumerate(periods)
            ],
            "lanes": [
                {
                    "origin": p,
                    "destination": d,
                    "lead_periods": 1,
                    "unit_cost": round(rng.uniform(0.5, 2), 2),
                    "fixed_cost": 150,
                    "min_quantity": 100,
                }
                for p in plants
                for d in depots
            ]
            + [
                {"origin": d, "destination": c, "unit_cost": round(rng.uniform(1, 6), 2)}
                for d in depots
                for c in buyers
            ],
        },
    }


def study(seed, plants, depots, customers):
    """Which depots to open, from coordinates and freight rates alone, under a service promise."""
    rng = random.Random(seed)

    def place(name, tag):
        return {
            "id": name,
            "tags": [tag],
            "latitude": round(rng.uniform(44, 54), 3),
            "longitude": round(rng.uniform(2, 20), 3),
        }

    need = [rng.randint(20, 200) for _ in range(customers)]
    total = sum(need)
    sites = [
        place(f"P{i}", "plants") | {"capacity": round(total * rng.uniform(1.5, 2.5) / plants)}
        for i in range(plants)
    ]
    sites += [
        place(f"D{i}", "depots")
        | {
            "capacity": round(total * rng.uniform(3, 6) / depots),
            "fixed_cost": round(total * rng.uniform(25, 45) / depots),
        }
        for i in range(depots)
    ]
    return {
        "name": f"depot study, {depots} candidates, {customers} customers",
        "problem": {
            "type": "network",
            "geography": {"detour": 1.25},
            "sites": sites + [place(f"C{i}", "customers") for i in range(customers)],
            "supplies": [
                {"site": f"P{i}", "unit_cost": round(rng.uniform(25, 35), 2)} for i in range(plants)
            ],
            "demands": [
                {"site": f"C{i}", "quantity": [round(0.85 * q), q, round(1.3 * q)]}
                for i, q in enumerate(need)
            ],
            "rates": [
                {
                    "origin": "plants",
                    "destination": "depots",
                    "mode": "truck",
                    "unit_cost_per_distance": 0.015,
                    "unit_co2_per_distance": 0.006,
                },
                {
                    "origin": "plants",
                    "destination": "depots",
                    "mode": "rail",
                    "min_distance": 300,
                    "unit_cost": 5,
                    "unit_cost_per_distance": 0.008,
                    "unit_co2_per_distance": 0.002,
                },
                {
                    "origin": "depots",
                    "destination": "customers",
                    "nearest": max(4, depots // 5),
                    "unit_cost": 2,
                    "unit_cost_per_distance": [0.04, 0.05, 0.08],
                    "unit_co2_per_distance": 0.016,
                },
            ],
            "constraints": [
                {
                    "id": "service",
                    "of": "flows",
                    "destination": "customers",
                    "max_distance": round(1300 / math.sqrt(depots)),
                    "min_share": 0.7,
                    "penalty": 50,
                }
            ],
        },
    }


def factory(seed, items, weeks, levels):
    """One plant with a deep bill of materials, shared parts, lead times and two work centres a level."""
    rng = random.Random(seed)
    periods = [f"2027-W{t + 1:02d}" for t in range(weeks)]
    names = [[f"L{level}-{i:03d}" for i in range(items // levels)] for level in range(levels)]
    need, parts = {g: rng.lognormvariate(3, 0.9) for g in names[0]}, {}
    for level in range(levels - 1):
        for g in (g for g in names[level] if g in need):
            parts[g] = {
                x: rng.choice([1, 1, 2, 4]) if level < 2 else 1
                for x in rng.sample(names[level + 1], rng.randint(1, 3))
            }
            for x, count in parts[g].items():
                need[x] = need.get(x, 0) + count * need[g]
    value = {g: rng.uniform(1, 5) for g in names[-1]}
    for g in (g for level in names[-2::-1] for g in level if g in parts):
        value[g] = 2 + sum(count * value[x] for x, count in parts[g].items())

    def set_up(g):
        return round(0.004 * value[g] * need[g] * rng.uniform(1.5, 4) ** 2 / 2)

    processes, load = [], {}
    for level in range(levels - 1):
        for i, g in ((i, g) for i, g in enumerate(names[level]) if g in parts):
            machine, hours = f"WC{level}-{i % 2}", round(rng.uniform(0.5, 1.5) / need[g], 5)
            processes.append(
                {
                    "site": "works",
                    "recipe": g,
                    "machine": machine,
                    "hours": hours,
                    "setup_hours": round(rng.uniform(0.3, 1), 2),
                    "fixed_cost": set_up(g),
                    "lead_periods": level % 2,
                }
            )
            load[machine] = load.get(machine, 0) + hours * need[g]
    return {
        "name": f"factory, {items} items on {levels} levels, {weeks} weeks",
        "problem": {
            "type": "network",
            "periods": periods,
            "supplies": [
                {
                    "site": "works",
                    "product": g,
                    "unit_cost": round(value[g], 2),
                    "fixed_cost": set_up(g),
                    "min_lot": round(need[g]),
                }
                for g in names[-1]
                if g in need
            ],
            "recipes": _recipes(parts),
            "processes": processes,
            "machines": [
                {
                    "site": "works",
                    "id": m,
                    "hours": round(1.55 * h, 1),
                    "installed": 1,
                    "max_count": 1,
                    "overtime_hours": round(0.2 * h, 1),
                    "overtime_cost": 400,
                }
                for m, h in load.items()
            ],
            "storage": [
                {
                    "site": "works",
                    "product": g,
                    "initial": round(q * rng.uniform(1, 2)),
                    "unit_cost": round(0.004 * value[g], 4),
                }
                for g, q in need.items()
            ],
            "demands": [
                {
                    "site": "works",
                    "product": g,
                    "period": t,
                    "quantity": round(need[g] * rng.uniform(0.3, 2.2)),
                    "backorder_cost": round(0.05 * value[g], 2),
                    "shortage_cost": round(2 * value[g], 2),
                }
                for g in names[0]
                for t in periods
                if rng.random() < 0.8
            ],
        },
    }


def regional(seed, goods, weeks, customers):
    """A depot may open for every ten customers. Each buys a third of the range. Freight goes by weight."""
    rng, depots = random.Random(seed), customers // 10
    problem = study(seed, 3, depots, customers)["problem"]
    items, periods = [f"G{i}" for i in range(goods)], [f"2027-W{t + 1:02d}" for t in range(weeks)]
    products = [
        {"id": g, "weight": round(rng.uniform(0.3, 2), 1), "volume": round(rng.uniform(0.5, 1.5), 1)}
        for g in items
    ]
    need = {d["site"]: d["quantity"][1] for d in problem["demands"]}
    buys = {c: rng.sample(items, max(1, goods // 3)) for c in need}

    def weekly(c, t):
        return round(need[c] / len(buys[c]) * rng.uniform(0.3, 1.7) * (1 + 0.3 * math.sin(t / 2))) + 1

    return {
        "name": f"regional plan, {goods} goods, {weeks} weeks, {customers} customers",
        "problem": {
            "type": "network",
            "geography": problem["geography"],
            "periods": periods,
            "products": products,
            "sites": [
                s | {"fixed_cost": s["fixed_cost"] * weeks} if "fixed_cost" in s else s
                for s in problem["sites"]
            ],
            "demands": [
                {"site": c, "product": g, "period": p, "quantity": weekly(c, t), "shortage_cost": 300}
                for c in need
                for g in buys[c]
                for t, p in enumerate(periods)
            ],
            "supplies": [
                {"site": f"P{i}", "product": g, "unit_cost": round(rng.uniform(25, 35), 2)}
                for i in range(3)
                for k, g in enumerate(items)
                if k % 3 != i
            ],
            "storage": [
                {"site": f"D{d}", "product": g, "unit_cost": 0.3} for d in range(depots) for g in items
            ],
            "rates": [rate | {"basis": "weight"} for rate in problem["rates"]],
        },
    }


FAMILIES = {make.__name__: make for make in (production, distribution, study, factory, regional)}
