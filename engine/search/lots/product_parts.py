"""Chooses what to decide anew in a production plan: a product, a few rivals, or more within a window."""

from collections import deque

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from engine.search.relaxations.lot_sizing import LotRelaxation
from schemas.columns.fuzzy import Bools, Ints

_WINDOW = 4
# One product alone takes a fifth of the time of the others.
_SHARE_ALONE = 0.7


class ProductParts:
    def __init__(self, relaxation: LotRelaxation, is_whole: Bools) -> None:
        program, lots, product = relaxation.program, relaxation.lots, relaxation.product
        self._period, self._is_whole = relaxation.period, is_whole
        count, is_free = len(lots.required), program.lower < program.upper
        columns = np.flatnonzero(is_own := is_free & (product >= 0))
        self._of_product = _marks(product[columns], columns, count, len(product))
        self._ingredients = _marks(*lots.ingredients[:2], count, count)
        touches = (program.matrix != 0).astype(float)
        rows = ((self._of_product @ touches.T) > 0).astype(float).tocsr()
        # Products are related by the rows that they share, and the more closely the fewer share a row.
        self._shares = rows.multiply(1 / np.maximum(rows.sum(axis=0), 1) ** 2).tocsr()
        self._sharers = rows.T.tocsr()
        self._common = np.flatnonzero(is_free & (product < 0))
        self._near = (rows @ touches[:, self._common]).tocsr()
        self._products = np.unique(product[is_own & is_whole if (is_own & is_whole).any() else is_own])
        self._dice = np.random.default_rng([len(product), int(is_whole.sum())])
        self.untried = deque(self._dice.permutation(self._products).tolist())
        """Products that are yet to have their turn alone."""

    def following(self, failures: int) -> Ints:
        """Columns. Parts grow as more have failed in a row."""
        dice, periods, growth = self._dice, self._period.max() + 1, 1 + min(failures / 20, 3)
        centre = self.untried[0] if self.untried else int(dice.choice(self._products))
        if self.untried:
            return self.columns([self.untried.popleft()])
        if dice.random() < _SHARE_ALONE / growth:
            return self.columns([centre])
        if dice.random() < 0.5:
            return self.columns(self._around(centre, int(2 * growth)))
        first = dice.integers(-1, max(periods - _WINDOW + 2, 1))
        return self.columns(self._around(centre, int(5 * growth)), range(first, first + _WINDOW))

    def _around(self, centre: int, count: int) -> list[int]:
        nearness = (self._shares[[centre]] @ self._sharers).toarray()[0, self._products]
        appeal = np.sqrt(nearness) * self._dice.exponential(size=len(nearness))
        appeal[self._products == centre] = np.inf
        return [int(product) for product in self._products[np.argsort(-appeal)[:count]]]

    def columns(self, products: list[int], window: range | None = None) -> Ints:
        """Their whole numbers, and the quantities of them, of all that goes into them, and of no product.

        A window of periods also has the whole numbers of no product, such as vehicles.
        """
        upstream = [breadth_first_order(self._ingredients, p, return_predecessors=False) for p in products]
        every = np.unique(np.concatenate(upstream))
        common = self._common[np.unique(self._near[every].indices)]
        quantities = np.append(self._of_product[every].indices, common)
        own = self._of_product[products].indices
        if window:
            own = np.append(own, common)
            own = own[np.isin(self._period[own], window) & (self._period[own] >= 0)]
        return np.append(own[self._is_whole[own]], quantities[~self._is_whole[quantities]])


def _marks(row: Ints, column: Ints, height: int, width: int) -> csr_array:
    return csr_array((np.ones(len(row)), (row, column)), (height, width))
