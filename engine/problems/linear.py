"""A linear problem as a crisp model."""

from typing import Any

import numpy as np

from engine.model.builder import Builder, Purpose
from engine.model.dust import cleaned
from engine.model.model import Bounds, Entries, Expression
from engine.model.precision import comfortable_unit
from engine.problems.big_m import with_gates
from engine.problems.formulation import Tables
from schemas.columns.faults import Fault, shown
from schemas.columns.fuzzy import Floats, Ints, high, is_fuzzy, low, rank
from schemas.problems.linear import Linear


class LinearFormulation:
    def __init__(self, problem: Linear, purpose: Purpose) -> None:
        self.problem = problem
        self.warnings: list[Fault] = []
        self.ties: list[Expression] = []
        self._builder = Builder(purpose)
        self._alpha = purpose.run.alpha
        self._variables()
        self._constraints()
        self._metrics()
        self.model = with_gates(self._builder.finish())
        if held := purpose.request.held_design:
            self.model = self.model.holding(self.guesses(held)[0])

    def guesses(self, design: dict[str, Any]) -> list[Floats]:
        """The whole-number variables are the design."""
        names = self.problem.names["variable"].numbers
        earlier = np.array([design["variables"].get(name, np.nan) for name in names], float).round()
        guess = np.full(self.model.width, np.nan)
        guess[: len(names)] = np.where(self.problem.is_whole, earlier, np.nan)
        return [guess]

    def tables(self, values: Floats) -> Tables:
        ids = self.problem.ids("variable")
        values = cleaned(values, self.model)[: len(ids)]
        return {"variables": [{"id": ids[at], "value": float(values[at])} for at in np.flatnonzero(values)]}

    def subject(self, where: str) -> str:
        *_, table, row, _ = where.split("/")
        return self._subject(table, int(row))

    def _subject(self, table: str, row: int) -> str:
        of = "variable" if table == "variables" else "row"
        return f"the {table[:-1]} {shown(self.problem.id(of, self.problem[table]['id'][row]))}"

    def located(self, where: str) -> dict[str, str]:
        return {"pointer": where}

    def growing(self, ray: Floats) -> list[str]:
        return [
            self._subject("variables", int(row))
            for row in np.flatnonzero(ray[: len(self.problem["variables"])])
        ]

    def _variables(self) -> None:
        """Bounds that may be priced or relaxed are rows. The default minimum, 0, is neither."""
        builder, rows, whole = self._builder, self.problem["variables"], self.problem.is_whole
        least, most = self.problem.bounds
        movable = ~whole | builder.purpose.elastic
        has_min = movable & np.isfinite(least) & (least != 0)
        has_max = movable & (most < np.where(rows["kind"] == "binary", 1, np.inf))
        lower = np.where(has_min, np.where(least > 0, 0, -np.inf), least)
        upper = np.where(has_max, np.where(rows["kind"] == "binary", 1, np.inf), most)
        unit = self._unit()
        builder.columns(
            len(rows),
            np.where(whole, np.ceil(lower), lower),
            np.where(whole, np.floor(upper), upper),
            whole,
            unit,
        )
        for column, source in (("min", np.flatnonzero(has_min)), ("max", np.flatnonzero(has_max))):
            value = (least if column == "min" else most)[source]
            bounded = builder.rows(len(source), **{"lower" if column == "min" else "upper": value})
            builder.put(bounded, source)
            direction = "lower" if column == "min" else "raise"
            builder.bound(Bounds("variables", column, direction, source, source * 0 - 1, bounded, value))

    def _unit(self) -> float:
        """Below 1 only where every amount in the problem is small."""
        rows, whole = self.problem["constraints"], self.problem.is_whole
        switched = rows["terms"].coefficient[whole[rows["terms"].variable], 0]
        amounts = np.abs(
            np.concatenate([rows["rhs"][:, 0], switched, *(b[~whole] for b in self.problem.bounds)])
        )
        largest = amounts[np.isfinite(amounts)].max(initial=0) or 1.0
        return min(1.0, float(comfortable_unit(largest, largest)))

    def _constraints(self) -> None:
        """A row for each side. An equality with crisp terms needs only one."""
        builder, rows = self._builder, self.problem["constraints"]
        terms, sense, rhs = rows["terms"], rows["sense"], rows["rhs"]
        levels = builder.level_columns("constraints")
        tolerance = np.nan_to_num(rows["tolerance"])
        alpha = np.where(sense == "=", self._alpha / 2, self._alpha)
        has_fuzzy_terms = np.bincount(terms.row, is_fuzzy(terms.coefficient), len(rows)) > 0
        is_exact = (sense == "=") & ~has_fuzzy_terms & ~rows.has("tolerance")

        def side(source: Ints, sign: int, lower: Floats, upper: Floats) -> Ints:
            row_of = np.full(len(rows), -1)
            row_of[source] = builder.rows(len(source), lower[source], upper[source])
            crisp = (high if sign > 0 else low)(terms.coefficient, alpha[terms.row])
            entries = Entries(row_of[terms.row], terms.variable, crisp).where(
                (row_of[terms.row] >= 0) & (crisp != 0)
            )
            builder.put(*entries)
            flexible = source[levels[source] >= 0]
            builder.put(row_of[flexible], levels[flexible], sign * tolerance[flexible])
            return row_of

        most, least, endless = low(rhs, alpha), high(rhs, alpha), np.full(len(rows), np.inf)
        above = side(np.flatnonzero(sense != ">="), 1, np.where(is_exact, least, -endless), most + tolerance)
        below = side(np.flatnonzero((sense != "<=") & ~is_exact), -1, least - tolerance, endless)

        both = (above >= 0) & (below >= 0)
        for source, lines in (
            (np.flatnonzero(~both), np.maximum(above, below)[:, None]),
            (np.flatnonzero(both), np.stack([above, below], axis=1)),
        ):
            for direction, excluded, value in (("raise", ">=", most), ("lower", "<=", least)):
                at = source[sense[source] != excluded]
                builder.bound(Bounds("constraints", "rhs", direction, at, at * 0 - 1, lines[at], value[at]))

    def _metrics(self) -> None:
        rows, ranking = self.problem["metrics"], self._builder.purpose.request.uncertainty.ranking
        terms, ranked = rows["terms"], rank(rows["terms"].coefficient, ranking)
        for row, metric in enumerate(self.problem.metrics):
            self._builder.charge(metric, terms.variable[terms.row == row], ranked[terms.row == row])
            self._builder.add_constant(metric, float(rank(rows["constant"][row], ranking)))
