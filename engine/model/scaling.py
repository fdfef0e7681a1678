"""A model, a goal and caps as the program that a solver sees, and the program's values back."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array

from engine.model.labels import Labels
from engine.model.model import Cap, Entries, Expression, Gates, Model
from engine.model.precision import comfortable_unit
from engine.model.propagation import opened_rows
from engine.model.tightening import rounded_limits
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Floats


class ScaledModel:
    """Fixed columns and idle rows are left out, gates become coefficients, and all is scaled."""

    def __init__(self, model: Model, goal: Expression, caps: Sequence[Cap]) -> None:
        matrix, row_lower, row_upper = flattened(model, caps)
        upper = _without_shut_columns(model, row_upper)
        free = model.lower < upper
        self._fixed = np.where(free, 0, model.lower)
        is_unbounded = (model.lower == 0) & np.isinf(upper)
        self._multiples = model.multiples.where(
            is_unbounded[model.multiples.column] & free[model.multiples.of]
        )
        matrix = self._multiples.folded_into(matrix, model.width)
        free[self._multiples.column] = False
        self.columns = np.flatnonzero(free)
        """The model's column for each of the program's but the last."""
        self._unit, self._labels = model.unit[free], model.labels

        height = len(row_lower)
        shift = matrix.times(self._fixed, height)
        terms = np.abs(matrix.value * self._fixed[matrix.column])
        noise = matrix._replace(value=terms).times(np.where(model.integer, 2e-15, 1e-12), height)
        row_lower, row_upper = row_lower - shift, row_upper - shift
        matrix = matrix.where(free[matrix.column])
        used = np.bincount(matrix.row, minlength=height) > 0
        broken = (row_lower > noise + 1e-12) | (row_upper < -noise - 1e-12)
        self.is_contradictory = bool((broken & ~used).any() or (model.lower > upper).any())
        kept = used & (np.isfinite(row_lower) | np.isfinite(row_upper))
        row_lower, row_upper = rounded_limits(matrix, model.integer, row_lower, row_upper, noise)
        self.is_contradictory |= bool((row_lower > row_upper + noise)[kept].any())
        self.row_of = np.where(kept, np.cumsum(kept) - 1, -1)

        matrix = matrix.where(kept[matrix.row])
        row, column = self.row_of[matrix.row], (np.cumsum(free) - 1)[matrix.column]
        value = matrix.value * self._unit[column]
        natural = np.where(model.integer[free], 0, self._unit)
        # A cap binds near its bound, so that is the size at which its tolerance must work.
        size = np.where(np.arange(height) >= model.height, np.abs(row_upper), 0)[kept]
        self.row_unit = _row_units(row, np.abs(value), size, natural[column])

        objective = self.coefficients(goal)[:-1]
        sizes = np.abs(objective[objective != 0])
        # A level of 0 to 1 with a tolerance of 1e10 puts so low a price on its row that a solver sees none.
        is_priced = ((objective != 0) & (natural > 0))[column]
        prices = np.abs(objective[column[is_priced]] / value[is_priced]) * self.row_unit[row[is_priced]]
        unit = min(natural.max(initial=0) or 1, 2.0 ** np.ceil(np.log2(1e3 * prices.min(initial=np.inf))))
        self.goal_unit = float(comfortable_unit(sizes.min(initial=np.inf), sizes.max(initial=0), unit))
        constant = goal(self._fixed) / self.goal_unit
        # The constant rides on a last, fixed column, so that a solver's gap is that of the true value.
        carrier = max(1.0, abs(constant) / 2**20)
        self.program = Program(
            objective=np.append(objective / self.goal_unit, constant / carrier),
            lower=np.append(model.lower[free] / self._unit, carrier),
            upper=np.append(upper[free] / self._unit, carrier),
            integer=np.append(model.integer[free], False),
            matrix=csc_array(
                (value / self.row_unit[row], (row, column)), shape=(len(size), len(self.columns) + 1)
            ),
            row_lower=row_lower[kept] / self.row_unit,
            row_upper=row_upper[kept] / self.row_unit,
            implied_upper=np.append(model.implied_upper[free] / self._unit, carrier),
        )

    @property
    def labels(self) -> Labels:
        return Labels.joined([self._labels.at(self.columns), Labels().spread(1)])

    def coefficients(self, expression: Expression) -> Floats:
        """On the program's columns, and not scaled as a whole."""
        folded = self._multiples.folded(expression.padded(len(self._fixed)))
        return np.append(folded[self.columns] * self._unit, 0)

    def gathered(self, point: Floats) -> Floats:
        """A point of the model, as the program's values."""
        return np.append(point[self.columns] / self._unit, self.program.lower[-1])

    def point(self, values: Floats) -> Floats:
        return self._fixed + self.spread(values)

    def spread(self, values: Floats) -> Floats:
        """The program's values at the model's columns, with zero for the fixed ones."""
        spread = np.zeros(len(self._fixed))
        spread[self.columns] = values[: len(self.columns)] * self._unit
        spread[self._multiples.column] = self._multiples.amount * spread[self._multiples.of]
        return spread


