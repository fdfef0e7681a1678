"""One scenario's model, as a part of the model of them all."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from engine.model.builder import Builder, Purpose
from engine.model.labels import NONE
from engine.model.model import Bounds, Expression, Multiples
from engine.problems.network.formulation import NetworkFormulation
from schemas.columns.fuzzy import Ints
from schemas.problems.network.hedged import Future, in_request


class Part:
    def __init__(
        self, number: int, future: Future, purpose: Purpose, joint: Builder, shared: dict[Hashable, int]
    ) -> None:
        """Adds it to `joint`. `shared` has the columns that the parts have in common, by their keys."""
        self._number, self.future = number, future
        self.formulation = NetworkFormulation(future.network, purpose)
        self.model = model = self.formulation.model
        levels = {in_request(where, future.places): column for where, column in model.levels.items()}
        own: dict[Hashable, int] = {**self.formulation.design_columns(), **levels}  # type: ignore[dict-item]
        self.design = np.array(list(own.values()), np.int64)
        """Its own numbers for those columns."""
        self.columns = np.full(model.width, -1)
        self.columns[self.design] = [shared.get(key, -1) for key in own]
        self._add_columns(joint)
        shared |= dict(zip(own, self.columns[self.design].tolist(), strict=True))
        joint.levels |= {where: shared[where] for where in levels}

        self._first_row = joint.height
        for rows in _runs(model.row_kinds):
            joint.rows(len(rows), model.row_lower[rows], model.row_upper[rows])
        matrix, gates = model.matrix, model.gates
        joint.put(self._first_row + matrix.row, self.columns[matrix.column], matrix.value)
        joint.gate(self._first_row + gates.row, self.columns[gates.switch], gates.capacity)

    def _add_columns(self, joint: Builder) -> None:
        model, new = self.model, np.flatnonzero(self.columns < 0)
        labels = model.labels._replace(scenario=np.full(model.width, self._number))
        labels.scenario[self.design] = NONE
        for own in (new[run] for run in _runs(model.labels.kind[new])):
            limits = model.lower[own], model.upper[own], model.integer[own], model.unit[own]
            self.columns[own] = joint.columns(len(own), *limits, labels.at(own))

    def terms(self, expression: Expression) -> tuple[Ints, np.ndarray]:
        """Its columns in the joint model, and their coefficients."""
        used = np.flatnonzero(expression.coefficients)
        return self.columns[used], expression.coefficients[used]

    @property
    def multiples(self) -> Multiples:
        own = self.model.multiples
        return Multiples(self.columns[own.column], self.columns[own.of], own.amount)

    def bounds(self) -> list[Bounds]:
        def moved(own: Bounds) -> Bounds:
            shares = own.share_of
            return replace(
                own,
                root=f"/{self._number}",
                rows=self._first_row + own.rows,
                times=None if own.times is None else self.columns[own.times],
                slack=None if own.slack is None else self.columns[own.slack],
                cost=None if own.cost is None else own.cost * self.future.probability,
                share_of=shares and shares._replace(column=self.columns[shares.column]),
            )

        return [moved(own) for own in self.model.bounds]


def part_number(where: str) -> tuple[int | None, str]:
    """A pointer of the joint model's bounds, as that of a part and the pointer within it."""
    found = re.match(r"/(\d+)(/.*)", where)
    return (int(found[1]), found[2]) if found else (None, where)


def _runs(kinds: Ints) -> list[Ints]:
    return np.split(np.arange(len(kinds)), 1 + np.flatnonzero(np.diff(kinds)))
