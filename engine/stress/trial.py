"""One plan against the samples."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from engine.answers.cell_names import cell_in_words
from engine.problems.network.formulation import NetworkFormulation
from engine.stress.draws import DrawnSums, Draws
from engine.stress.figures import percentiles, service, share_interval
from engine.stress.held_plan import HeldPlan
from engine.stress.limits import all_limits, planned_quantities
from engine.stress.replanning import Replanning
from engine.verification.network.network_audit import NetworkAudit
from lanewise.words import WAYS
from schemas.columns.faults import pointer
from schemas.problems.network.tables import PROFIT, REVENUE

_MOST_BOTTLENECKS = 10
_MOST_AT_ONCE = 100
_NUMBERS_AT_ONCE = 1_000_000


class Trial:
    def __init__(self, formulation: NetworkFormulation, audit: NetworkAudit, draws: Draws) -> None:
        self._formulation, self._audit, self._draws = formulation, audit, draws
        plan = HeldPlan(formulation.build, audit)
        limits = list(all_limits(plan))
        self._programs = [
            Replanning(plan, own, draws) for own in ([*limits, *planned_quantities(plan)], limits)
        ]
        self._blocked = [np.zeros(program.starts[-1], np.int64) for program in self._programs]
        self._metrics = _drawn_metrics(audit, draws)
        self._values: list[np.ndarray] = []
        self._fill_rates: list[tuple[float, float]] = []

    @property
    def done(self) -> int:
        return len(self._values)

    def steps(self, count: int, seconds_left: Callable[[], float]) -> Iterator[None]:
        """A sample at a time. Raises UnsolvedError if one cannot be finished."""
        strict, free = self._programs
        at_once = int(
            np.clip(_NUMBERS_AT_ONCE // (strict.size + len(self._audit.plan["flows"]) + 1), 1, _MOST_AT_ONCE)
        )
        for start in range(0, count, at_once):
            numbers = np.arange(start, min(start + at_once, count))
            demands = self._draws.demands(numbers)
            drawn = (
                self._metrics.at(numbers),
                strict.samples(numbers, demands),
                free.samples(numbers, demands),
            )
            for values, for_strict, for_free in zip(*drawn, strict=True):
                planned = strict.solve(for_strict, seconds_left)
                anew = planned if planned[0] == 1 else free.solve(for_free, seconds_left)
                for blocked, (_, rows) in zip(self._blocked, (planned, anew), strict=True):
                    blocked[rows] += 1
                self._values.append(values)
                self._fill_rates.append((planned[0], anew[0]))
                yield

    def findings(self) -> dict[str, Any]:
        values, fill_rates = np.array(self._values).T, np.array(self._fill_rates).T
        metrics = dict(zip(self._audit.network.metrics, map(percentiles, values), strict=True))
        return {"samples": self.done, "metrics": metrics} | {
            way: service(fill_rates[at]) | {"bottlenecks": self._bottlenecks(at)}
            for at, way in enumerate(WAYS)
        }

    def _bottlenecks(self, way: int) -> list[dict[str, Any]]:
        program, blocked, formulation = self._programs[way], self._blocked[way], self._formulation
        found: list[dict[str, Any]] = []
        for row in np.argsort(-blocked, kind="stable")[: np.count_nonzero(blocked)].tolist():
            kind = int(np.searchsorted(program.starts, row, "right")) - 1
            limits, at = program.limits[kind], row - program.starts[kind]
            if not limits.column:
                continue
            where = pointer("problem", limits.table, limits.source[at], limits.column)
            found.append(
                {
                    "limit": cell_in_words(self._audit.request, formulation, where),
                    "pointer": formulation.located(where)["pointer"].removesuffix("/planned"),
                    "period": self._audit.network.id("period", limits.period[at]),
                    "share": int(blocked[row]) / self.done,
                    "share_interval": share_interval(blocked[row], self.done),
                }
            )
            if len(found) == _MOST_BOTTLENECKS:
                break
        return found


def _drawn_metrics(audit: NetworkAudit, draws: Draws) -> DrawnSums:
    metrics = audit.network.metrics
    sums, drawn = DrawnSums(draws, len(metrics)), set()
    for metric, table, column, rows, quantities in audit.exposures:
        signs = {metric: 1}
        if metric in ("cost", REVENUE) and PROFIT in audit.network.derived_metrics:
            signs[PROFIT] = -1 if metric == "cost" else 1
        for name, sign in signs.items():
            sums.add(metrics.index(name), table, column, rows, sign * quantities)
            drawn.add(name)
    sums.constant += [0 if metric in drawn else audit.total(metric) for metric in metrics]
    return sums
