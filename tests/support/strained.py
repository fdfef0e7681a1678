"""Seeded small requests whose quantities and costs lie up to 1e12 apart.

Every quantity and cost is whole and at most 1e15, and no metric can reach 2**53.
"""

import math
import random
from typing import NamedTuple

from tests.support.enumeration import corners, least, segments_of, total
from tests.support.exact_model import exact_model

FAMILIES = (
    "knapsack",
    "cover",
    "big-M integer",
    "big-M continuous",
    "single source",
    "split flows",
    "recipe",
)
METHODS = {
    "one objective": {"type": "lexicographic"},
    "default gap": {"type": "lexicographic"},
    "lexicographic": {"type": "lexicographic"},
    "slack": {"type": "lexicographic"},
    "grid": {"type": "epsilon_constraint"},
    "complete front": {"type": "epsilon_constraint", "points": "all"},
    "compromise 1": {"type": "compromise", "p": 1},
    "compromise 2": {"type": "compromise", "p": 2},
    "compromise inf": {"type": "compromise", "p": "inf"},
    "two phases": {"type": "two_phase"},
    "evolution": {"type": "differential_evolution", "population": 8, "generations": 2, "seed": 1},
}
_NETWORKS = FAMILIES[4:]
_CONTINUOUS = ("big-M continuous", "split flows", "recipe")
_SINGLE = ("one objective", "default gap", "two phases")
_NO_LIMIT = 999_999_999


class Kind(NamedTuple):
    family: str
    method: str


_KINDS = [
    Kind(family, method)
    for family in FAMILIES
    # The others all rest on the first, so it comes more often.
    for method in ("one objective", "one objective", *METHODS)
    if not (method == "complete front" and family in _CONTINUOUS)
    and not (method == "evolution" and family not in _NETWORKS)
]


def kind_of(seed):
    return random.Random(f"kind {seed}").choice(_KINDS)


def request_of(seed):
    dice, kind = random.Random(seed), kind_of(seed)
    request = _network(dice, kind) if kind.family in _NETWORKS else _linear(dice, kind)
    method = request["method"] = dict(METHODS[kind.method])
    request["solver"] = {"time_limit": 10} | ({} if kind.method == "default gap" else {"gap": 0})
    if kind.method == "slack":
        for objective in request["objectives"][:-1]:
            objective["slack"] = dice.choice([0.02, 0.1, 0.25])
    elif kind.method == "grid":
        method["points"] = dice.randint(2, 6 if len(request["objectives"]) == 2 else 4)
    elif kind.method == "two phases":
        request["uncertainty"] = {"alpha": dice.choice([0, 0.5, 0.75])}
        size = max(map(abs, exact_model(request).metrics[request["objectives"][0]["metric"]].values()))
        method["objective_tolerance"] = dice.choice([size, 3 * size, _number(dice, 0, 12)])
    elif method["type"] == "compromise":
        for objective in request["objectives"]:
            objective["weight"] = dice.choice([1, 1, 2, 5])
        # A network's worst may or may not count a fixed charge without a flow.
        if kind.family not in _NETWORKS and dice.random() < 0.3:
            method["anti_ideal"] = "worst"
    return request


def _number(dice, low, high):
    """From 10**low to 10**high: round, or ragged to the last digit."""
    unit = 10 ** dice.randint(low, max(low, high - 1))
    return dice.choice([unit * dice.randint(1, 10), dice.randint(unit, 10 * unit)])


