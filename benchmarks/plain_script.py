"""What a user would write in place of Lanewise: the papers' formulation in python-mip, on CBC's defaults.

It reads only what `networks` generates.
"""

import time
from collections import defaultdict
from typing import Any

import mip

from benchmarks.networks import Json

_METRICS = ("cost", "co2")


def _level(number: Any, alpha: float) -> float:
    """A need at α, a limit at 1 − α, and a cost at one half."""
    least, likely, most = number if isinstance(number, list) else [number] * 3
    return float((1 - alpha) * (least + likely) / 2 + alpha * (likely + most) / 2)


class PlainModel:
    def __init__(self, request: Json) -> None:
        self.model = mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0
        self._alpha = request["uncertainty"]["alpha"]
        self._tables: dict[str, list[Any]] = defaultdict(list, request["problem"])
        self._terms: dict[str, list[Any]] = {metric: [] for metric in _METRICS}
        self._design()
        periods = self._tables["periods"] or [None]
        for at, period in enumerate(periods):
            self._period(period, periods[at - 1] if at else "none")
        self.metrics = {metric: mip.xsum(terms) for metric, terms in self._terms.items()}

    def _variable(self, row: Json, per: str = "unit", kind: str = mip.CONTINUOUS) -> Any:
        variable = self.model.add_var(var_type=kind)
        self._charge(row, per, variable)
        return variable

    def _charge(self, row: Json, per: str, amount: Any) -> None:
        for metric in _METRICS:
            if f"{per}_{metric}" in row:
                self._terms[metric].append(_level(row[f"{per}_{metric}"], 0.5) * amount)

    def _design(self) -> None:
        tables = self._tables
        self._open = {
            s["id"]: self._variable(s, "fixed", mip.BINARY) for s in tables["sites"] if "fixed_cost" in s
        }
        self._machines = [(row, self._variable(row, "fixed", mip.INTEGER)) for row in tables["machines"]]
        self._capacity: dict[str, list[Any]] = defaultdict(list)
        sizes = defaultdict(list)
        for row in tables["site_options"]:
            sizes[row["site"]].append(chosen := self._variable(row, "fixed", mip.BINARY))
            self._capacity[row["site"]].append(row["capacity"] * chosen)
        for chosen in sizes.values():
            self.model += mip.xsum(chosen) <= 1
        # A centre without a capacity can take all that ever comes back in a period.
        rate = max((_level(row["rate"], self._alpha) for row in tables["returns"]), default=0)
        totals: dict[Any, float] = defaultdict(float)
        for row in tables["demands"]:
            totals[row.get("period")] += _level(row["quantity"], self._alpha)
        ample = rate * max(totals.values()) * max((row["volume"] for row in tables["products"]), default=1)
        for site in tables["sites"]:
            if site["id"] in self._open:
                self._capacity[site["id"]].append(site.get("capacity", ample) * self._open[site["id"]])

    def _period(self, period: str | None, before: str | None) -> None:
        tables, alpha = self._tables, self._alpha
        balance: dict[tuple[str, Any], list[Any]] = defaultdict(list)
        volume = {row["id"]: row["volume"] for row in tables["products"]}
        leaving = defaultdict(list)
        for row in tables["lanes"]:
            flow, product = self._variable(row), row.get("product")
            balance[row["origin"], product].append(-1 * flow)
            balance[row["destination"], product].append(flow)
            leaving[row["origin"]].append(volume.get(product, 1) * flow)
        for site in tables["sites"]:
            if site["id"] in self._capacity:
                self.model += mip.xsum(leaving[site["id"]]) <= mip.xsum(self._capacity[site["id"]])
                self._charge(site, "unit", mip.xsum(leaving[site["id"]]))
        for row in tables["supplies"]:
            balance[row["site"], None].append(self._variable(row))
        for row in tables["outlets"]:
            sold = self._variable({"unit_cost": -_level(row["price"], 0.5)})
            balance[row["site"], row["product"]].append(-1 * sold)
        returns = {(row["site"], row["product"]): row for row in tables["returns"]}
        for row in tables["demands"]:
            place, quantity = (row["site"], row.get("product")), _level(row["quantity"], alpha)
            if row.get("period") == period:
                balance[place].append(-quantity)
            elif row["period"] == before:
                back = returns[place]
                balance[row["site"], back["returned_as"]].append(_level(back["rate"], alpha) * quantity)
        self._production(balance)
        for terms in balance.values():
            self.model += mip.xsum(terms) == 0

    def _production(self, balance: dict[tuple[str, Any], list[Any]]) -> None:
        tables, alpha = self._tables, self._alpha
        runs = [(row, self._variable(row)) for row in tables["processes"]]
        hours, consumed = defaultdict(list), defaultdict(list)
        for row, run in runs:
            hours[row["site"], row.get("machine")].append(row.get("hours", 0) * run)
            for line in tables["recipes"]:
                if line["recipe"] == row["recipe"]:
                    balance[row["site"], line["product"]].append(run if "produces" in line else -1 * run)
            consumed[row["site"], row["recipe"].split()[1]].append(run)
        for row, count in self._machines:
            self.model += mip.xsum(hours[row["site"], row["id"]]) <= _level(row["hours"], 1 - alpha) * count
        for row, run in runs:
            if "share" in row:
                whole = mip.xsum(consumed[row["site"], row["recipe"].split()[1]])
                self.model += run >= _level(row["share"], alpha / 2) * whole
                self.model += run <= _level(row["share"], 1 - alpha / 2) * whole


def least(request: Json, metric: str, caps: dict[str, float], seconds: float) -> tuple[float, ...] | None:
    """Cost and CO2 of one fresh solve."""
    plain = PlainModel(request)
    plain.model.objective = mip.minimize(plain.metrics[metric])
    for capped, most in caps.items():
        plain.model += plain.metrics[capped] <= most + 1e-9 * abs(most)
    plain.model.optimize(max_seconds=seconds)
    return tuple(float(plain.metrics[name].x) for name in _METRICS) if plain.model.num_solutions else None


def front(request: Json, seconds: float = 3600) -> list[tuple[float, ...]]:
    """A payoff table, then a solve for each point. Each solve gets an even share of the time that is left."""
    points, end = request["method"]["points"], time.monotonic() + seconds
    solves_left = 4 + points

    def solve(metric: str, **caps: float) -> tuple[float, ...] | None:
        nonlocal solves_left
        solves_left -= 1
        return least(request, metric, caps, max(0.1, (end - time.monotonic()) / (solves_left + 1)))

    cheap, clean = solve("cost"), solve("co2")
    if not cheap or not clean:
        return [point for point in (cheap, clean) if point]
    cheap, clean = solve("co2", cost=cheap[0]) or cheap, solve("cost", co2=clean[1]) or clean
    bounds = [cheap[1] + (clean[1] - cheap[1]) * at / (points - 1) for at in range(points)]
    return [cheap, clean, *filter(None, (solve("cost", co2=bound) for bound in bounds))]
