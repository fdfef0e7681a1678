"""Guessed bounds on what a set-up carries.

The true bound may be a million times a lot, which leaves a relaxation blind to set-ups. These can cut off
plans, so they are for heuristics alone.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array

from engine.model.labels import Role
from engine.model.model import Model
from engine.model.scaling import ScaledModel
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Bools, Floats

_PERIODS_PER_LOT = 4


class LotBounds:
    def __init__(self, model: Model, scaled: ScaledModel, values: Floats) -> None:
        """From values that are near a plan."""
        labels, gates = model.labels, model.gates
        gates = gates.where((labels.role[gates.switch] == Role.SETUP) & model.choices[gates.switch])
        gates = gates.where((scaled.row_of[gates.row] >= 0) & np.isfinite(gates.needed))
        self._rows, self._columns = scaled.row_of[gates.row], np.searchsorted(scaled.columns, gates.switch)
        self._needed, self._unit = gates.needed, scaled.row_unit[self._rows]

        point = np.abs(scaled.point(values))
        # Set-ups of no product are those of lanes, and go by the site that receives.
        owner = np.where(labels.product >= 0, labels.product, labels.product.max() + 2 + labels.site)
        own, count = owner[gates.switch], owner.max() + 1
        load, is_on = model.matrix.times(point, model.height)[gates.row], point[gates.switch]
        total = np.bincount(own, load, count)
        most_held, least_lot, largest = np.zeros((3, count))
        np.maximum.at(most_held, owner, point)
        np.maximum.at(largest, own, load)
        sizes = model.matrix.where(np.isin(labels.role, (Role.SETUP, Role.BATCH))[model.matrix.column])
        np.maximum.at(least_lot, owner[sizes.column], 2 * np.abs(sizes.value))

        ample = 1.5 * total + np.maximum(most_held, least_lot)
        is_unused = ample <= 1e-6 * ample.max()
        self._ample = np.where(is_unused, ample.max(), ample)[own] + 1
        """More than is made of the product over the whole horizon."""
        # Where a cut holds a set-up above its share of the bound, the two tell the size of a lot.
        is_told = load < 0.5 * is_on * np.minimum(gates.needed, self._ample)
        told = np.bincount(own, load * is_told, count) / np.bincount(own, is_on * is_told, count).clip(1)
        by_periods = (
            _PERIODS_PER_LOT * total / (labels.period.max() + 1).clip(1) / (labels.scenario.max() + 1).clip(1)
        )
        usual = np.maximum.reduce([2 * told, by_periods, 2 * largest, least_lot, 0.05 * ample])
        self._usual = np.where(is_unused[own], self._ample, np.minimum(usual[own] + 1, self._ample))

    def ample(self, program: Program) -> Program:
        """`program` may have more rows and columns than the scaled one."""
        return self._bounded(program, self._ample)

    def usual(self, program: Program, is_set_up: Bools) -> Program:
        """About one large lot, so that a set-up shows what it carries. Ample where it is held at 1."""
        return self._bounded(program, np.where(is_set_up[self._columns], self._ample, self._usual))

    def _bounded(self, program: Program, most: Floats) -> Program:
        if not (change := (self._needed - most).clip(0) / self._unit).any():
            return program
        return replace(
            program,
            matrix=program.matrix + csc_array((change, (self._rows, self._columns)), program.matrix.shape),
        )
