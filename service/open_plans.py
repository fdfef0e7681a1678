"""The plans that planners are looking at. A plan never changes, so each process keeps its last few."""

import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import msgspec

from engine.answers.on_demand import DEMAND_PRICES, PARTS, parts_of
from engine.browsing.exceptions import exceptions
from engine.browsing.plan_tables import PlanTables
from schemas.problems.network.geography import Geography
from schemas.problems.network.tables import PLAN_TABLES
from schemas.request.request import Request
from schemas.request.schema import read_accepted, read_scenario

_MOST_BYTES = 200 * 2**20


class _Frame(msgspec.Struct):
    periods: list[Any] | None = None
    geography: dict[str, Any] | None = None


class _WithoutTables(msgspec.Struct):
    problem: _Frame


class OpenPlan:
    def __init__(self, text: bytes, body: bytes, run: int) -> None:
        """`body` is its job's request."""
        self.tables, self.run, self._body = PlanTables(text), run, body
        self.size = len(text) + 2 * len(body)
        self._deriving = threading.Lock()

    @cached_property
    def _frame(self) -> _Frame:
        return msgspec.json.decode(self._body, type=_WithoutTables).problem

    @property
    def periods(self) -> list[str]:
        return [str(period).strip() for period in self._frame.periods or ()]

    @property
    def distance_unit(self) -> str:
        return str((self._frame.geography or {}).get("unit") or Geography.unit).strip()

    @cached_property
    def request(self) -> Request:
        return read_accepted(self._body)

    @cached_property
    def in_scenario(self) -> tuple[Request, dict[str, list[int]]]:
        return read_scenario(self.request, self.request.runs()[self.run].scenario)

    def derive(self, table: str) -> None:
        """Adds a table that is not stored."""
        with self._deriving:
            if table == "exceptions" and table not in self.tables:
                self.tables.add(table, exceptions(self.tables))
            elif table in PARTS and table not in self.tables:
                needed = [*PLAN_TABLES] if table == "cost_to_serve" or self.request.hedge else []
                plan = {name: self.tables.part(name) for name in (*needed, DEMAND_PRICES)}
                part = parts_of(self.request, self.run, plan, [table])[table]
                self.tables.add(table, part["deliveries"] if table == "cost_to_serve" else part)


class OpenPlans:
    def __init__(self) -> None:
        self._plans: OrderedDict[Any, OpenPlan] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Any, load: Callable[[], OpenPlan]) -> OpenPlan:
        """One is loaded at a time: a view asks several questions of the same plan at once."""
        with self._lock:
            self._plans[key] = plan = self._plans.pop(key, None) or load()
            while sum(each.size for each in self._plans.values()) > _MOST_BYTES:
                self._plans.popitem(last=False)
            return plan
