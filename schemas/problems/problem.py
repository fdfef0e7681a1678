"""What every type of problem offers once it is read."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from schemas.columns.fuzzy import Floats
from schemas.columns.reading import Names
from schemas.columns.table import Rows

RISKS = ("worst", "tail")
"""Under `hedge`, each stands in front of each metric, as in `worst_cost`."""


@dataclass
class Problem(ABC):
    tables: dict[str, Rows]
    names: Mapping[str, Names]

    def __getitem__(self, table: str) -> Rows:
        return self.tables[table]

    def ids(self, of: str) -> list[str]:
        return self.names[of].spellings

    def id(self, of: str, number: int) -> str | None:
        return self.ids(of)[number] if 0 <= number < len(self.ids(of)) else None

    @property
    def metrics(self) -> list[str]:
        return self.ids("metric")

    @property
    def row_count(self) -> int:
        return sum(map(len, self.tables.values()))

    def risk_of(self, metric: str) -> tuple[str | None, str]:
        """One of `RISKS` or None, and the metric that it is taken of."""
        risk, _, plain = metric.partition("_")
        return (risk, plain) if risk in RISKS and metric not in self.ids("metric") else (None, metric)

    def cost_in(self, metric: str) -> int:
        """The factor with which `cost` stands in a metric."""
        return int(metric == "cost")

    def flexible_rows(self) -> Iterator[tuple[Rows, int, str | None]]:
        """Each row with a tolerance: its table, its place there and its id."""
        for rows in self.tables.values():
            if "tolerance" in rows.columns:
                for row in np.flatnonzero(rows.has("tolerance")).tolist():
                    yield rows, row, self.id("row", rows["id"][row])

    @property
    @abstractmethod
    def default_metric(self) -> str | None:
        """What is optimized when the request has no objectives."""

    def is_gain(self, metric: str) -> bool:
        """Whether more of it is known to be better."""
        return False

    @abstractmethod
    def coefficients(self, metric: str) -> Floats:
        """Every trapezoid that adds to the metric for each unit of some decision."""

    @abstractmethod
    def size(self) -> dict[str, int]:
        """Counts for the user to compare with expectations; `variables` is an upper bound."""
