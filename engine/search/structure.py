"""What the search knows of a program's columns, worked out from the model that is being solved."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from engine.model.labels import Labels, Role
from engine.model.model import Model
from engine.model.scaling import ScaledModel
from engine.search.cuts.variable_bounds import VariableBounds
from engine.search.lot_bounds import LotBounds
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.problems.rules import combined

# A bill of materials with a loop has no last level.
_MOST_LEVELS = 12


def numbered(*labels: Ints) -> Ints:
    """A number from zero for each distinct combination."""
    return np.unique(combined(*labels), return_inverse=True)[1]


def running_sums(amounts: Floats, group: Ints) -> Floats:
    """Within each group. The groups are in order."""
    total = np.cumsum(amounts)
    return np.asarray(total - (total - amounts)[np.searchsorted(group, group)])


class Structure:
    def __init__(self, model: Model, scaled: ScaledModel) -> None:
        self._model, self._scaled = model, scaled
        self.labels: Labels = scaled.labels
        self.variable_bounds = VariableBounds.of(scaled.program)
        self.program = self.variable_bounds.lifted(scaled.program)
        """The scaled program, with the same rows and columns and a tighter relaxation."""

    def has_role(self, *roles: Role) -> Bools:
        """The integers of these roles that the rows leave a choice."""
        program = self.program
        return np.asarray(
            program.integer & (program.lower < program.implied_upper) & np.isin(self.labels.role, roles)
        )

    @cached_property
    def row_kinds(self) -> Ints:
        kinds = np.append(
            self._model.row_kinds, -1 - np.arange(len(self._scaled.row_of) - self._model.height)
        )
        return np.asarray(kinds[self._scaled.row_of >= 0])

    @cached_property
    def ingredients(self) -> csr_array:
        """A row for each product, which marks those that go into it: their balances are drawn on."""
        program, product = self.program, self.labels.product
        entries, count = program.matrix.tocoo(), int(self._model.labels.product.max(initial=0)) + 1
        is_balance = (program.row_lower == program.row_upper)[entries.row] & (product[entries.col] >= 0)
        enters, leaves = is_balance & (entries.data > 0), is_balance & (entries.data < 0)
        balanced = np.full(len(program.row_lower), -1)
        balanced[entries.row[enters]] = product[entries.col[enters]]
        user, used = product[entries.col[leaves]], balanced[entries.row[leaves]]
        is_pair = (used >= 0) & (used != user)
        return csr_array((np.ones(is_pair.sum(), bool), (user[is_pair], used[is_pair])), (count, count))

    @cached_property
    def levels(self) -> Ints:
        """For each column, its product's low-level code: zero for an end product, and more further down."""
        pairs, levels = self.ingredients.tocoo(), np.zeros(self.ingredients.shape[0] + 1, np.int64)
        for _ in range(_MOST_LEVELS):
            np.maximum.at(levels, pairs.col, levels[pairs.row] + 1)
        return np.asarray(levels.clip(max=_MOST_LEVELS)[self.labels.product])

    def lot_bounds(self, values: Floats) -> LotBounds:
        return LotBounds(self._model, self._scaled, values)
