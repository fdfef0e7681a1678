"""A production plan's relaxation, with (l, S) inequalities on echelon stock (Pochet and Wolsey, 2006).

Up to a period l, either an output counts, or its set-up times all that is required from its start until l.
Together with the deficits just before those set-ups, and at l, they must make up the requirement at l.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, hstack, vstack

from engine.model.model import Entries, Model
from engine.model.scaling import ScaledModel
from engine.search.safe_bound import safe_bound, usable_duals
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Bools, Floats, Ints

_LEAST_VIOLATION = 1e-3
_VAST = 1e30
_LONGEST_WINDOW = 5


class LotRelaxation:
    """Its columns are those of the scaled program, and then the deficits."""

    def __init__(self, model: Model, scaled: ScaledModel) -> None:
        assert model.lots
        self.lots, self.scaled, self._width = model.lots, scaled, len(scaled.program.lower)
        self._unit, count = float(model.unit.max()), 2 * self.lots.required.size
        # From these columns to the model's. What is fixed there rides on the scaled program's last.
        fixed = scaled.point(np.zeros(self._width))[:, None] / scaled.program.lower[-1]
        moving = csr_array(
            (model.unit[scaled.columns], (scaled.columns, np.arange(self._width - 1))),
            (model.width, self._width - 1),
        )
        self._to_model = hstack([moving, csr_array(fixed), csr_array((model.width, count))], "csr")
        self._own = _matrix(self.lots.deficits, count, model.width) @ self._to_model / self._unit
        self._inherited = _matrix(self.lots.inherited, count, count)

        base, nothing = scaled.program, np.zeros(count)
        defining = hstack([self._own[:, : self._width], self._inherited - eye_array(count)])
        self.program = Program(
            np.append(base.objective, nothing),
            np.append(base.lower, nothing),
            np.append(base.upper, nothing + np.inf),
            np.append(base.integer, nothing > 0),
            vstack([hstack([base.matrix, csc_array((len(base.row_lower), count))]), defining], "csc"),
            np.append(base.row_lower, nothing),
            np.append(base.row_upper, nothing),
            np.append(base.implied_upper, nothing + np.inf),
        )
        product, period = np.divmod(np.arange(count) % self.lots.required.size, self.lots.required.shape[1])
        self.product: Ints = np.append(scaled.labels.product, product)
        self.period: Ints = np.append(scaled.labels.period, period)
        self.is_setup = np.append(np.isin(scaled.columns, self.lots.setups), np.zeros(count + 1, bool))
        is_whole, is_first = self.program.integer, self.is_setup | (self.period < 0)
        self.first_choices = np.flatnonzero(is_whole & is_first)
        """The design and the set-ups."""
        self.later_choices = later = np.flatnonzero(is_whole & ~is_first)
        self.vehicles = later[np.isin(scaled.columns[later], self.lots.vehicles)]
        self._first_cut = len(self.program.row_lower)
        most = self._with_deficits(np.append(base.implied_upper.clip(max=_VAST), nothing))
        most[: self._width] = base.implied_upper
        self.program = replace(self.program, implied_upper=np.where(most < _VAST / 1e9, most, np.inf))
        self.values, self.duals = np.zeros(0), np.zeros(0)
        """Of the last solve."""

    @cached_property
    def end_products(self) -> Ints:
        return np.setdiff1d(np.arange(len(self.lots.required)), self.lots.ingredients.column)

    def gathered(self, point: Floats) -> Floats:
        """A point of the model, as values of these columns."""
        return self._with_deficits(np.append(self.scaled.gathered(point), np.zeros(self._own.shape[0])))

    def _with_deficits(self, values: Floats) -> Floats:
        passed_on = self._own @ values
        while passed_on.any():
            values[self._width :] += passed_on
            passed_on = self._inherited @ passed_on
        return values

    def take(self, values: Floats, duals: Floats) -> None:
        """From a solve of this program, or of the scaled one."""
        self.values = values if len(values) > self._width else self.gathered(self.scaled.point(values))
        self.duals = np.pad(duals, (0, len(self.program.row_lower) - len(duals)))

    def bound(self) -> float:
        program = self.program
        duals = usable_duals(program, np.where(np.abs(self.duals) > 1e-11, self.duals, 0))
        reduced = program.objective - program.matrix.T @ duals
        return self.scaled.goal_unit * safe_bound(program, duals, reduced, program.lower, program.upper)

    def drop_idle_cuts(self) -> None:
        program = self.program
        kept = np.flatnonzero((self.duals != 0) | (np.arange(len(self.duals)) < self._first_cut))
        rows = {name: getattr(program, name)[kept] for name in ("matrix", "row_lower", "row_upper")}
        self.program, self.duals = replace(program, **rows), self.duals[kept]

    def add_windows(self, products: Ints) -> csr_array:
        """Those where all outputs count by their set-ups for the last few periods. Found one round at a time,
        they would take as many rounds as there are periods."""
        outputs, required, before = self.lots.outputs, self.lots.required, self._before
        periods, by_setup = (
            np.arange(required.shape[1]),
            np.broadcast_to((outputs.setup >= 0)[:, None], self._needed.shape),
        )
        is_wanted = np.isin(
            np.arange(len(required)), np.intersect1d(products, outputs.product[outputs.setup >= 0])
        )
        is_cut, added = is_wanted[:, None] & (required > before), []
        for length in range(min(_LONGEST_WINDOW, len(periods))):
            is_inside = (periods[:, None] <= periods) & (periods[:, None] >= periods - length)
            is_chosen = np.broadcast_to(is_inside, (len(required), *is_inside.shape))
            added.append(self._cuts(is_cut & (periods >= length), is_chosen, by_setup))
        return self._with_rows(vstack(added, "csr"))

    def add_cuts(self, products: Ints) -> csr_array:
        """The most violated for each product and period l."""
        outputs, required = self.lots.outputs, self.lots.required
        periods, point = required.shape[1], self._to_model @ self.values
        passing, lasting = self._unit * self.values[self._width :].reshape(2, -1, periods)
        made = (outputs.rate * point[outputs.column])[:, None] * (
            outputs.start[:, None] <= np.arange(periods)
        )
        saved = (made - self._needed * point[outputs.setup][:, None]).clip(0) * (outputs.setup >= 0)[:, None]
        gain = _sums(outputs.product * periods + outputs.start, required.size) @ saved
        gain = (
            gain.reshape(-1, periods, periods) - (_a_period_earlier(passing) * (self._before > 0))[:, :, None]
        )
        total = _sums(outputs.product, len(required)) @ made + passing + lasting
        violation = (required - total + gain.clip(0).sum(axis=1)) * (required > 0)
        is_cut = np.zeros(required.shape, bool)
        is_cut[products] = (violation > _LEAST_VIOLATION * np.abs(required) / periods)[products]
        return self._with_rows(self._cuts(is_cut, gain > 0, saved > 0))

    @cached_property
    def _before(self) -> Floats:
        return _a_period_earlier(self.lots.required.clip(0))

    @cached_property
    def _needed(self) -> Floats:
        """For each output, what is required from its start until each l."""
        product, start = self.lots.outputs[:2]
        return (self.lots.required[product] - self._before[product, start][:, None]).clip(0)

    def _cuts(self, is_cut: Bools, is_chosen: Bools, by_setup: Bools) -> csr_array:
        """Rows that are at most zero, for each product and l that `is_cut`.

        An output counts by its set-up where `is_chosen[product, start, l]` and `by_setup[output, l]`.
        """
        outputs, required = self.lots.outputs, self.lots.required
        cuts, row_of = np.flatnonzero(is_cut), np.cumsum(is_cut).reshape(is_cut.shape) - 1
        at, last = np.nonzero(
            (outputs.start[:, None] <= np.arange(required.shape[1])) & is_cut[outputs.product]
        )
        is_setup = is_chosen[outputs.product[at], outputs.start[at], last] & by_setup[at, last]
        terms = Entries(
            row_of[outputs.product[at], last],
            np.where(is_setup, outputs.setup[at], outputs.column[at]),
            np.where(is_setup, self._needed[at, last], outputs.rate[at]),
        )
        product, start, last = np.nonzero(is_chosen & (self._before > 0)[:, :, None] & is_cut[:, None])
        own = np.arange(len(cuts))
        rows = np.concatenate([row_of[product, last], own, own])
        deficits = self._width + np.concatenate(
            [product * required.shape[1] + start - 1, cuts, cuts + required.size]
        )
        limit = required.flat[cuts] * (1 - 1e-11) / self.program.lower[self._width - 1]
        others = [
            Entries(rows, deficits, rows * 0 - self._unit),
            Entries(own, own * 0 + self._width - 1, limit),
        ]
        added = _matrix(Entries.joined(others), len(cuts), len(self.values))
        return (added - _matrix(terms, len(cuts), self._to_model.shape[0]) @ self._to_model) / self._unit

    def _with_rows(self, rows: csr_array) -> csr_array:
        program, nothing = self.program, np.zeros(rows.shape[0])
        self.program = replace(
            program,
            matrix=vstack([program.matrix, rows.tocsc()], "csc"),
            row_lower=np.append(program.row_lower, nothing - np.inf),
            row_upper=np.append(program.row_upper, nothing),
        )
        self.duals = np.append(self.duals, nothing)
        return rows


def _a_period_earlier(by_product: Floats) -> Floats:
    return np.pad(by_product, [(0, 0), (1, 0)])[:, :-1]


def _matrix(entries: Entries, height: int, width: int) -> csr_array:
    return csr_array((entries.value, (entries.row, entries.column)), (height, width))


def _sums(group: Ints, count: int) -> csr_array:
    return _matrix(Entries(group, np.arange(len(group)), np.ones(len(group))), count, len(group))