def unscaled(model: Model, goal: Expression, caps: Sequence[Cap]) -> Program:
    """With every column and row in its place and in the model's units, and without the goal's constant."""
    matrix, row_lower, row_upper = flattened(model, caps)
    return Program(
        goal.padded(model.width),
        model.lower,
        model.upper,
        model.integer,
        csc_array((matrix.value, (matrix.row, matrix.column)), shape=(len(row_lower), model.width)),
        row_lower,
        row_upper,
        model.implied_upper,
    )


def model_of(program: Program, labels: Labels) -> Model:
    """A program as a model without gates or metrics."""
    entries, none = program.matrix.tocsr().tocoo(), Entries.joined([])
    return Model(
        lower=program.lower,
        upper=program.upper,
        integer=program.integer,
        unit=np.ones(len(program.lower)),
        labels=labels,
        matrix=Entries(entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data),
        row_lower=program.row_lower,
        row_upper=program.row_upper,
        row_kinds=np.zeros(len(program.row_lower), np.int64),
        gates=Gates(*none, none.value, none.value),
        metrics={},
        bounds=[],
        implied_lower=program.lower,
        implied_upper=program.implied_upper,
    )


def flattened(model: Model, caps: Sequence[Cap]) -> tuple[Entries, Floats, Floats]:
    """The matrix and row bounds, with the gates and the caps as ordinary rows."""
    gates = model.gates
    is_link = np.isfinite(gates.needed) & (model.lower[gates.switch] < model.upper[gates.switch])
    links = Entries(gates.row, gates.switch, -gates.needed).where(is_link & (gates.needed > 0))
    unlinked = replace(model, gates=gates._replace(capacity=np.where(is_link, 0, gates.capacity)))
    parts = [model.matrix, links]
    for row, cap in enumerate(caps, model.height):
        used = np.flatnonzero(cap.expression.coefficients)
        parts.append(Entries(np.full(len(used), row), used, cap.expression.coefficients[used]))
    return (
        Entries.joined(parts),
        np.append(model.row_lower, [-np.inf] * len(caps)),
        np.append(opened_rows(unlinked, model.upper), [cap.most - cap.expression.constant for cap in caps]),
    )


def _without_shut_columns(model: Model, row_upper: Floats) -> Floats:
    """Upper bounds with an exact zero for all that stands behind a shut gate."""
    gates, matrix = model.gates, model.matrix
    shut = np.zeros(model.height, bool)
    shut[gates.row] = row_upper[gates.row] == 0
    shut[gates.row[model.upper[gates.switch] > 0]] = False
    if not shut.any():
        return model.upper
    shut[matrix.row[(matrix.value < 0) | (model.lower[matrix.column] < 0)]] = False
    upper = model.upper.copy()
    upper[matrix.column[shut[matrix.row]]] = 0
    return upper


def _row_units(row: np.ndarray, sizes: Floats, largest: Floats, column_units: Floats) -> Floats:
    """A row is measured in the unit of its continuous columns, where its coefficients allow."""
    smallest, largest, natural = np.full(len(largest), np.inf), largest.astype(float), np.zeros(len(largest))
    np.maximum.at(natural, row, column_units)
    np.minimum.at(smallest, row, sizes)
    np.maximum.at(largest, row, sizes)
    units: Floats = comfortable_unit(smallest, largest, np.where(natural > 0, natural, 1))
    return units
