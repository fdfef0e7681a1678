"""A network as a crisp model."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.model.builder import Purpose, linked
from engine.model.cutoff import within_cutoff
from engine.model.model import Expression, Model
from engine.problems.formulation import Tables
from engine.problems.network.earlier_design import EarlierDesign
from engine.problems.network.network_builder import NetworkBuilder
from engine.problems.network.plan import plan_tables
from engine.problems.network.reach import reach
from engine.problems.network.requirements import lots_of
from engine.problems.network.step import all_steps
from engine.problems.network.tidier import tidier
from schemas.columns.faults import Fault, shown
from schemas.columns.fuzzy import Floats
from schemas.problems.network.declaration import NetworkTable
from schemas.problems.network.network import Network
from schemas.problems.network.tables import PLAN_TABLES, TABLES
from schemas.problems.rules import combined

_STEPS = all_steps()

# Where goods grow without bound, the cause is likelier at the end of their way than on it.
_LIKELIEST = ("outlets", "storage", "supplies", "processes", "machines")
_SUSPECTS = {
    name: PLAN_TABLES[name][1] for name in (*_LIKELIEST, *PLAN_TABLES) if PLAN_TABLES[name][1].capped_by
}
_SUBJECTS = {table.name: table.subject for table in TABLES}


class NetworkFormulation:
    def __init__(self, network: Network, purpose: Purpose) -> None:
        self.build = build = NetworkBuilder(network, purpose)
        for step in _STEPS:
            step(build)
        model = replace(build.builder.finish(), multiples=build.multiples, lots=lots_of(build))
        of_gates, useful = reach(build, model)
        model = linked(model, of_gates, build.finest)
        if build.held:
            model = model.holding(self._design(build.held, model))
            build.warnings += map(self._lost_option, build.held.lost_options.tolist())
        is_for_plans = not (purpose.charges_unused or purpose.elastic)
        self.model = replace(
            model, implied_upper=useful, tidy=tidier(build, model) if is_for_plans else model.tidy
        )
        self.warnings = build.warnings + self._missing_maximum(model)
        self.ties: list[Expression] = []

    def tables(self, values: Floats) -> Tables:
        return plan_tables(self.build, self.model, values)

    def guesses(self, design: dict[str, Any]) -> list[Floats]:
        earlier, activities = EarlierDesign(self.build.network, design), self.build.activities
        sites = self._design(earlier, self.model)
        with_lanes, lanes, used = sites.copy(), self.build.network["lanes"], earlier.used_lanes()
        route = combined(lanes["origin"], lanes["destination"])
        # A lane that was used is left to the solver, and so are all lanes to a site that got nothing.
        is_served = np.isin(lanes["destination"], lanes["destination"][used])
        for name, is_needed in (("uses", used), ("sources", np.isin(route, route[used]))):
            with_lanes[activities[name].column[(is_served & ~is_needed)[activities[name].row]]] = 0
        guesses = [sites] if np.array_equal(sites, with_lanes, equal_nan=True) else [with_lanes, sites]
        if self.model.lots and "processes" in design:
            with_setups = with_lanes.copy()
            for table in ("supplies", "processes"):
                own = activities[f"setups of {table}"]
                with_setups[own.column] = earlier.was_used(table, own.row, own.period)
            with_vehicles, own = with_setups.copy(), activities["vehicles"]
            with_vehicles[own.column] = earlier.vehicles(own.row, own.period)
            guesses[:0] = [with_vehicles, with_setups] if len(own.row) else [with_setups]
        return guesses

    def _design(self, earlier: EarlierDesign, model: Model) -> Floats:
        build, design = self.build, np.full(model.width, np.nan)
        design[build.open], design[build.option] = earlier.open, earlier.options
        design[build.activities["machines"].column] = earlier.machines
        return design

    def _lost_option(self, site: int) -> Fault:
        message = (
            f"The earlier plan's option for {self._subject('sites', site)} is gone, so one is chosen anew."
        )
        return Fault(pointer=self.build.network.sites.pointer(site), code="option_gone", message=message)

    def design_columns(self) -> dict[tuple[Any, ...], int]:
        """By a key that is the same in every scenario."""
        build = self.build
        machines = build.activities["machines"].column
        return {
            (table, key): column
            for table, keys, columns in (
                ("sites", build.network.names["site"].numbers, build.open),
                ("site_options", range(len(build.option)), build.option),
                ("machines", range(len(machines)), machines),
            )
            for key, column in zip(keys, columns.tolist(), strict=True)
        }

    def subject(self, where: str) -> str:
        *_, table, row, _ = where.split("/")
        return self._subject(table, int(row))

    def _subject(self, table: str, row: int) -> str:
        if table == "constraints":
            return self.build.rules[row][1]()
        network = self.build.network
        rows = network.rows(table)
        ids = {
            column: shown(name)
            for column, of in rows.table.id_columns.items()
            if (name := network.id(of, rows[column][row]))
        }
        template = _SUBJECTS[table]
        details = [
            f"{key} {ids[key]}"
            for key in ("id", "product", "mode", *["machine"] * (table == "calendar"))
            if key in ids and f"{{{key}}}" not in template
        ]
        return template.format(**ids) + (f" ({', '.join(details)})" if details else "")

    def located(self, where: str) -> dict[str, str]:
        *_, table, row, column = where.split("/")
        if table not in ("lanes", "constraints"):
            return {"pointer": where}
        place = self.build.rules[int(row)][0] if table == "constraints" else int(row)
        return {"pointer": self.build.network[table].pointer(place, column)}

    def growing(self, ray: Floats) -> list[str]:
        return [self._subject(table.name, row) for table, row in self._rows_where(ray > 0)]

    def _rows_where(self, columns: np.ndarray) -> list[tuple[NetworkTable, int]]:
        activities = self.build.activities
        return [
            (table, row)
            for name, table in _SUSPECTS.items()
            if name in activities
            for row in np.unique(activities[name].row[columns[activities[name].column]]).tolist()
        ]

    def _missing_maximum(self, model: Model) -> list[Fault]:
        """Where the first objective has a cost on the way, the search takes a bound from a plan's value."""
        if not model.wide_gates.any():
            return []
        metric, sign = next(iter(self.build.purpose.minimized), ("cost", 1))
        goal = model.goal(metric, sign)
        # Whether a bound follows does not depend on the value, unless a gain can be vast.
        most = abs(model.least(goal)) + 1
        if np.isfinite(most) and not within_cutoff(model, goal, most).wide_gates.any():
            return []
        vast = model.implied_upper > 1e7 * self.build.finest
        suspects = self._rows_where(vast & self.build.builder.rewarded()) or self._rows_where(vast)
        if not suspects:
            return []
        table, row = suspects[0]
        message = (
            f"No useful bound follows for {self._subject(table.name, row)}, so on/off decisions are tried "
            f"one by one. That is exact, but slow. Give it a realistic `{table.capped_by}`."
        )
        where = self.build.network[table.name].pointer(row, table.capped_by)
        return [Fault(pointer=where, code="needs_maximum", message=message)]
