"""A request of `strained.py` as rules in whole numbers, read from the contract, and a plan as their values.

A rule may hold only under some choice, so there is no big-M.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple


class Rule(NamedTuple):
    """Σ terms <= most. With `when`, only while that choice has that value."""

    name: str
    terms: dict
    most: int
    when: tuple | None = None


@dataclass
class ExactModel:
    choices: dict = field(default_factory=dict)
    """The range of each whole-number variable."""
    amounts: list = field(default_factory=list)
    """The continuous variables, none of them negative."""
    levels: dict = field(default_factory=dict)
    """The amount that is each flexible row's level, by the row's pointer."""
    rules: list = field(default_factory=list)
    metrics: dict = field(default_factory=lambda: defaultdict(dict))
    constants: dict = field(default_factory=lambda: defaultdict(int))
    is_settled: bool = False
    """Whether all amounts follow from the choices, and are whole."""

    def is_whole(self, terms):
        return self.is_settled or all(name in self.choices for name in terms)

    def require(self, name, terms, sense, limit, when=None):
        if sense != ">=":
            self.rules.append(Rule(name, terms, limit, when))
        if sense != "<=":
            self.rules.append(Rule(name, {key: -factor for key, factor in terms.items()}, -limit, when))


def exact_model(request):
    model, problem = ExactModel(), request["problem"]
    (_linear if problem["type"] == "linear" else _network)(model, problem)
    for level in model.levels.values():
        model.require(level, {level: _alpha(request).denominator}, ">=", _alpha(request).numerator)
        model.require(level, {level: 1}, "<=", 1)
    for limit in request.get("limits", ()):
        metric = limit["metric"]
        for side, sense in (("min", ">="), ("max", "<=")):
            if side in limit:
                bound = limit[side] - model.constants[metric]
                model.require(f"the limit on {metric}", model.metrics[metric], sense, bound)
    return model


def values_of(plan, request, model):
    values = defaultdict(int, dict.fromkeys(model.levels.values(), _alpha(request)))
    for row in (plan.get("levels") or {}).get("rows", ()):
        values[model.levels[row["pointer"]]] = Fraction(row["level"])
    if request["problem"]["type"] == "linear":
        values.update({row["id"]: Fraction(row["value"]) for row in plan["variables"]})
        return values
    for row in plan["sites"]:
        values[f"open {row['site']}"] = int(row["open"])
    for row in plan["flows"]:
        values[f"flow {_ends(row)}"] += Fraction(row["quantity"])
        values[f"use {_ends(row)}"] = 1
        values[f"source of {row['destination']}"] = _origins(request["problem"], row["destination"]).index(
            row["origin"]
        )
    for table, key in (("supplies", "id"), ("processes", "recipe"), ("shortages", "site")):
        for row in plan[table]:
            values[f"{table} {row[key]}"] += Fraction(row["quantity"])
    for row in plan["machines"]:
        values[f"machines {row['id']}"] = row["count"]
    return values


def _alpha(request):
    return Fraction(request.get("uncertainty", {}).get("alpha", 0.5))


def _flexible(model, pointer, terms, sense, limit, tolerance):
    """The row may be missed by (1 − level) × tolerance."""
    if tolerance:
        level = model.levels[pointer] = f"level of {pointer}"
        model.amounts.append(level)
        give = tolerance if sense == "<=" else -tolerance
        terms, limit = terms | {level: give}, limit + give
    model.require(pointer, terms, sense, limit)


def _linear(model, problem):
    for variable in problem["variables"]:
        name = variable["id"]
        if variable["kind"] == "continuous":
            model.amounts.append(name)
        else:
            most = 1 if variable["kind"] == "binary" else variable.get("max") or _implied_max(problem, name)
            model.choices[name] = range(most + 1)
    for at, row in enumerate(problem["constraints"]):
        _flexible(
            model, f"/problem/constraints/{at}", row["terms"], row["sense"], row["rhs"], row.get("tolerance")
        )
    for metric in problem["metrics"]:
        model.metrics[metric["id"]] = metric["terms"]
        model.constants[metric["id"]] = metric.get("constant", 0)


def _implied_max(problem, name):
    return min(
        row["rhs"] // row["terms"][name]
        for row in problem["constraints"]
        if row["sense"] == "=" and name in row["terms"] and min(row["terms"].values()) > 0
    )


def _network(model, problem):
    """One period, and one product on the lanes."""
    model.metrics.update(cost={}, co2={}, shortage={})
    balances = defaultdict(dict)
    _supplies(model, problem, balances)
    _production(model, problem, balances)
    _lanes(model, problem, balances)
    _sites(model, problem)
    needs = _demands(model, problem, balances)
    for (site, product), terms in balances.items():
        model.require(
            f"the balance of {product or 'goods'} at {site}", terms, "=", needs.get((site, product), 0)
        )
    model.is_settled = (
        len(problem["supplies"]) == 1
        and not model.levels
        and not model.metrics["shortage"]
        and all(
            site.get("single_source") or len(_origins(problem, site["id"])) < 2 for site in problem["sites"]
        )
    )


def _ends(lane):
    return f"{lane['origin']} to {lane['destination']}"


def _origins(problem, site):
    return [lane["origin"] for lane in problem["lanes"] if lane["destination"] == site]


def _charge(model, variable, row, kind):
    for metric in ("cost", "co2"):
        if charge := row.get(f"{kind}_{metric}"):
            model.metrics[metric][variable] = charge


def _amount(model, name, row):
    model.amounts.append(name)
    _charge(model, name, row, "unit")
    return name


def _choice(model, name, row, most=1):
    model.choices[name] = range(most + 1)
    _charge(model, name, row, "fixed")
    return name


def _supplies(model, problem, balances):
    for at, row in enumerate(problem["supplies"]):
        bought = _amount(model, f"supplies {row['id']}", row)
        balances[row["site"], row.get("product")][bought] = 1
        if "max_quantity" in row:
            _flexible(
                model, f"/problem/supplies/{at}", {bought: 1}, "<=", row["max_quantity"], row.get("tolerance")
            )


def _production(model, problem, balances):
    for row in problem.get("processes", ()):
        runs = _amount(model, f"processes {row['recipe']}", row)
        for part in problem["recipes"]:
            balances[row["site"], part["product"]][runs] = part.get("produces", 0) - part.get("consumes", 0)
        for machine in problem.get("machines", ()):
            count = _choice(model, f"machines {machine['id']}", machine, machine["max_count"])
            model.require("the machines' hours", {runs: row["hours"], count: -machine["hours"]}, "<=", 0)


def _lanes(model, problem, balances):
    for row in problem["lanes"]:
        flow = _amount(model, f"flow {_ends(row)}", row)
        balances[row["origin"], row.get("product")][flow] = -1
        balances[row["destination"], row.get("product")][flow] = 1
        if "max_quantity" in row:
            model.require(f"the maximum of {flow}", {flow: 1}, "<=", row["max_quantity"])
        if row.keys() & {"fixed_cost", "min_quantity"}:
            use = _choice(model, f"use {_ends(row)}", row)
            model.require(f"no {flow}", {flow: 1}, "<=", 0, (use, 0))
            model.require(f"the minimum of {flow}", {flow: 1}, ">=", row.get("min_quantity", 0), (use, 1))


def _sites(model, problem):
    for row in problem["sites"]:
        site = row["id"]
        outbound = {f"flow {_ends(lane)}": 1 for lane in problem["lanes"] if lane["origin"] == site}
        inbound = {f"flow {origin} to {site}": 1 for origin in _origins(problem, site)}
        if "capacity" in row:
            model.require(f"the capacity of {site}", outbound, "<=", row["capacity"])
        if "fixed_cost" in row:
            is_open = _choice(model, f"open {site}", row)
            model.require(f"{site} is closed", inbound | outbound, "<=", 0, (is_open, 0))
        if row.get("single_source"):
            source = _choice(model, f"source of {site}", {}, len(inbound) - 1)
            for at, chosen in enumerate(inbound):
                others = {flow: 1 for flow in inbound if flow != chosen}
                model.require(f"the single {source}", others, "<=", 0, (source, at))


def _demands(model, problem, balances):
    for row in problem["demands"]:
        if "shortage_cost" in row:
            short = _amount(model, f"shortages {row['site']}", {"unit_cost": row["shortage_cost"]})
            balances[row["site"], row.get("product")][short] = model.metrics["shortage"][short] = 1
    return {(row["site"], row.get("product")): row["quantity"] for row in problem["demands"]}
