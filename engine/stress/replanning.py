"""The linear program that delivers the most under a plan's choices. Each sample starts from the last."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from engine.model.model import Entries
from engine.solvers import highs
from engine.solvers.interface import Program, Status, UnsolvedError
from engine.stress.draws import DrawnSums, Draws
from engine.stress.held_plan import HeldPlan
from engine.stress.limits import Limits
from schemas.columns.fuzzy import Floats, Ints

# In the model's unit of goods. With that much room, a limit that is only just met gets no price.
_HAIR = 1e-6
_ROUNDING = 1e-12
_LEAST_PRICE = 1e-9


class Sample(NamedTuple):
    owed: Floats
    most: Floats
    loads: Floats


class Replanning:
    """Its rows are the limits, the demands and the balances, in that order."""

    def __init__(self, plan: HeldPlan, limits: list[Limits], draws: Draws) -> None:
        self.limits, self._unit = limits, plan.build.unit
        self.starts = np.cumsum([0, *(len(own.source) for own in limits)])
        """Each one's first row, and then their number."""
        self._due, self._waived = plan.build.activities["due"], plan.audit.leeway("demands")
        self._column_of = np.where(plan.is_free, np.cumsum(plan.is_free) - 1, -1)
        self._add_limits(draws)
        count, demands = int(self.starts[-1]), len(self._due.row)
        self._demand_rows = count + np.arange(demands)

        deliveries, due_of = plan.build.activities["deliveries"], plan.build.due_of
        nodes, node_of = np.unique(np.append(plan.entering.node, plan.leaving.node), return_inverse=True)
        balances = Entries(
            count + demands + node_of,
            np.append(plan.entering.column, plan.leaving.column),
            np.append(-plan.entering.amount, plan.leaving.amount),
        )
        delivered = Entries(count + due_of, deliveries.column, np.ones(len(due_of)))
        entries = Entries.joined([self._load._replace(value=self._loads.constant), delivered, balances])
        entries = entries.where(plan.is_free[entries.column])
        width, height = int(plan.is_free.sum()), count + demands + len(nodes)
        short = Entries(self._demand_rows, width + np.arange(demands), np.ones(demands))
        row, column, value = Entries.joined([entries._replace(column=self._column_of[entries.column]), short])
        # With a column to spare, as a solver takes no empty program.
        none, endless = np.zeros(width + demands + 1), np.full(width + demands + 1, np.inf)
        objective = np.concatenate([np.zeros(width), np.ones(demands), [0]])
        matrix = csc_array((value, (row, column)), (height + 1, len(none)))
        upper = np.append(self._with_room(self._most.constant), np.zeros(height + 1 - count))
        self._program = Program(objective, none, endless, none > 0, matrix, upper - np.inf, upper, endless)
        self._start_cold()

    def _start_cold(self) -> None:
        # Where one site may leave goods over for thousands of customers, presolve takes minutes.
        self._warm = highs.Warm(self._program, presolves=False)

    def _add_limits(self, draws: Draws) -> None:
        loads = [
            own.load._replace(row=own.load.row + at)
            for own, at in zip(self.limits, self.starts, strict=False)
        ]
        load, width = Entries.joined(loads), len(self._column_of)
        # A process may take one machine twice.
        places, place = np.unique(load.row * width + load.column, return_inverse=True)
        self._load = Entries(places // width, places % width, np.zeros(len(places)))
        self._most, self._loads = DrawnSums(draws, self.starts[-1]), DrawnSums(draws, len(places))
        np.add.at(self._loads.constant, place, load.value)
        for own, start in zip(self.limits, self.starts, strict=False):
            self._most.constant[start : start + len(own.source)] += own.constant
            for term in own.drawn:
                self._most.add(start + term[0], *term[1:])
            for term in own.drawn_load:
                self._loads.add(place[term[0]], *term[1:])
            place = place[len(own.load.row) :]
        self._moving_rows, moving = self._most.varying, self._loads.varying
        self._moving_loads = moving[self._column_of[self._load.column[moving]] >= 0]

    def _with_room(self, most: Floats) -> Floats:
        return np.where(most > 0, most / self._unit * (1 + _ROUNDING) + _HAIR, 0)

    @property
    def size(self) -> int:
        """The numbers that a sample takes to work out."""
        return int(self.starts[-1]) + len(self._load.row) + len(self._due.row)

    def samples(self, numbers: Ints, demands: Floats) -> list[Sample]:
        owed = np.maximum(demands - self._waived, 0)[:, self._due.row] / self._unit
        most = self._with_room(self._most.at(numbers)[:, self._moving_rows])
        loads = self._loads.at(numbers)[:, self._moving_loads] if len(self._moving_loads) else most[:, :0]
        return list(map(Sample, owed, most, loads))

    def solve(self, sample: Sample, seconds_left: Callable[[], float]) -> tuple[float, Ints]:
        """The share of the demand that is met, and the rows of the limits that hold it back."""
        total = float(sample.owed.sum())
        if not total:
            return 1.0, self.starts[:0]
        if self._solved(sample, seconds_left()) is not Status.OPTIMAL:
            self._start_cold()
            if not seconds_left() or self._solved(sample, seconds_left()) is not Status.OPTIMAL:
                raise UnsolvedError
        short = self._warm.objective()
        if short <= _HAIR * min(total, 1) + _ROUNDING * total:
            return 1.0, self.starts[:0]
        return max(0.0, 1 - short / total), np.flatnonzero(
            self._warm.duals()[: self.starts[-1]] < -_LEAST_PRICE
        )

    def _solved(self, sample: Sample, seconds: float) -> Status:
        warm, load, moving = self._warm, self._load, self._moving_loads
        warm.set_row_bounds(self._demand_rows, sample.owed, sample.owed)
        warm.set_row_bounds(self._moving_rows, sample.most - np.inf, sample.most)
        warm.set_entries(load.row[moving], self._column_of[load.column[moving]], sample.loads)
        return warm.solve(seconds)
