"""A bound for thousands of customers, by Lagrangian relaxation.

Each order has a price, and a site opens if what it would earn from all orders exceeds its charge. The volume
algorithm (Barahona and Anbil, 2000) moves those prices. Other rows keep theirs from the sample's relaxation.
"""

import numpy as np

from engine.model.scaling import flattened
from engine.search.board import Board
from engine.search.stages.relaxation import Root, links_of
from engine.search.stages.sampled_orders import Sampled
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats, Ints

_MEMORY = 0.9
_FAILURES_TO_SLOW_DOWN = 10
_SLOWEST = 1e-4
_ROUNDING = 1e-12


def priced_orders(board: Board, turn: Turn) -> None:
    """With up to `most_steps` changes of the prices."""
    kept: Sampled = board.notes[Sampled]
    height, caps = board.model.height, np.arange(len(board.caps))
    row_prices = np.zeros(height + len(caps))
    row_prices[np.append(kept.sample.rows, height + caps)] = kept.board.notes[Root].prices
    market = _Market(board, row_prices)
    best = market.first_prices(row_prices, kept.sample.stand_in)
    bound, direction = market.bound(best)
    pace, failures = 0.05 * float(np.std(best)), 0
    slowest = _SLOWEST * pace
    for _ in range(int(turn.most_steps)):
        if turn.is_over() or pace <= slowest or not direction.any():
            break
        tried = best + pace * direction / np.sqrt(np.mean(direction**2))
        value, unmet = market.bound(tried)
        direction = _MEMORY * direction + (1 - _MEMORY) * unmet
        if value > bound:
            best, bound, pace, failures = tried, value, pace * 1.2, 0
        elif (failures := failures + 1) % _FAILURES_TO_SLOW_DOWN == 0:
            pace *= 0.6
    board.raise_bound(bound, turn.name)


class _Market:
    def __init__(self, board: Board, row_prices: Floats) -> None:
        model, orders = board.model, board.model.orders
        assert orders
        self._model, self._orders = model, orders
        matrix, row_lower, row_upper = flattened(model, board.caps)
        is_priced = np.arange(len(row_prices)) >= model.height
        is_priced[orders.other_rows] = True
        limits = np.where(row_prices > 0, row_lower, row_upper)
        is_priced &= np.isfinite(limits)
        paid = np.bincount(matrix.column, matrix.value * (row_prices * is_priced)[matrix.row], model.width)
        costs = board.goal.padded(model.width) - paid

        switches, self._site = np.unique(_switch_of(board)[orders.column], return_inverse=True)
        self._charges = np.where(switches >= 0, costs[switches], 0)
        self._costs = self._of_options(costs)
        self._costs[model.upper[orders.column] <= 0] = np.inf

        is_rest = costs != 0
        is_rest[np.concatenate([orders.column, orders.delivered, switches[switches >= 0]])] = False
        ends = np.where(costs > 0, model.lower, np.minimum(model.upper, model.implied_upper))
        # A column without an end has no reduced cost, but for rounding.
        is_rest &= np.isfinite(ends) | (np.abs(costs) > _ROUNDING * np.abs(paid))
        terms = np.append(row_prices[is_priced] * limits[is_priced], costs[is_rest] * ends[is_rest])
        self._constant = board.goal.constant + terms.sum() - _ROUNDING * np.abs(terms).sum()

    def _of_options(self, of_columns: Floats) -> Floats:
        orders = self._orders
        total: Floats = (
            of_columns[orders.column] + of_columns[orders.delivered][orders.order] * orders.is_lane
        )
        return total

    def first_prices(self, row_prices: Floats, stand_in: Ints) -> Floats:
        """As far above its cheapest option as those of the order that stands for it."""
        orders, matrix = self._orders, self._model.matrix
        least, sampled = np.full(len(stand_in), np.inf), np.full(len(stand_in), -np.inf)
        np.minimum.at(least, orders.order, self._costs)
        least[np.isinf(least)] = 0
        own = matrix.where(~np.isin(matrix.row, orders.other_rows, kind="table"))
        paid = np.bincount(own.column, own.value * row_prices[own.row], self._model.width).astype(float)
        np.maximum.at(sampled, orders.order, self._of_options(paid))
        first: Floats = least + np.maximum(sampled - least, 0)[stand_in]
        return first

    def bound(self, prices: Floats) -> tuple[float, Floats]:
        """And for each order, the share of it that no site takes. That is below zero where several do."""
        orders = self._orders
        gaining = np.flatnonzero(self._costs < prices[orders.order])
        order, site = orders.order[gaining], self._site[gaining]
        gains = (prices[order] - self._costs[gaining]) * orders.quantity[order]
        net = self._charges - np.bincount(site, gains, len(self._charges))
        value = self._constant + prices @ orders.quantity + net.clip(max=0).sum()
        value -= _ROUNDING * (np.abs(prices) @ orders.quantity + gains.sum())
        return float(value), (1 - np.bincount(order[net[site] < 0], minlength=len(prices))).astype(float)


def _switch_of(board: Board) -> Ints:
    """For each column, a choice of yes or no without which it is zero, or -1."""
    model, links = board.model, links_of(board)
    switch, column = board.scaled.columns[links.switch], board.scaled.columns[links.column]
    is_plain = (model.lower[switch] == 0) & (model.upper[switch] == 1)
    switch_of = np.full(model.width, -1)
    switch_of[column[is_plain]] = switch[is_plain]
    return switch_of
