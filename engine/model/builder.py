"""Assembles a crisp model from whole arrays of columns, rows and coefficients."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from engine.model.labels import Labels
from engine.model.model import Bounds, Entries, Expression, Gates, Model
from engine.model.propagation import implied_bounds
from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.request.request import Request, Run

# Past this ratio of a link to the smallest amount that matters, CBC calls feasible networks infeasible.
WIDEST_LINK = 1e7


@dataclass(frozen=True)
class Purpose:
    """What a model is built for. The bounds on its on/off decisions are valid for that alone."""

    request: Request
    run: Run
    minimized: tuple[tuple[str, int], ...]
    """The metrics, each with its sign, that may be minimized or capped, beside the request's limits."""
    elastic: bool = False
    """Each of the request's bounds gets a column that loosens it."""
    charges_unused: bool = False
    """A fixed charge may count without a flow."""

    @property
    def watched(self) -> list[tuple[str, int]]:
        limits = self.request.limits
        return [
            *self.minimized,
            *((limit.metric, 1) for limit in limits if limit.max is not None),
            *((limit.metric, -1) for limit in limits if limit.min is not None),
        ]


def _spread(value: Any, count: int, dtype: type = float) -> Any:
    return np.broadcast_to(np.asarray(value, dtype), count)


class Builder:
    def __init__(self, purpose: Purpose) -> None:
        self.purpose = purpose
        self.width = 0
        self.height = 0
        self.levels: dict[str, int] = {}
        self._columns: list[tuple[Floats, Floats, Bools, Floats]] = []
        self._labels: list[Labels] = []
        self._rows: list[tuple[Floats, Floats]] = []
        self._entries: list[Entries] = []
        self._gates: list[Entries] = []
        self._bounds: list[Bounds] = []
        metrics = purpose.request.problem.metrics
        self._charges: dict[str, list[tuple[Ints, Floats]]] = {metric: [] for metric in metrics}
        self._constants = dict.fromkeys(metrics, 0.0)
        self.differences: dict[str, tuple[str, str]] = {}
        """Metrics that are one other metric less another."""
        self.columns(0)
        self.rows(0)

    def columns(
        self,
        count: int,
        lower: Any = 0,
        upper: Any = np.inf,
        whole: Any = False,
        unit: Any = 1,
        of: Labels | None = None,
    ) -> Ints:
        self._labels.append((of or Labels())._replace(kind=len(self._labels)).spread(count))
        integer = _spread(whole, count, bool)
        self._columns.append(
            (_spread(lower, count), _spread(upper, count), integer, np.where(integer, 1.0, unit))
        )
        self.width += count
        return np.arange(self.width - count, self.width)

    def rows(self, count: int, lower: Any = -np.inf, upper: Any = np.inf) -> Ints:
        self._rows.append((_spread(lower, count), _spread(upper, count)))
        self.height += count
        return np.arange(self.height - count, self.height)

    def put(self, rows: Any, columns: Any, values: Any = 1) -> None:
        # Half the memory, and what scipy would turn them into.
        self._entries.append(_entries(rows, columns, values, np.int32))

    def gate(self, rows: Any, switches: Any, capacity: Any = np.inf) -> None:
        self._gates.append(_entries(rows, switches, capacity, np.int64))

    def charge(self, metric: str, columns: Ints, values: Any) -> None:
        self._charges[metric].append((columns, _spread(values, len(columns))))

    def add_constant(self, metric: str, value: float) -> None:
        self._constants[metric] += value

    def level_columns(self, table: str) -> Ints:
        """For each of a table's rows, the column that holds its tolerance's level, or -1."""
        problem, run = self.purpose.request.problem, self.purpose.run
        rows = problem[table]
        flexible = np.flatnonzero(rows.has("tolerance"))
        levels = [run.level_of(problem.id("row", rows["id"][row])) for row in flexible]
        columns = np.full(len(rows), -1)
        columns[flexible] = self.columns(len(flexible), levels, levels)
        self.levels |= {rows.pointer(row): int(columns[row]) for row in flexible}
        return columns

    def bound(self, bounds: Bounds, unit: float = 1) -> None:
        """Notes where rows' bounds come from. In an elastic model, lets them give way."""
        if not len(bounds.source):
            return
        lines = bounds.rows.reshape(len(bounds.source), -1)
        bounds = replace(bounds, rows=lines)
        if self.purpose.elastic and bounds.relaxable:
            # A site's options share their rows, and so their slack.
            _, first, which = np.unique(lines[:, 0], return_index=True, return_inverse=True)
            slack = self.columns(len(first), whole=_spread(bounds.whole, len(lines), bool)[first], unit=unit)
            self.put(lines[first], slack[:, None], -1 if bounds.direction == "raise" else 1)
            if bounds.cost is not None:
                self.charge("cost", slack, bounds.cost[first])
            bounds = replace(bounds, slack=slack[which])
        self._bounds.append(bounds)

    def metric(self, name: str) -> Expression:
        if name in self.differences:
            first, second = map(self.metric, self.differences[name])
            return (first + second * -1).named(name)
        coefficients = np.zeros(self.width)
        for columns, values in self._charges[name]:
            np.add.at(coefficients, columns, values)
        return Expression(coefficients, self._constants[name], name)

    def rewarded(self) -> Bools:
        """The columns whose growth helps some objective or limit."""
        found = np.zeros(self.width, bool)
        for metric, sign in self.purpose.watched:
            found |= sign * self.metric(metric).coefficients < 0
        return found

    def finish(self) -> Model:
        """The model under the request's limits, with each gate's link still its capacity. Call it once."""
        self._limits()
        lower, upper, integer, unit = map(np.concatenate, zip(*self._columns, strict=True))
        row_lower, row_upper = map(np.concatenate, zip(*self._rows, strict=True))
        row_kinds = np.repeat(np.arange(len(self._rows)), [len(least) for least, _ in self._rows])
        labels, gates = Labels.joined(self._labels), Entries.joined(self._gates)
        self._columns, self._rows, self._labels, self._gates = [], [], [], []
        model = Model(
            lower=lower,
            upper=upper,
            integer=integer,
            unit=unit,
            labels=labels,
            matrix=self._matrix(),
            row_lower=row_lower,
            row_upper=row_upper,
            row_kinds=row_kinds,
            gates=Gates(*gates, needed=gates.value, link=gates.value),
            metrics={name: self.metric(name) for name in self._charges},
            bounds=self._bounds,
            implied_lower=lower,
            implied_upper=upper,
            levels=self.levels,
        )
        implied_lower, implied_upper = implied_bounds(model, lower, upper)
        return replace(model, implied_lower=implied_lower, implied_upper=implied_upper)

    def _matrix(self) -> Entries:
        """In order of rows. Each form is let go once the next is made, as a large model's take gigabytes."""
        none = np.zeros(0, np.int32)
        row, column, value = map(np.concatenate, zip((none, none, np.zeros(0)), *self._entries, strict=True))
        self._entries.clear()
        summed = coo_array((value, (row, column)), (self.height, self.width)).tocsr()
        del row, column, value
        summed.eliminate_zeros()
        rows = np.repeat(np.arange(self.height), np.diff(summed.indptr))
        return Entries(rows, summed.indices.astype(np.int64), summed.data)

    def _limits(self) -> None:
        for index, limit in enumerate(self.purpose.request.limits):
            metric = self.metric(limit.metric)
            used = np.flatnonzero(metric.coefficients)
            source, no_period = np.array([index]), np.array([-1])
            if limit.min is not None:
                row = self.rows(1, lower=limit.min - metric.constant)
                self.put(row, used, metric.coefficients[used])
                self.bound(Bounds("limits", "min", "lower", source, no_period, row, np.array([limit.min])))
            if limit.max is not None:
                row = self.rows(1, upper=limit.max - metric.constant)
                self.put(row, used, metric.coefficients[used])
                self.bound(Bounds("limits", "max", "raise", source, no_period, row, np.array([limit.max])))


def linked(model: Model, reach: Floats, finest: Floats | float) -> Model:
    """Sets each gate's link from `reach`, the most that its row need ever hold."""
    gates = model.gates
    needed = np.minimum(gates.capacity, np.maximum(reach[gates.row] - model.row_upper[gates.row], 0))
    link = np.where(needed <= WIDEST_LINK * finest, needed, np.inf)
    return replace(model, gates=gates._replace(needed=needed, link=link))


def _entries(rows: Any, columns: Any, values: Any, index: type) -> Entries:
    row, column, value = np.broadcast_arrays(rows, columns, values)
    return Entries(row.astype(index).ravel(), column.astype(index).ravel(), value.astype(float).ravel())
