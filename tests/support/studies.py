"""Small random requests with tags, rates and constraints, and a naive model of them."""

import itertools
import math
import random

from tests.support import planning
from tests.support.generate import fuzzy
from tests.support.reference import BIG, Reference, corners, high, low

TAGS = {"P": "plants", "D": "depots", "C": "customers"}


def network(seed):
    """`planning.network`, with places, a rate card for vans, and some rules."""
    request, rng = planning.network(seed), random.Random(f"study {seed}")
    problem = request["problem"]

    def maybe(chance, **cells):
        return cells if rng.random() < chance else {}

    for row in problem["sites"]:
        row |= {
            "latitude": rng.uniform(47, 48),
            "longitude": rng.uniform(9, 10),
            "tags": [TAGS.get(row["id"][0], "rest")],
        }
    for row in problem["products"]:
        row["tags"] = "wares; " + row["id"] * 2
    van = {"destination": "customers", "mode": "van", "unit_cost_per_distance": [0.02, 0.03, 0.05]}
    problem |= {
        "geography": {"unit": rng.choice(["km", "mi"]), "detour": 1.2},
        "distances": [
            {"origin": "C0", "destination": "D0", "distance": 7},
            {"origin": "P1", "destination": "C0", "distance": 9},
        ],
        "rates": [
            van | {"origin": "depots", "max_distance": 50, "unit_co2": 1} | maybe(0.5, product="wares"),
            van
            | {"origin": "depots", "min_distance": 50, "nearest": 1}
            | maybe(0.3, fixed_cost_per_distance=0.1),
            van
            | {"origin": "plants", "nearest": 1, "unit_cost": 6}
            | maybe(0.3, vehicle_capacity=12, fixed_cost=4),
        ],
    }
    rules = [
        {"of": "flows", "destination": "customers", "max_distance": 45, "min_share": 0.6},
        {"of": "flows", "destination": "customers", "max_mean_distance": 25, "basis": "weight"},
        {"of": "flows", "origin": "plants", "each": ["origin", "product"], "max_share": 0.6},
        {"of": "flows", "origin": "depots", "each": ["origin"], "mode": "van", "min": fuzzy(rng, 2, 9)},
        {"of": "flows", "destination": "D0", "product": "wares", "min": 5, "max": fuzzy(rng, 9, 20)},
        {"of": "sources", "destination": "customers", "each": ["destination"], "max": 1},
        {"of": "sources", "destination": "customers", "max": 2},
        {"of": "supplies", "site": "P0", "min_share": 0.3, "max_share": 0.7},
        {"of": "supplies", "each": ["site"], "max": fuzzy(rng, 15, 40), "basis": "volume"},
        {"of": "deliveries", "site": "customers", "each": ["site"], "min_share": 0.8},
        {"of": "open_sites", "site": "depots", rng.choice(["min", "max"]): 1},
        {"of": "open_sites", "site": "plants", "max_share": 0.3},
        {"of": "storage", "each": ["site"], "max": 4},
        {"of": "outlets", "max": 3},
        {"of": "processes", "recipe": "make", "each": ["site"], "max_share": 0.7},
    ]
    absent = {table for table in ("storage", "outlets") if not problem[table]}
    absent |= set() if any(row["recipe"] == "make" for row in problem["processes"]) else {"processes"}
    problem["constraints"] = [
        {"id": f"rule {at}"}
        | rule
        | maybe(0.6, penalty=fuzzy(rng, 1, 30))
        | rng.choice([{}, {"horizon": True}, when])
        for at, rule in enumerate(rng.sample([rule for rule in rules if rule["of"] not in absent], 3))
        for when in [{} if rule["of"] == "open_sites" else {"period": problem["periods"][-1]}]
    ]
    return request


def distance(problem, origin, destination):
    listed = {(row["origin"], row["destination"]): row["distance"] for row in problem["distances"]}
    for pair in ((origin, destination), (destination, origin)):
        if pair in listed:
            return listed[pair]
    sites = {row["id"]: row for row in problem["sites"]}
    (north, east), (other_north, other_east) = (
        [math.radians(sites[site][axis]) for axis in ("latitude", "longitude")]
        for site in (origin, destination)
    )
    cosine = math.sin(north) * math.sin(other_north)
    cosine += math.cos(north) * math.cos(other_north) * math.cos(east - other_east)
    per_km = {"km": 1, "mi": 1 / 1.609344}[problem["geography"]["unit"]]
    return math.acos(cosine) * 6371.0088 * per_km * problem["geography"]["detour"]


