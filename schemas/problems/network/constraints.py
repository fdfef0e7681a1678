"""A row of `constraints`, with its choices looked up."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from schemas.columns.fuzzy import Bools, Ints
from schemas.columns.kinds import ABSENT
from schemas.problems.network.network import Network

ON_LANES = ("flows", "sources")
BOUNDS = ("min", "max", "min_share", "max_share", "max_mean_distance")
SUMMED_FROM = {"flows": "lanes", "sources": "lanes", "deliveries": "demands", "open_sites": "sites"}
"""The request's table, where it has another name."""


@dataclass(frozen=True)
class Constraint:
    network: Network
    row: int

    def __getitem__(self, column: str) -> Any:
        return self.network["constraints"][column][self.row]

    def has(self, column: str) -> bool:
        return bool(self.network["constraints"].has(column)[self.row])

    @property
    def of(self) -> str:
        return str(self["of"])

    @property
    def table(self) -> str:
        return SUMMED_FROM.get(self.of, self.of)

    @property
    def each(self) -> tuple[str, ...]:
        return tuple(self["each"])

    @property
    def bounds(self) -> list[str]:
        return [column for column in BOUNDS if self.has(column)]

    @property
    def is_per_period(self) -> bool:
        return self.of != "open_sites" and not self["horizon"]

    def named(self, column: str) -> Bools:
        """For each site, or each product."""
        return self.network.chooser(column).chosen(int(self[column]))

    def one(self, column: str) -> int | None:
        return self.network.chooser(column).one(int(self[column]))

    def chosen_rows(self, for_whole: bool = False) -> Bools:
        """Of its table, whatever their products and periods. A share's whole leaves some choices out."""
        network, rows = self.network, self.network.rows(self.table)
        is_chosen: Bools
        if self.of not in ON_LANES:
            sites = np.arange(len(rows)) if self.of == "open_sites" else rows["site"]
            is_chosen = self.named("site")[sites] | (for_whole and self.of != "deliveries")
            return is_chosen & self._agrees("recipe") if self.of == "processes" else is_chosen
        is_chosen = np.asarray(self.named("destination")[rows["destination"]], bool)
        if not for_whole:
            is_chosen &= self.named("origin")[rows["origin"]] & self._agrees("mode")
            if self.has("max_distance"):
                is_chosen &= ~(network.lane_distances > self["max_distance"])
        return is_chosen

    def _agrees(self, column: str) -> Bools:
        cells: Ints = self.network[self.table][column]
        agrees: Bools = (cells == self[column]) | (self[column] == ABSENT)
        return agrees


def constraints_of(network: Network) -> list[Constraint]:
    return [Constraint(network, row) for row in range(len(network["constraints"]))]
