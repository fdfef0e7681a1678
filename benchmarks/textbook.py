"""The nightly job as a competent user would give it to HiGHS: the textbook model, and default settings."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import highspy

from benchmarks.harness import timed
from benchmarks.networks import Json

Terms = list[tuple[int, float]]


@dataclass
class Answer:
    """`cost` is infinite where there is no plan. `seconds` are the solver's alone."""

    cost: float
    gap: float
    seconds: float

    def __str__(self) -> str:
        found = f"{self.cost:,.0f}, gap {self.gap:.2%}" if math.isfinite(self.cost) else "no plan"
        return f"HiGHS {found} in {self.seconds:.2f} s"


def highs_alone(request: Json, limit: float, gap: float = 1e-4) -> Answer:
    model = _Model(request["problem"])
    highs = model.loaded()
    highs.setOptionValue("time_limit", float(limit))
    highs.setOptionValue("mip_rel_gap", gap)
    seconds = with_all_threads(highs)
    info = highs.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(math.inf, math.inf, seconds)
    if model.whole:
        return Answer(info.objective_function_value, info.mip_gap, seconds)
    is_proven = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer(info.objective_function_value, 0 if is_proven else math.inf, seconds)


def with_all_threads(highs: Any) -> float:
    """The seconds of a run. A process has one pool of threads, and the engine asks for another size."""
    highs.resetGlobalScheduler(True)
    seconds, _ = timed(highs.run)
    highs.resetGlobalScheduler(True)
    return seconds


