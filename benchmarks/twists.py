"""Ordinary ways in which users' jobs differ from those of `jobs.py`."""

import copy
import random

from benchmarks import jobs

HARMLESS, REAL = {}, {}


def harmless(twist):
    """It changes the least cost by less than 0.01%."""
    return HARMLESS.setdefault(twist.__name__, twist)


def real(twist):
    """It changes the problem. It returns whether it fits, and changes nothing where it does not."""
    return REAL.setdefault(twist.__name__, twist)


def ways(p):
    return p.get("lanes", []) + p.get("rates", [])


def buyers(p):
    listed = {s["id"] for s in p.get("sites", [])}
    return {d["site"] for d in p["demands"]} & listed


def last_legs(p):
    ends = {d["site"] for d in p["demands"]} | {"customers"}
    return [w for w in ways(p) if w["destination"] in ends]


def trunks(p):
    last = set(map(id, last_legs(p)))
    return [w for w in ways(p) if id(w) not in last]


def scaled(quantity, factor):
    return [q * factor for q in quantity] if isinstance(quantity, list) else quantity * factor


@harmless
def token_order_cost(r, p, rng):
    row = rng.choice(p["supplies"])
    row["fixed_cost"] = row.get("fixed_cost", 0) + 0.1


@harmless
def two_order_lines(r, p, rng):
    p["demands"] = [
        d | {"quantity": scaled(d["quantity"], share)} for d in p["demands"] for share in (0.25, 0.75)
    ]


@harmless
def tiny_order(r, p, rng):
    p["demands"].append(rng.choice(p["demands"]) | {"quantity": 0.01})


@harmless
def shuffled(r, p, rng):
    for table in ("demands", "supplies", "processes", "storage", "lanes"):
        rng.shuffle(p.get(table, []))


@harmless
def dear_backorders(r, p, rng):
    for d in p["demands"] if "periods" in p else ():
        if "backorder_cost" not in d:
            d |= {"backorder_cost": 2 * d["shortage_cost"], "max_late_periods": 1}


@harmless
def same_future_twice(r, p, rng):
    r |= {"hedge": {}, "scenarios": [{"name": "one"}, {"name": "other"}]}


@real
def least_lots(r, p, rng):
    if "periods" not in p or "min_lot" in p["supplies"][0]:
        return False
    for row in p["supplies"]:
        row["min_lot"] = rng.choice([200, 500, 1000])
    return True


@real
def safety_stocks(r, p, rng):
    if not any("initial" in row and "safety_stock" not in row for row in p.get("storage", [])):
        return False
    for row in p["storage"]:
        if row.get("initial"):
            row |= {"safety_stock": round(row["initial"] / 3), "safety_cost": 3 * row["unit_cost"]}
    return True


@real
def batches(r, p, rng):
    if "periods" not in p:
        return False
    for row in p.get("processes", []) + (p["supplies"] if "processes" not in p or "calendar" in p else []):
        row["multiple"] = rng.choice([25, 50, 100])
    return True


@real
def pieces(r, p, rng):
    if "periods" not in p:
        return False
    sold = {d["product"] for d in p["demands"]}
    named = sorted(
        {row["product"] for table in ("demands", "supplies", "recipes") for row in p.get(table, [])}
    )
    listed = {g["id"]: g for g in p.get("products", [])}
    p["products"] = [listed.get(g, {"id": g}) | ({"whole_units": True} if g in sold else {}) for g in named]
    for row in p.get("processes", []):
        row.setdefault("multiple", 1)
    return True


@real
def backorders(r, p, rng):
    if "periods" not in p or "backorder_cost" in p["demands"][0]:
        return False
    for d in p["demands"]:
        d |= {"backorder_cost": d["shortage_cost"] / 15, "max_late_periods": 2}
    return True


@real
def set_ups(r, p, rng):
    rows = p.get("processes") or p["supplies"]
    if "periods" not in p or "fixed_cost" in rows[0]:
        return False
    for row in rows:
        row |= {"fixed_cost": 3000} | ({"setup_hours": 400} if "machine" in row else {})
    return True