def named(rows, name):
    return [row["id"] for row in rows if name in (None, row["id"], row.get("group")) or name in row["tags"]]


def made_lanes(problem):
    for rate in problem["rates"]:
        for destination in named(problem["sites"], rate["destination"]):
            far = {o: distance(problem, o, destination) for o in named(problem["sites"], rate["origin"])}
            near = [
                o for o in far if rate.get("min_distance", -1) < far[o] <= rate.get("max_distance", math.inf)
            ]
            for origin in sorted(near, key=far.get)[: rate.get("nearest")]:
                lane = rate | {"origin": origin, "destination": destination}
                for per in ("unit", "fixed"):
                    parts = (
                        corners(rate.get(f"{per}_cost", 0)),
                        corners(rate.get(f"{per}_cost_per_distance", 0)),
                    )
                    lane[f"{per}_cost"] = [own + each * far[origin] for own, each in zip(*parts, strict=True)]
                products = named(problem["products"], rate["product"]) if "product" in rate else [None]
                yield from (lane | {"product": product} for product in products)


class StudyReference(Reference):
    def __init__(self, request, highs=None):
        self.problem = problem = request["problem"]
        counted = [
            named(problem["sites"], r["site"]) for r in problem["constraints"] if r["of"] == "open_sites"
        ]
        sites = [
            row | {"counted": any(row["id"] in own for own in counted) or None} for row in problem["sites"]
        ]
        lanes = [*problem["lanes"], *made_lanes(problem)]
        super().__init__(request | {"problem": problem | {"sites": sites, "lanes": lanes}}, highs)

    def sites(self):
        super().sites()
        self.amounts["open_sites"] = [({"site": site}, 0, 1 * is_open) for site, is_open in self.open.items()]
        for rule in self.tables["constraints"]:
            periods = [[t] for t, period in enumerate(self.periods) if rule.get("period", period) == period]
            is_once = rule.get("horizon") or rule["of"] == "open_sites"
            each = rule.get("each", [])
            for when in [range(len(self.periods))] if is_once else periods:
                for ids in itertools.product(*(self.named(column, rule.get(column)) for column in each)):
                    self.rule(rule | dict(zip(each, ids, strict=True)), when)

    def named(self, column, name):
        return named(self.problem["products" if column == "product" else "sites"], name)

    def terms(self, rule, when, of=None):
        for row, t, amount in self.amounts[of or rule["of"].replace("sources", "flows")]:
            ids = (
                row[c] in self.named(c, rule[c])
                for c in ("site", "origin", "destination", "product")
                if c in rule
            )
            far = distance(self.problem, row["origin"], row["destination"]) if "origin" in row else 0
            is_same = all(row.get(column) == rule[column] for column in ("mode", "recipe") if column in rule)
            if t in when and all(ids) and is_same and far <= rule.get("max_distance", far):
                yield row, far, self.products.get(row.get("product"), {}).get(rule.get("basis"), 1) * amount

    def rule(self, rule, when):
        terms = list(self.terms(rule, when))
        total = sum((amount for *_, amount in terms), self.zero)
        if rule["of"] == "sources":
            used = {row["origin"]: self.variable(1, whole=True) for row, *_ in terms}
            for row, _, amount in terms:
                self.add(amount <= BIG * used[row["origin"]])
            total = sum(used.values(), self.zero)
        left_out = {"flows": ("origin", "mode", "max_distance"), "deliveries": ()}.get(rule["of"], ("site",))
        wider = {column: cell for column, cell in rule.items() if column not in left_out}
        whole = sum((a for *_, a in self.terms(wider, when, "due" * (rule["of"] == "deliveries"))), self.zero)
        sites = [
            rule.get(column) for column in ("origin", "destination", "site") if rule["of"] != "open_sites"
        ]
        is_open = next((self.open[site] for site in sites if site in self.open), 1)
        excesses = {
            "min": lambda number: high(number, self.alpha) * is_open - total,
            "max": lambda number: total - low(number, self.alpha),
            "min_share": lambda number: number * whole - total,
            "max_share": lambda number: total - number * whole,
            "max_mean_distance": lambda number: sum(((far - number) * a for _, far, a in terms), self.zero),
        }
        for column in excesses.keys() & rule.keys():
            missed = self.variable(math.inf if "penalty" in rule else 0)
            self.add(excesses[column](rule[column]) <= missed)
            self.cost(rule.get("penalty", 0), missed)
