"""A point of the network's model, as a plan's tables."""

from itertools import repeat
from typing import Any

import numpy as np

from engine.model.dust import cleaned
from engine.model.model import Model
from engine.model.precision import significant
from engine.problems.formulation import Tables
from engine.problems.network.network_builder import Activity, Lines, NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.table import Rows
from schemas.problems.network.declaration import Quantities
from schemas.problems.network.network import Network
from schemas.problems.network.tables import PLAN_TABLES


def plan_tables(build: NetworkBuilder, model: Model, values: Floats) -> Tables:
    values, network, tables = cleaned(values, model), build.network, {}
    for name, (planned, table) in PLAN_TABLES.items():
        if isinstance(planned.line, Quantities):
            activity = build.activities[name]
            used = activity.where(values[activity.column] != 0)
            quantity = values[used.column]
            if name == "deliveries" and network.late_periods.any():
                used, quantity = _summed(used, quantity, network.period_count)
            tables[name] = _quantity_lines(network, network[table.name], planned.line, used, quantity)
            if name == "flows":
                _add_rates_and_distances(network, used.row, tables[name])
        else:
            tables[name] = build.writers[name](values)
    return tables


def _add_rates_and_distances(network: Network, lane: Ints, lines: Lines) -> None:
    lanes, distance = network.lanes, network.lane_distances[lane].round(6)
    for at in np.flatnonzero(lane >= lanes.listed).tolist():
        lines[at] |= lanes.source(lines[at].pop("row"))
    for at in np.flatnonzero(~np.isnan(distance)).tolist():
        lines[at]["distance"] = float(distance[at])


def _summed(used: Activity, quantity: Floats, periods: int) -> tuple[Activity, Floats]:
    """One line for each row and period, whenever its parts were due."""
    _, first, line = np.unique(used.row * periods + used.period, return_index=True, return_inverse=True)
    return used.where(first), significant(np.bincount(line, quantity).astype(float), 13)


def _quantity_lines(
    network: Network, rows: Rows, line: Quantities, used: Activity, quantity: Floats
) -> Lines:
    if not len(used.row):
        return []
    columns = {
        name: _spelled(network.ids(rows.table.id_columns[name]), rows[name][used.row])
        for name in line.ids
        if name != "product"
    }
    if "product" in line.ids:
        columns["product"] = _spelled(network.ids("product") if network.names_products else [], used.product)
    columns["period"] = _spelled(network.ids("period"), used.period)
    columns["quantity"] = quantity.tolist()
    columns["row"] = used.row.tolist()
    # A third faster than a comprehension, which counts at millions of lines.
    return list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))


def _spelled(ids: list[str], numbers: Ints) -> list[Any]:
    """None for an absent id, and for the one product or period of a network that names none."""
    spelled: list[Any] = np.array([*ids, None], object)[numbers].tolist()
    return spelled
