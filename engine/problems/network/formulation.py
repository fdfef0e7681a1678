"""A network as a crisp model."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.model.builder import Purpose, linked
from engine.model.model import Model
from engine.problems.formulation import Tables
from engine.problems.network import goods, lanes, production, sites
from engine.problems.network.draft import Draft
from engine.problems.network.earlier import Earlier
from engine.problems.network.plan import plan_tables, tidier
from engine.problems.network.reach import reach
from schemas.columns.faults import Fault, shown
from schemas.columns.fuzzy import Floats
from schemas.problems.network.network import Network
from schemas.problems.rules import combined

_STEPS = (
    sites.sites,
    sites.site_options,
    sites.groups,
    goods.supplies,
    goods.demands,
    goods.returns,
    goods.outlets,
    goods.storage,
    lanes.lanes,
    production.processes,
    lanes.single_source,
    production.shares,
    production.machines,
    sites.throughput,
    sites.only_while_open,
    goods.balances,
)

_SUBJECTS = {
    "sites": "the site {id}",
    "site_options": "the option {id} of {site}",
    "groups": "the group {id}",
    "supplies": "the supply at {site}",
    "demands": "the demand at {site}",
    "lanes": "the lane from {origin} to {destination}",
    "processes": "the process {recipe} at {site}",
    "machines": "the machine {id} at {site}",
    "outlets": "the outlet at {site}",
    "storage": "the stock at {site}",
}


class NetworkFormulation:
    def __init__(self, network: Network, purpose: Purpose) -> None:
        self._draft = draft = Draft(network, purpose)
        for step in _STEPS:
            step(draft)
        model = replace(draft.builder.finish(), multiples=draft.multiples)
        model = linked(model, reach(draft, model), draft.finest)
        if draft.held:
            model = model.holding(self._design(draft.held, model))
            draft.warnings += map(self._lost_option, draft.held.lost_options.tolist())
        is_for_plans = not (purpose.charges_unused or purpose.elastic)
        self.model = replace(model, tidy=tidier(draft, model)) if is_for_plans else model
        self.warnings = draft.warnings + self._missing_maximum(model)

    def tables(self, values: Floats) -> Tables:
        return plan_tables(self._draft, self.model, values)

    def guesses(self, design: dict[str, Any]) -> list[Floats]:
        earlier, activities = Earlier(self._draft.network, design), self._draft.activities
        sites = self._design(earlier, self.model)
        with_lanes, lanes, used = sites.copy(), self._draft.network["lanes"], earlier.used_lanes()
        route = combined(lanes["origin"], lanes["destination"])
        # A lane that was used is left to the solver, and so are all lanes to a site that got nothing.
        is_served = np.isin(lanes["destination"], lanes["destination"][used])
        for name, is_needed in (("uses", used), ("sources", np.isin(route, route[used]))):
            with_lanes[activities[name].column[(is_served & ~is_needed)[activities[name].row]]] = 0
        return [sites] if np.array_equal(sites, with_lanes, equal_nan=True) else [with_lanes, sites]

    def _design(self, earlier: Earlier, model: Model) -> Floats:
        draft, design = self._draft, np.full(model.width, np.nan)
        design[draft.open], design[draft.option] = earlier.open, earlier.options
        design[draft.activities["machines"].column] = earlier.machines
        return design

    def _lost_option(self, site: int) -> Fault:
        message = (
            f"The earlier plan's option for {self.subject('sites', site)} is gone, so one is chosen anew."
        )
        return Fault(pointer=self._draft.network.sites.pointer(site), code="option_gone", message=message)

    def subject(self, table: str, row: int) -> str:
        network = self._draft.network
        rows = network.sites if table == "sites" else network[table]
        ids = {
            column.name: shown(name)
            for column in rows.table.columns
            if (of := getattr(column.kind, "of", None)) and (name := network.id(of, rows[column.name][row]))
        }
        template = _SUBJECTS[table]
        details = [
            f"{key} {ids[key]}"
            for key in ("id", "product", "mode")
            if key in ids and f"{{{key}}}" not in template
        ]
        return template.format(**ids) + (f" ({', '.join(details)})" if details else "")

    def growing(self, ray: Floats) -> list[str]:
        return [self.subject(table, row) for table, row in self._rows_where(ray > 0)]

    def _rows_where(self, columns: np.ndarray) -> list[tuple[str, int]]:
        activities = self._draft.activities
        return [
            ("lanes" if name == "flows" else name, row)
            for name in ("outlets", "storage", "supplies", "processes", "machines", "flows")
            for row in np.unique(activities[name].row[columns[activities[name].column]]).tolist()
        ]

    def _missing_maximum(self, model: Model) -> list[Fault]:
        gates = model.gates
        if not (np.isinf(gates.link) & (model.lower < model.upper)[gates.switch]).any():
            return []
        vast = model.implied_upper > 1e7 * self._draft.finest
        suspects = self._rows_where(vast & self._draft.builder.rewarded()) or self._rows_where(vast)
        if not suspects:
            return []
        table, row = suspects[0]
        column = "max_count" if table == "machines" else "max_quantity"
        message = (
            f"No useful bound follows for {self.subject(table, row)}, so on/off decisions are tried "
            f"one by one. That is exact, but slow. Give it a realistic `{column}`."
        )
        return [
            Fault(
                pointer=self._draft.network[table].pointer(row, column), code="needs_maximum", message=message
            )
        ]