def _coefficients(dice, names, top=12):
    unit = 10 ** dice.randint(6, top)
    draw = dice.choice(
        [
            lambda: dice.randint(1, 99),
            lambda: dice.randint(1, 99) * unit // 100,
            lambda: dice.randint(unit // 10, unit),
            lambda: unit + dice.randint(0, 9) * dice.choice([1, 100]),
            lambda: _number(dice, 0, top),
        ]
    )
    return {name: draw() for name in names}


def _linear(dice, kind):
    count = 1 if kind.method in _SINGLE else 2 if kind.family in _CONTINUOUS else dice.choice([2, 2, 3])
    build = _big_m if kind.family.startswith("big-M") else _selection
    variables, rows, goals, some_plan = build(dice, kind, count)
    metrics, objectives, limits = [], [], []
    for at, (terms, sense) in enumerate(goals):
        constant = dice.choice([0, 0, dice.choice([-1, 1]) * _number(dice, 9, 15)])
        metrics.append({"id": f"f{at}", "terms": terms, "constant": constant})
        objectives.append({"metric": f"f{at}", "sense": sense})
    if dice.random() < 0.3:
        terms = _coefficients(dice, some_plan)
        constant = dice.choice([0, _number(dice, 9, 14)])
        side, sign = ("max", -1) if kind.family != "cover" else ("min", 1)
        metrics.append({"id": "budget", "terms": terms, "constant": constant})
        limits.append(
            {"metric": "budget", side: constant + total(terms, some_plan) + sign * dice.randint(1, 10)}
        )
    constraints = [{"id": f"c{at}"} | row for at, row in enumerate(rows)]
    problem = {"type": "linear", "variables": variables, "constraints": constraints, "metrics": metrics}
    return {"problem": problem, "objectives": objectives, "limits": limits}


def _selection(dice, kind, count):
    """A knapsack or a cover, each of whose rows just shuts out some plan, or just holds it."""
    most_items = {"two phases": 7, "complete front": 9 if count == 2 else 6}.get(kind.method, 12)
    if dice.random() < 0.7:
        mosts = {f"x{at}": 1 for at in range(dice.randint(3, most_items))}
    else:
        mosts = {f"x{at}": dice.randint(1, 4) for at in range(dice.randint(3, max(3, most_items // 2 - 1)))}
    variables = [
        {"id": name} | ({"kind": "binary"} if most == 1 else {"kind": "integer", "max": most})
        for name, most in mosts.items()
    ]
    sense, sign, senses = (
        ("<=", -1, ["max", "min"]) if kind.family == "knapsack" else (">=", 1, ["min", "max"])
    )

    def some_plan():
        return {name: dice.randint(0, most) for name, most in mosts.items()} | {dice.choice(list(mosts)): 1}

    rows = []
    for _ in range(dice.choice([1, 1, 2])):
        terms = _coefficients(dice, mosts)
        value = total(terms, some_plan())
        row = {"terms": terms, "sense": sense, "rhs": value + sign * dice.randint(0, 10)}
        if kind.method == "two phases":
            row["tolerance"] = dice.choice([4 * dice.randint(1, 10), max(terms.values())])
        elif dice.random() < 0.12:
            row |= {"sense": "=", "rhs": value + dice.choice([0, 0, 0, 1])}
        rows.append(row)
    goals = [(_coefficients(dice, mosts), dice.choice(senses) if at else senses[0]) for at in range(count)]
    return variables, rows, goals, some_plan()


def _big_m(dice, kind, count):
    """Orders, and sites that serve them only if switched on."""
    is_whole = kind.family == "big-M integer"
    sites = range(dice.randint(2, 3))
    orders = [dice.randint(1, 4 if is_whole else 9)]
    if not is_whole:
        orders += [_number(dice, 5, 12) for _ in range(dice.randint(0, 1))]
    elif len(sites) == 2:
        orders.append(dice.randint(1, 3))
    switches = [f"y{site}" for site in sites]
    flows = [[f"x{site}_{order}" for order in range(len(orders))] for site in sites]
    names = [name for own in flows for name in own]
    variables = [{"id": name, "kind": "binary"} for name in switches]
    variables += [{"id": name, "kind": "integer" if is_whole else "continuous"} for name in names]
    rows = [
        {"terms": {own[order]: 1 for own in flows}, "sense": "=", "rhs": quantity}
        for order, quantity in enumerate(orders)
    ]
    for switch, own in zip(switches, flows, strict=True):
        big_m = dice.choice([9_999_999, _NO_LIMIT, 10**12, _number(dice, 5, 12), max(orders)])
        rows.append({"terms": dict.fromkeys(own, 1) | {switch: -big_m}, "sense": "<=", "rhs": 0})
    if kind.method == "two phases":
        rows.append({"terms": dict.fromkeys(flows[0], 1), "sense": "<=", "rhs": sum(orders) // 2})
        rows[-1]["tolerance"] = dice.choice(orders)
    top = dice.choice([2, 2, min(12, 15 - len(str(sum(orders))))])
    goals = [
        (_coefficients(dice, switches) | {name: _number(dice, 0, top) for name in names}, "min")
        for _ in range(count)
    ]
    return variables, rows, goals, dict.fromkeys(switches, 1)


def _network(dice, kind):
    # Enumeration settles the flows of each design, so there must be few.
    while True:
        request = {"problem": _tables(dice, kind)}
        if math.prod(map(len, exact_model(request).choices.values())) <= 150:
            break
    may_fall_short = any("shortage_cost" in row for row in request["problem"]["demands"])
    second = "shortage" if may_fall_short and dice.random() < 0.5 else "co2"
    pair = ["cost", second] if dice.random() < 0.7 else [second, "cost"]
    metrics = pair[:1] if kind.method in _SINGLE else pair
    request["objectives"], request["limits"] = [{"metric": metric} for metric in metrics], []
    # A limit on shortage lifts the rule against abandoning customers, which the exact model leaves out.
    if may_fall_short and metrics != ["cost"] and second != "shortage":
        most = dice.choice([row["quantity"] for row in request["problem"]["demands"]])
        request["limits"].append({"metric": "shortage", "max": most - dice.randint(0, 1)})
    if dice.random() < 0.35:
        request["limits"] += _budget(dice, request, pair)
    return request


def _budget(dice, request, pair):
    """Just short of what the best plan, or some other, takes of the second metric."""
    model = exact_model(request)
    segments = segments_of(model, [model.metrics[metric] for metric in pair])
    if not segments:
        return []
    value = math.ceil(dice.choice([least(segments), dice.choice(list(corners(segments)))])[1])
    short = dice.randint(1, 10)
    # A plan that passed the budget only by rounding would shift the whole payoff table.
    if len(request["objectives"]) > 1 and not model.is_settled:
        short *= 1 + value // 10**11
    return [{"metric": pair[1], "max": value - short}] if short <= value <= 10**15 else []


def _tables(dice, kind):
    """A plant, candidate depots, and an order of 1 to 9 beside one of 1e5 to 1e12."""
    factor = dice.choice([2, 100, 365, 1000]) if kind.family == "recipe" else 1
    orders = {"small": dice.randint(1, 9), "large": _number(dice, 5, 12 if factor < 100 else 10)}
    if dice.random() < 0.4:
        orders["third"] = dice.choice([dice.randint(1, 9), _number(dice, 5, 9)])
    everything, depots = sum(orders.values()), [f"d{at}" for at in range(dice.randint(2, 3))]
    unit_top = dice.choice([1, min(6, 14 - len(str(everything)))])
    fixed_tops = dice.choice([(1, 3), (1, 12), (7, 12)])

    def rates():
        return {"unit_cost": _number(dice, 0, unit_top), "unit_co2": _number(dice, 0, unit_top)}

    def near_an_order():
        return max(1, dice.choice([everything, *orders.values()]) + dice.choice([0, 0, 1, -1, -5]))

    def lane(origin, destination):
        row = {"origin": origin, "destination": destination} | rates()
        if dice.random() < 0.2:
            row["fixed_cost"] = _number(dice, *fixed_tops)
        if dice.random() < 0.1:
            row["min_quantity"] = near_an_order()
        if dice.random() < 0.25:
            most = dice.choice([_NO_LIMIT, _NO_LIMIT, near_an_order()])
            row["max_quantity"] = max(most, row.get("min_quantity", 0))
        return row

    sites = [{"id": "plant"}]
    for depot in depots:
        sites.append(
            {"id": depot, "fixed_cost": _number(dice, *fixed_tops), "fixed_co2": _number(dice, *fixed_tops)}
        )
        if dice.random() < 0.4:
            sites[-1]["capacity"] = dice.choice([_NO_LIMIT, near_an_order(), near_an_order()])
    is_split = kind.family != "single source"
    sites += [{"id": name, "single_source": not is_split or dice.random() < 0.25} for name in orders]
    lanes = [lane("plant", depot) for depot in depots]
    lanes += [lane(depot, name) for depot in depots for name in orders if name != "third" or depot != "d0"]
    if dice.random() < 0.4:
        lanes.append(lane("plant", "large"))
    demands = [{"site": name, "quantity": quantity} for name, quantity in orders.items()]
    for row in demands:
        if is_split and kind.method != "two phases" and dice.random() < 0.2:
            row["shortage_cost"] = _number(dice, 1, min(12, 15 - len(str(row["quantity"]))))
    supplies = [{"site": "plant", "id": "spot", "unit_cost": dice.randint(2, 9)}]
    if kind.method == "two phases" or (is_split and dice.random() < 0.2):
        supplies.append({"site": "plant", "id": "contract", "unit_cost": 1})
        supplies[-1]["max_quantity"] = factor * near_an_order() // dice.randint(1, 2)
        if kind.method == "two phases":
            supplies[-1]["tolerance"] = dice.choice(list(orders.values()))
    problem = {"type": "network", "sites": sites, "supplies": supplies, "demands": demands, "lanes": lanes}
    return _with_recipe(dice, problem, factor, everything) if kind.family == "recipe" else problem


def _with_recipe(dice, problem, factor, everything):
    for table, product in (("supplies", "raw"), ("demands", "good"), ("lanes", "good")):
        for row in problem[table]:
            row["product"] = product
    problem["recipes"] = [
        {"recipe": "make", "product": "raw", "consumes": factor},
        {"recipe": "make", "product": "good", "produces": 1},
    ]
    problem["processes"] = [{"site": "plant", "recipe": "make", "unit_cost": dice.randint(1, 9)}]
    if dice.random() < 0.7:
        hours = dice.randint(1, 5)
        # The last unit or two may take one more machine.
        offered = hours * (everything - dice.randint(0, 2)) // dice.randint(1, 2)
        problem["processes"][0] |= {"machine": "press", "hours": hours}
        problem["machines"] = [
            {"site": "plant", "id": "press", "hours": dice.choice([offered, offered, 10**13]), "max_count": 3}
            | {"fixed_cost": _number(dice, 1, 12)}
        ]
    return problem
