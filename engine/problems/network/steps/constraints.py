"""Business rules. Each bound is a row `sum − number × per`, held at zero from one side."""

from functools import partial
from typing import Any

import numpy as np

from engine.model.model import Bounds, Entries
from engine.model.precision import rounded_sum
from engine.problems.network.network_builder import GoodsTerms, Lines, NetworkBuilder
from engine.problems.network.step import Phase, step
from engine.problems.network.sums import Sums
from schemas.columns.faults import shown
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.network.constraints import BOUNDS, Constraint, constraints_of

_KEYS = ("site", "origin", "destination", "product", "period")


@step(Phase.RULES)
def constraints(build: NetworkBuilder) -> None:
    rules = []
    if listed := constraints_of(build.network):
        (one,) = build.builder.columns(1, 1, 1, whole=True).tolist()
        rules = [_Rule(build, constraint, one) for constraint in listed]
    build.writers["constraints"] = lambda values: [line for rule in rules for line in rule.lines(values)]


class _Rule:
    def __init__(self, build: NetworkBuilder, constraint: Constraint, one: int) -> None:
        self._build, self._constraint, self._one = build, constraint, one
        self._sums = sums = Sums(build, constraint, one)
        self._is_count = constraint.of in ("open_sites", "sources")
        self._unit = 1 if self._is_count else build.unit
        self._total = sums.sources[0] if constraint.of == "sources" else sums.entries()
        self._first = len(build.rules)
        build.rules += [(constraint.row, partial(self._in_words, at)) for at in range(sums.count)]
        self._misses: list[Ints] = []
        self._numbers = {column: float(self._crisp(column)) for column in constraint.bounds}
        for column in constraint.bounds:
            self._bound(column)

    def _crisp(self, column: str) -> Any:
        crisp = {"min": self._build.high, "max": self._build.low}.get(column, np.asarray)
        return crisp(self._constraint[column])

    def _sides(self, column: str) -> tuple[Entries, Entries]:
        """The sum, and what the bound's number multiplies."""
        sums = self._sums
        if column == "max_mean_distance":
            return sums.entries(self._distances), self._total
        if column.endswith("share"):
            return self._total, sums.whole
        return self._total, sums.times(sums.open_while() if column == "min" else self._one)

    @property
    def _distances(self) -> Floats:
        return self._build.network.lane_distances[self._sums.terms.of.row]

    def _bound(self, column: str) -> None:
        build, count, number = self._build, self._sums.count, self._numbers[column]
        (total, per), is_floor = self._sides(column), column.startswith("min")
        row = Entries.joined([total, per._replace(value=-number * per.value)])
        made = build.builder.rows(count, *((0, np.inf) if is_floor else (-np.inf, 0)))
        build.builder.put(made[row.row], row.column, row.value)
        is_amount, is_soft = column in ("min", "max"), self._constraint.has("penalty")
        direction, source = "lower" if is_floor else "raise", self._first + np.arange(count)
        bounds = Bounds(
            *("constraints", column, direction, source, self._sums.period, made, np.full(count, number)),
            times=per.column if is_amount else None,
            share_of=None if is_amount else per,
            whole=self._is_count and is_amount and number.is_integer(),
            priced=not self._is_count,
            relaxable=not is_soft,
        )
        build.builder.bound(bounds, self._unit)
        if not self._is_count:
            self._may_force(column, number)
        if is_soft:
            self._soften(made, row, -1 if is_floor else 1)

    def _may_force(self, column: str, number: float) -> None:
        """To meet it, a plan may move goods that nothing else calls for."""
        terms = self._sums.terms
        if column == "max_share" and self._constraint.of != "deliveries":
            terms = self._sums.whole_terms
        if not column.startswith("max") or column in ("max_share", "max_mean_distance"):
            counts = terms.weight > 0
            most = (number if column == "min" else np.inf) / terms.weight[counts]
            self._build.floors.append((terms.of.column[counts], most))

    def _soften(self, made: Ints, row: Entries, sign: int) -> None:
        """sign × row <= miss"""
        build, builder = self._build, self._build.builder
        miss = builder.columns(len(made), unit=self._unit)
        builder.put(made, miss, -sign)
        builder.charge("cost", miss, build.rank(self._constraint["penalty"]))
        build.excesses.append((miss, made, -sign))
        self._misses.append(miss)
        if ("cost", -1) not in build.watched:
            return
        # Where cost is a gain, a plan would claim a miss that it does not have.
        is_missed, is_met = (builder.columns(len(made), 0, 1, whole=True) for _ in range(2))
        builder.put(builder.rows(len(made), 1, 1), np.stack([is_missed, is_met]))
        only_if_missed, no_more = (builder.rows(len(made), upper=0) for _ in range(2))
        builder.put(np.stack([only_if_missed, no_more]), miss)
        terms, adds = GoodsTerms(row.row * 0 - 1, row.column, sign * row.value), sign * row.value > 0
        build.loads.append((only_if_missed[row.row[adds]], terms.where(adds), np.ones(adds.sum())))
        builder.put(no_more[row.row[adds]], row.column[adds], -terms.amount[adds])
        build.load(no_more[row.row[~adds]], terms._replace(amount=-terms.amount).where(~adds))
        builder.gate(only_if_missed, is_missed)
        builder.gate(no_more, is_met)
        build.floors.append((row.column, np.full(len(row.column), np.inf)))

    def _ids(self, at: int) -> dict[str, str | None]:
        network, keys = self._build.network, self._sums.keys
        kinds = {"product": "product", "period": "period"}
        return {
            key: network.id(kinds.get(key, "site"), keys[key][at]) if key in keys else None for key in _KEYS
        }

    def _in_words(self, at: int) -> str:
        constraint, ids = self._constraint, self._ids(at)
        name = self._build.network.id("constraint", int(constraint["id"]))
        each = " and ".join(f"the {key} {shown(ids[key])}" for key in constraint.each if ids[key])
        subject = (
            f"the constraint {shown(name)}" if name else f"constraint {constraint.row}, on {constraint.of}"
        )
        return subject + f" for {each}" * bool(each)

    def lines(self, values: Floats) -> Lines:
        sums, numbers, nothing = self._sums, self._numbers, np.full(self._sums.count, np.nan)
        total = self._total.times(values, sums.count)
        if self._constraint.of == "sources":
            used = np.unique(sums.sources[1][values[sums.terms.of.column] > 0])
            total = np.bincount(self._total.row[used], minlength=sums.count).astype(float)
        figures = {"value": total} | dict.fromkeys((*BOUNDS, "share", "mean_distance"), nothing)
        with np.errstate(divide="ignore", invalid="ignore"):
            for column, number in numbers.items():
                summed, per = (side.times(values, sums.count) for side in self._sides(column))
                figures[column] = number * (per if column == "min" else np.ones(sums.count))
                if column not in ("min", "max"):
                    figures["share" if column.endswith("share") else "mean_distance"] = summed / per
        figures["missed"] = sum((values[miss] for miss in self._misses), np.zeros(sums.count))
        name = self._build.network.id("constraint", int(self._constraint["id"]))
        return [
            {"id": name}
            | self._ids(at)
            | {
                key: rounded_sum(float(own[at])) if np.isfinite(own[at]) else None
                for key, own in figures.items()
            }
            | {"row": self._constraint.row}
            for at in range(sums.count)
        ]
