"""A valid request, and the runs that it asks for."""

import itertools
import math
from dataclasses import dataclass, field, replace
from typing import Any

from schemas.columns.faults import Fault
from schemas.problems.network.network import Network
from schemas.problems.problem import Problem
from schemas.request.methods import Method
from schemas.request.objectives import Limit, Objective
from schemas.request.risk import Hedge, StressTest
from schemas.request.scenarios import Scenario
from schemas.request.start import StartFrom

PRIORITIES = ("high", "normal", "low")


@dataclass(frozen=True)
class Uncertainty:
    alpha: list[float] = field(default_factory=lambda: [0.5])
    alpha_by_row: dict[str, list[float]] = field(default_factory=dict)
    ranking: str = "expected_value"
    unordered: str = "reject"

    @property
    def run_count(self) -> int:
        return len(self.alpha) * math.prod(map(len, self.alpha_by_row.values()))


@dataclass(frozen=True)
class SolverOptions:
    name: str = "auto"
    time_limit: float = 600.0
    gap: float | None = None


@dataclass(frozen=True)
class Run:
    """One of a job's runs: the levels at which its problem is made crisp."""

    alpha: float
    alpha_by_row: dict[str, float] = field(default_factory=dict)
    scenario: str | None = None

    def level_of(self, row_id: str | None) -> float:
        """The level of a flexible row's tolerance."""
        return self.alpha_by_row.get(row_id or "", self.alpha)


@dataclass(frozen=True)
class Request:
    problem: Problem
    objectives: list[Objective]
    method: Method
    limits: list[Limit]
    uncertainty: Uncertainty
    solver: SolverOptions
    priority: str
    labels: dict[str, str]
    name: str | None = None
    callback_url: str | None = None
    scenarios: list[Scenario] = field(default_factory=list)
    start_from: StartFrom | None = None
    stress_test: StressTest | None = None
    hedge: Hedge | None = None
    warnings: list[Fault] = field(default_factory=list)
    document: dict[str, Any] = field(default_factory=dict)
    """The JSON, kept only where scenarios are to change it."""
    earlier_design: dict[str, Any] | None = None
    """Of the plan that `start_from` names."""

    @property
    def held_design(self) -> dict[str, Any] | None:
        return self.earlier_design if self.start_from and self.start_from.keep_design else None

    @property
    def run_count(self) -> int:
        return (1 if self.hedge else max(1, len(self.scenarios))) * self.uncertainty.run_count

    @property
    def gap(self) -> float:
        return self.method.default_gap if self.solver.gap is None else self.solver.gap

    def size(self) -> dict[str, int]:
        size = {"runs": self.run_count, "rows": self.problem.row_count} | self.problem.size()
        return size | {"variables": size["variables"] * (len(self.scenarios) if self.hedge else 1)}

    def of_one_future(self, network: Network) -> "Request":
        """Under `hedge`. The limits are on all futures together."""
        return replace(self, problem=network, limits=[], hedge=None)

    def validation(self) -> dict[str, Any]:
        made = self.problem.lanes_by_rate() if isinstance(self.problem, Network) else []
        return {"warnings": self.warnings, "size": self.size(), "lanes_by_rate": made}

    def runs(self) -> list[Run]:
        by_row = self.uncertainty.alpha_by_row
        names: list[str | None] = [] if self.hedge else [scenario.name for scenario in self.scenarios]
        return [
            Run(alpha, dict(zip(by_row, levels, strict=True)), scenario)
            for scenario in names or [None]
            for alpha, *levels in itertools.product(self.uncertainty.alpha, *by_row.values())
        ]
