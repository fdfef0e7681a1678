"""A network in several scenarios, which one design must serve."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.network.network import Network
from schemas.problems.problem import RISKS, Problem

Places = dict[str, list[int]]
"""For each table from which a scenario has removed rows, where the others stand in the request."""


def in_request(where: str, places: Places) -> str:
    """A pointer into a scenario's problem, as one into the request."""
    row = re.match(r"/problem/(\w+)/(\d+)", where)
    if not row or not places.get(row[1]):
        return where
    return f"/problem/{row[1]}/{places[row[1]][int(row[2])]}{where[row.end() :]}"


class Future(NamedTuple):
    name: str
    probability: float
    network: Network
    places: Places


@dataclass
class Hedged(Problem):
    """Its `tables` are the request's own. A metric is its expected value."""

    base: Network
    futures: list[Future]
    tail: float

    @cached_property
    def plain_metrics(self) -> list[str]:
        first, *others = (future.network.metrics for future in self.futures)
        return [metric for metric in first if all(metric in own for own in others)]

    @property
    def metrics(self) -> list[str]:
        return [*self.plain_metrics, *(f"{risk}_{m}" for m in self.plain_metrics for risk in RISKS)]

    @property
    def probabilities(self) -> Floats:
        return np.array([future.probability for future in self.futures])

    @property
    def default_metric(self) -> str:
        return self.base.default_metric

    def is_gain(self, metric: str) -> bool:
        return self.futures[0].network.is_gain(self.risk_of(metric)[1])

    def cost_in(self, metric: str) -> int:
        return self.futures[0].network.cost_in(metric)

    def coefficients(self, metric: str) -> Floats:
        plain = self.risk_of(metric)[1]
        return np.concatenate([future.network.coefficients(plain) for future in self.futures])

    def size(self) -> dict[str, int]:
        return self.base.size() | {"variables": sum(f.network.size()["variables"] for f in self.futures)}


def hedged(base: Network, futures: list[Future], tail: float) -> Hedged:
    """Each network gets the statuses that hold for the design. A site that it has closed is out of use."""
    numbers = dict[str, int]()
    sites = [
        np.array([numbers.setdefault(name, len(numbers)) for name in network.names["site"].numbers], np.int64)
        for network in (base, *(future.network for future in futures))
    ]
    status = np.full(len(numbers), "candidate", object)
    status[sites[0]] = base.sites["status"]
    for level in ("candidate", "open"):
        for future, own in zip(futures, sites[1:], strict=True):
            status[own[future.network.sites["status"] == level]] = level
    is_decision = np.zeros(len(numbers), bool)
    for future, own in zip(futures, sites[1:], strict=True):
        is_decision[own] |= future.network.has_reason_to_close
    for future, own in zip(futures, sites[1:], strict=True):
        is_decision[own] &= ~future.network.is_stocked | future.network.is_closed

    def under_design(network: Network, own: Ints) -> Network:
        rows = replace(network.sites, columns=network.sites.columns | {"status": status[own]})
        return replace(
            network,
            tables=network.tables | {"sites": rows},
            outages=network.is_closed & (status[own] != "closed"),
            decisions=is_decision[own],
        )

    futures = [
        future._replace(network=under_design(future.network, own))
        for future, own in zip(futures, sites[1:], strict=True)
    ]
    return Hedged(base.tables, base.names, base, futures, tail)
