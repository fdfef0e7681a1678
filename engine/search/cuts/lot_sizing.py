"""Cuts for production plans, on echelon stock (Pochet and Wolsey, 2006): (l, S) and rounding inequalities.

Up to a period l, either an output counts, or its set-up times all that is required from its start until l.
Together with the deficits just before those set-ups, and at l, they must make up the requirement at l.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, hstack, vstack

from engine.model.labels import Labels
from engine.model.model import Entries, Model
from engine.model.scaling import ScaledModel
from engine.solvers.interface import Program
from schemas.columns.fuzzy import Bools, Floats, Ints

_VAST = 1e30
_LONGEST_WINDOW = 5


class LotSizing:
    """Its program has the columns of the scaled one, and then the deficits. Each cut is at most zero."""

    def __init__(self, model: Model, scaled: ScaledModel, base: Program) -> None:
        assert model.lots
        self.lots, self._scaled, self._width = model.lots, scaled, len(scaled.program.lower)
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

        nothing = np.zeros(count)
        defining = hstack([-self._own[:, : self._width], eye_array(count) - self._inherited])
        most = self._with_deficits(np.append(base.implied_upper.clip(max=_VAST), nothing))[self._width :]
        self.program = Program(
            np.append(base.objective, nothing),
            np.append(base.lower, nothing),
            np.append(base.upper, nothing + np.inf),
            np.append(base.integer, nothing > 0),
            vstack([hstack([base.matrix, csc_array((len(base.row_lower), count))]), defining], "csc"),
            np.append(base.row_lower, nothing),
            np.append(base.row_upper, nothing),
            np.append(base.implied_upper, np.where(most < _VAST / 1e9, most, np.inf)),
        )
        line, period = np.divmod(np.arange(count) % self.lots.required.size, self.lots.required.shape[1])
        kind = np.iinfo(np.int16).max + (np.arange(count) >= self.lots.required.size)
        self.labels: Labels = self.lots.labels.at(line)._replace(period=period, kind=kind)
        """Of the deficits."""

    def gathered(self, point: Floats) -> Floats:
        """A point of the model, as values of these columns."""
        return self._with_deficits(np.append(self._scaled.gathered(point), np.zeros(self._own.shape[0])))

    def _with_deficits(self, values: Floats) -> Floats:
        passed_on = self._own @ values
        while passed_on.any():
            values[self._width :] += passed_on
            passed_on = self._inherited @ passed_on
        return values

    def first_cuts(self) -> csr_array:
        return vstack([*self._windows(), self._roundings()], "csr")

    def _windows(self) -> list[csr_array]:
        """The (l, S) inequalities in which all outputs of the last few periods count by their set-ups.

        Separated one round at a time, they would take as many rounds as there are periods.
        """
        outputs, required, before = self.lots.outputs, self.lots.required, self._before
        periods, by_setup = (
            np.arange(required.shape[1]),
            np.broadcast_to((outputs.setup >= 0)[:, None], self._needed.shape),
        )
        is_wanted = np.isin(np.arange(len(required)), outputs.product[outputs.setup >= 0])
        is_cut, added = is_wanted[:, None] & (required > before), []
        for length in range(min(_LONGEST_WINDOW, len(periods))):
            is_inside = (periods[:, None] <= periods) & (periods[:, None] >= periods - length)
            is_chosen = np.broadcast_to(is_inside, (len(required), *is_inside.shape))
            added.append(self._cuts(is_cut & (periods >= length), is_chosen, by_setup))
        return added

    def _roundings(self) -> csr_array:
        """Mixed-integer rounding of the requirement, for each product that comes only in batches.

        With b the batch and r the rest of the requirement: deficits >= r × (batches needed − outputs / b).
        """
        outputs, required = self.lots.outputs, self.lots.required
        batch = np.full(len(required), np.inf)
        np.minimum.at(batch, outputs.product, outputs.step)
        batch[(batch == 0) | np.isinf(batch)] = np.nan
        batch[outputs.product[outputs.step % batch[outputs.product] != 0]] = np.nan
        share = required / batch[:, None] % 1
        is_cut = (required > 0) & (share > 0.05) & (share < 0.95) & (batch > 1)[:, None]
        limit = share * batch[:, None] * np.ceil(required / batch[:, None])
        nothing = np.zeros((len(required), *required.shape[1:] * 2), bool)
        return self._cuts(is_cut, nothing, np.zeros(self._needed.shape, bool), share, limit)

    def broken_by(self, values: Floats, fraction: float) -> csr_array:
        """For each product and l, the most violated (l, S) inequality, if by that much of a period's need."""
        outputs, required = self.lots.outputs, self.lots.required
        periods, point = required.shape[1], self._to_model @ values
        passing, lasting = self._unit * values[self._width :].reshape(2, -1, periods)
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
        return self._cuts(violation > fraction * np.abs(required[:, -1:]) / periods, gain > 0, saved > 0)

    @cached_property
    def _before(self) -> Floats:
        return _a_period_earlier(self.lots.required.clip(0))

    @cached_property
    def _needed(self) -> Floats:
        """For each output, what is required from its start until each l."""
        product, start = self.lots.outputs[:2]
        return (self.lots.required[product] - self._before[product, start][:, None]).clip(0)

    def _cuts(
        self,
        is_cut: Bools,
        is_chosen: Bools,
        by_setup: Bools,
        share: Floats | None = None,
        limit: Floats | None = None,
    ) -> csr_array:
        """Rows that are at most zero, for each product and l that `is_cut`.

        An output counts by its set-up where `is_chosen[product, start, l]` and `by_setup[output, l]`. The
        others count in full against the requirement, or with their `share` against the `limit`.
        """
        outputs, required = self.lots.outputs, self.lots.required
        cuts, row_of = np.flatnonzero(is_cut), np.cumsum(is_cut).reshape(is_cut.shape) - 1
        at, last = np.nonzero(
            (outputs.start[:, None] <= np.arange(required.shape[1])) & is_cut[outputs.product]
        )
        rate = outputs.rate[at] * (1 if share is None else share[outputs.product[at], last])
        is_setup = is_chosen[outputs.product[at], outputs.start[at], last] & by_setup[at, last]
        terms = Entries(
            row_of[outputs.product[at], last],
            np.where(is_setup, outputs.setup[at], outputs.column[at]),
            np.where(is_setup, self._needed[at, last], rate),
        )
        product, start, last = np.nonzero(is_chosen & (self._before > 0)[:, :, None] & is_cut[:, None])
        own = np.arange(len(cuts))
        rows = np.concatenate([row_of[product, last], own, own])
        deficits = self._width + np.concatenate(
            [product * required.shape[1] + start - 1, cuts, cuts + required.size]
        )
        least = (
            (required if limit is None else limit).flat[cuts]
            * (1 - 1e-11)
            / self.program.lower[self._width - 1]
        )
        others = [
            Entries(rows, deficits, rows * 0 - self._unit),
            Entries(own, own * 0 + self._width - 1, least),
        ]
        added = _matrix(Entries.joined(others), len(cuts), len(self.program.lower))
        return (added - _matrix(terms, len(cuts), self._to_model.shape[0]) @ self._to_model) / self._unit


def _a_period_earlier(by_product: Floats) -> Floats:
    return np.pad(by_product, [(0, 0), (1, 0)])[:, :-1]


def _matrix(entries: Entries, height: int, width: int) -> csr_array:
    return csr_array((entries.value, (entries.row, entries.column)), (height, width))


def _sums(group: Ints, count: int) -> csr_array:
    return _matrix(Entries(group, np.arange(len(group)), np.ones(len(group))), count, len(group))
