"""The options that a model's bounds leave to its orders, in groups of one product and period."""

import numpy as np

from engine.model.model import Expression, Model
from engine.model.orders import Orders
from engine.solvers.interface import UnsolvedError
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.problems.rules import combined

# More groups take fewer rounds, and each round longer.
_FEWEST_GROUPS = 200


class Options:
    """Orders are numbered by group, and options by order."""

    def __init__(self, model: Model, orders: Orders) -> None:
        self._model, self._orders = model, orders
        labels = model.labels.at(orders.delivered)
        group = combined(labels.product, labels.period, labels.scenario)
        group = combined(group, np.arange(len(group)) * -(-_FEWEST_GROUPS // (group.max() + 1)) // len(group))
        ranked = np.argsort(group, kind="stable")
        self.group: Ints = np.unique(group[ranked], return_inverse=True)[1]
        self.group_starts = np.append(0, np.bincount(self.group).cumsum())
        self.quantity, self._delivered = orders.quantity[ranked], orders.delivered[ranked]
        totals = np.bincount(self.group, self.quantity)
        self.share = self.quantity / np.where(totals > 0, totals, 1)[self.group]
        """Each order's part of its group."""

        number = np.empty_like(ranked)
        number[ranked] = np.arange(len(ranked))
        kept = np.flatnonzero(
            (model.upper[orders.column] > 0) & ((orders.source < 0) | (model.upper[orders.source] > 0))
        )
        kept = kept[np.argsort(number[orders.order[kept]], kind="stable")]
        self.order, self.column, self._is_lane = (
            number[orders.order[kept]],
            orders.column[kept],
            orders.is_lane[kept],
        )
        self._gate, self._source, self._choice = orders.gate[kept], orders.source[kept], orders.choice[kept]
        self.usage = orders.usage.T[kept]
        counts = np.bincount(self.order, minlength=len(ranked))
        if not counts.all():
            raise UnsolvedError
        self._starts = counts.cumsum() - counts
        self.has_open_sources = bool(model.choices[self._source[self._source >= 0]].any())

    def worth(self, expression: Expression) -> Floats:
        """Of a unit of each option."""
        coefficients = expression.padded(self._model.width)
        return np.asarray(
            coefficients[self.column] + self._is_lane * coefficients[self._delivered][self.order]
        )

    def cheapest(self, costs: Floats) -> tuple[Floats, Ints]:
        """For each order, its least cost and the first option that has it."""
        least = np.minimum.reduceat(costs, self._starts)
        best = np.flatnonzero(costs == least[self.order])
        return least, best[np.diff(self.order[best], prepend=-1) > 0]

    def cost_of_one_source(self, costs: Floats, least: Floats, of_nothing: float) -> float:
        """How much more it costs if each site takes all that it gets from the source that suits it best."""
        if not self.has_open_sources:
            return 0.0
        gated = np.flatnonzero(self._source >= 0)
        without = np.minimum.reduceat(np.where(self._source < 0, costs, np.inf), self._starts)
        without = np.minimum(without, least + of_nothing)
        order, gate = self.order[gated], self._gate[gated]
        by_gate, source_of = np.zeros(self._model.height), np.zeros(self._model.height, np.int64)
        np.maximum.at(by_gate, gate, (without[order] - costs[gated]) * self.quantity[order])
        source_of[gate] = self._source[gated]
        by_source = np.bincount(source_of, by_gate)
        # By the row that allows one source: a site has one in each scenario, and a plant's market another.
        by_choice = np.zeros(self._model.height)
        np.maximum.at(by_choice, self._choice[gated], by_source[self._source[gated]])
        return float((without - least) @ self.quantity - by_choice.sum())

    def point(self, amounts: Floats) -> Floats:
        """The model's point at which the options have these amounts, and all else its lower bound."""
        point = self._model.lower.copy()
        point[self.column] = amounts
        delivered = np.bincount(self.order, amounts * self._is_lane, len(self.quantity))
        point[self._delivered] = np.minimum(delivered, self.quantity)
        return point

    def holding(self, model: Model, is_open: Bools) -> Model:
        """Options that are not open are at zero, and an order with one that is takes all from it."""
        is_held = np.bincount(self.order, is_open, len(self.quantity)) <= 1
        point = self.point(is_open * self.quantity[self.order])
        is_fixed = np.zeros(model.width, bool)
        is_fixed[self._orders.column] = True
        is_fixed[self.column[is_open & ~is_held[self.order]]] = False
        is_fixed[self._delivered[is_held]] = True
        return model.within(np.where(is_fixed, point, model.lower), np.where(is_fixed, point, model.upper))