@real
def trucks(r, p, rng):
    if not trunks(p) or "vehicle_capacity" in trunks(p)[0]:
        return False
    for way in trunks(p):
        way.pop("min_quantity", None)
        way |= {"vehicle_capacity": 600, "fixed_cost": 200 + 600 * way.pop("unit_cost", 0)}
        if "unit_cost_per_distance" in way:
            way["fixed_cost_per_distance"] = 600 * way.pop("unit_cost_per_distance")
    return True


@real
def one_source(r, p, rng):
    if "rates" not in p:
        return False
    ids, share = buyers(p), rng.choice([0.01, 0.5, 1])
    for site in p["sites"]:
        if site["id"] in ids and rng.random() < share:
            site["single_source"] = True
    return True


@real
def drop_charges(r, p, rng):
    if "rates" not in p:
        return False
    for way in last_legs(p):
        way["fixed_cost"] = 150
    return True


@real
def sizes(r, p, rng):
    depots = [s for s in p.get("sites", []) if "fixed_cost" in s]
    if not depots:
        return False
    for site in depots:
        capacity, cost = site.pop("capacity"), site.pop("fixed_cost")
        p.setdefault("site_options", []).extend(
            {
                "site": site["id"],
                "id": name,
                "capacity": round(capacity * k),
                "fixed_cost": round(cost * k**0.7),
            }
            for name, k in (("S", 0.5), ("M", 1), ("L", 2))
        )
    return True


@real
def machines_to_buy(r, p, rng):
    if "overtime_hours" not in p.get("machines", [{}])[0]:
        return False
    for m in p["machines"]:
        m |= {
            "hours": round(m["hours"] / 3, 1),
            "overtime_hours": round(m["overtime_hours"] / 3, 1),
            "max_count": 4,
            "fixed_cost": round(m["hours"] * 120),
        }
    return True


@real
def scarce_hours(r, p, rng):
    if "machines" not in p:
        return False
    for m in p["machines"]:
        m["hours"] = round(0.75 * m["hours"], 1)
    return True


@real
def second_source_rule(r, p, rng):
    if "rates" not in p:
        return False
    p.setdefault("constraints", []).append(
        {"of": "supplies", "site": "plants", "each": ["site"], "horizon": True, "max_share": 0.45}
    )
    return True


@real
def fuzzy_demand(r, p, rng):
    if isinstance(p["demands"][0]["quantity"], list):
        return False
    for d in p["demands"]:
        d["quantity"] = [round(0.8 * d["quantity"]), d["quantity"], round(1.4 * d["quantity"])]
    r["uncertainty"] = {"alpha": 0.7}
    return True


def twisted(request, *names, seed=0):
    request, rng = copy.deepcopy(request), random.Random(seed)
    for name in names:
        (HARMLESS | REAL)[name](request, request["problem"], rng)
    return request


def mixed(seed):
    """Of a size that a firm with one plant, or one country to serve, posts each night."""
    rng = random.Random(seed)
    family, size = [
        ("production", (rng.randint(30, 120), rng.randint(10, 26), rng.randint(2, 5))),
        ("distribution", (rng.randint(8, 25), 13, rng.randint(40, 120))),
        ("study", (rng.randint(4, 12), rng.randint(30, 80), rng.randint(500, 3500))),
        ("factory", (rng.randint(80, 400), rng.randint(10, 20), rng.randint(3, 6))),
        ("regional", (rng.randint(6, 20), rng.randint(4, 13), rng.randint(80, 200))),
    ][seed % 5]
    request, taken, wanted = jobs.FAMILIES[family](seed, *size), [], rng.randint(2, 4)
    for name in rng.sample(sorted(REAL), len(REAL)):
        if len(taken) < wanted and REAL[name](request, request["problem"], rng):
            taken.append(name)
    return request | {"name": f"{family} {' '.join(map(str, size))}: {', '.join(taken)}"}