class _Model:
    """Knows only the columns that the nightly job and its linear program use."""

    def __init__(self, problem: Json) -> None:
        self.costs: list[float] = []
        self.uppers: list[float] = []
        self.whole: list[int] = []
        self.rows: list[tuple[Terms, float, float]] = []
        self.problem = problem
        self.weeks = range(len(problem["periods"]))
        self.goods = [row["product"] for row in problem["recipes"] if "produces" in row]
        self.sites = {row["id"]: row for row in problem["sites"]}
        self.open: dict[str, int] = {}
        # By site, product and week: what comes less what goes, and what that must equal.
        self.balances: dict[tuple[str, str, int], Terms] = defaultdict(list)
        self.needs: dict[tuple[str, str, int], float] = defaultdict(float)
        self.outbound: dict[tuple[str, int], Terms] = defaultdict(list)
        self._depots()
        self._demands()
        self._production()
        self._storage()
        self._trunk_lanes()
        self._deliveries()
        self._capacities()
        self.rows += [(terms, self.needs[at], self.needs[at]) for at, terms in self.balances.items()]

    def loaded(self) -> Any:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        width, starts = len(self.costs), [0]
        highs.addCols(width, self.costs, [0] * width, self.uppers, 0, [], [], [])
        highs.changeColsIntegrality(len(self.whole), self.whole, [1] * len(self.whole))
        rows, lowers, uppers = zip(*self.rows, strict=True)
        for terms in rows:
            starts.append(starts[-1] + len(terms))
        columns, factors = zip(*(term for terms in rows for term in terms), strict=True)
        highs.addRows(len(rows), lowers, uppers, starts[-1], starts[:-1], columns, factors)
        return highs

    def _column(self, cost: float, upper: float = math.inf) -> int:
        self.costs.append(cost)
        self.uppers.append(upper)
        return len(self.costs) - 1

    def _choice(self, cost: float, upper: int = 1) -> int:
        self.whole.append(self._column(cost, upper))
        return self.whole[-1]

    def _at_most(self, terms: Terms, most: float = 0) -> None:
        self.rows.append((terms, -math.inf, most))

    def _only_if_open(self, site: str, column: int, most: float = 1) -> None:
        if site in self.open:
            self._at_most([(column, 1), (self.open[site], -most)])

    def _depots(self) -> None:
        stocked = {row["site"] for row in self.problem["storage"] if row["initial"]}
        for name, site in self.sites.items():
            if "fixed_cost" in site:
                self.open[name] = self._choice(site["fixed_cost"])
                if name in stocked:
                    self._at_most([(self.open[name], -1)], -1)
        for group in self.problem.get("groups", ()):
            self._at_most([(column, 1) for column in self.open.values()], group["max_open"])

    def _demands(self) -> None:
        week_of = {period: week for week, period in enumerate(self.problem["periods"])}
        for row in self.problem["demands"]:
            at = row["site"], row["product"], week_of[row["period"]]
            self.needs[at] = row["quantity"]
            self.balances[at].append((self._column(row["shortage_cost"], row["quantity"]), 1))

    def _production(self) -> None:
        recipes: dict[str, dict[str, float]] = defaultdict(dict)
        hours: dict[tuple[str, int], Terms] = defaultdict(list)
        for row in self.problem["recipes"]:
            recipes[row["recipe"]][row["product"]] = row.get("produces", 0) - row.get("consumes", 0)
        for week in self.weeks:
            for row in self.problem["supplies"]:
                bought = self._column(row["unit_cost"], row["max_quantity"])
                self.balances[row["site"], row["product"], week].append((bought, 1))
            for row in self.problem["processes"]:
                runs = self._column(row["unit_cost"])
                hours[row["site"], week].append((runs, row["hours"]))
                for product, amount in recipes[row["recipe"]].items():
                    self.balances[row["site"], product, week].append((runs, amount))
        for row in self.problem["machines"]:
            room = row["max_count"] - row["installed"]
            added = [(self._choice(row["fixed_cost"], room), -row["hours"])] if room else []
            for week in self.weeks:
                self._at_most(hours[row["site"], week] + added, row["installed"] * row["hours"])

    def _storage(self) -> None:
        for row in self.problem["storage"]:
            site, good = row["site"], row["product"]
            self.needs[site, good, 0] -= row["initial"]
            for week in self.weeks:
                stock = self._column(row["unit_cost"], row["max_quantity"])
                self.balances[site, good, week].append((stock, -1))
                if week + 1 in self.weeks:
                    self.balances[site, good, week + 1].append((stock, 1))

    def _flows(self, lane: Json, week: int) -> dict[str, int]:
        origin, arrival = lane["origin"], week + lane.get("lead_periods", 0)
        cost = lane["unit_cost"] + self.sites[origin].get("unit_cost", 0)
        flows = {good: self._column(cost) for good in self.goods}
        for good, flow in flows.items():
            self.balances[origin, good, week].append((flow, -1))
            self.balances[lane["destination"], good, arrival].append((flow, 1))
            self.outbound[origin, week].append((flow, 1))
        return flows

    def _most_on(self, lane: Json) -> float:
        """What the plant can make in a week, or what the depot can send on and keep."""
        plant, depot = lane["origin"], lane["destination"]
        (press,) = (row for row in self.problem["machines"] if row["site"] == plant)
        quickest = min(row["hours"] for row in self.problem["processes"] if row["site"] == plant)
        kept = sum(row["max_quantity"] for row in self.problem["storage"] if row["site"] == depot)
        return float(
            min(press["max_count"] * press["hours"] / quickest, self.sites[depot]["capacity"] + kept)
        )

    def _trunk_lanes(self) -> None:
        for lane in (lane for lane in self.problem["lanes"] if "lead_periods" in lane):
            most = self._most_on(lane)
            for week in self.weeks[: -lane["lead_periods"]]:
                flows = self._flows(lane, week).values()
                if "fixed_cost" in lane:
                    used = self._choice(lane["fixed_cost"])
                    self._at_most([*((flow, 1) for flow in flows), (used, -most)])
                    self._at_most([*((flow, -1) for flow in flows), (used, lane["min_quantity"])])
                    self._only_if_open(lane["destination"], used)

    def _deliveries(self) -> None:
        sources: dict[str, Terms] = defaultdict(list)
        for lane in (lane for lane in self.problem["lanes"] if "lead_periods" not in lane):
            buyer, weekly = lane["destination"], [self._flows(lane, week) for week in self.weeks]
            if self.sites[buyer].get("single_source"):
                chosen = self._choice(0)
                sources[buyer].append((chosen, 1))
                self._only_if_open(lane["origin"], chosen)
                for week, flows in enumerate(weekly):
                    for good, flow in flows.items():
                        self._at_most([(flow, 1), (chosen, -self.needs[buyer, good, week])])
        self.rows += [(terms, 1, 1) for terms in sources.values()]

    def _capacities(self) -> None:
        for (site, _), terms in self.outbound.items():
            if site in self.open:
                self._at_most([*terms, (self.open[site], -self.sites[site]["capacity"])])
            elif "capacity" in self.sites[site]:
                self._at_most(terms, self.sites[site]["capacity"])
