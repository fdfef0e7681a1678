"""Where lots, set-ups, backorders and the calendar contradict the rest of a network."""

import numpy as np

from schemas.columns.faults import Faults, shown
from schemas.columns.reading import Reading
from schemas.columns.table import Rows
from schemas.problems.network.network import Network
from schemas.problems.network.rules import flag
from schemas.problems.network.tables import DERIVED_METRICS
from schemas.problems.rules import combined

# Each column means nothing without the other.
_NEEDS = (
    ("storage", "safety_stock", "safety_cost"),
    ("storage", "safety_cost", "safety_stock"),
    ("demands", "max_late_periods", "backorder_cost"),
    ("machines", "overtime_cost", "overtime_hours"),
    ("processes", "setup_hours", "machine"),
)


def check_rows(network: Network, reading: Reading) -> None:
    faults = reading.faults
    _add_derived_metrics(network, reading)
    for table, column, other in _NEEDS:
        rows, message = network[table], f"`{column}` needs `{other}` beside it."
        flag(rows, rows.has(column) & ~rows.has(other), other, "required", message, faults)
    for table in ("supplies", "processes"):
        _some_lot_fits(network[table], faults)
    rows = network["processes"]
    ends_late = np.maximum(rows["period"], 0) + rows["lead_periods"] >= network.period_count
    message = "This firm order would end after the horizon."
    flag(rows, ends_late & (rows["min_quantity"][:, 3] > 0), "lead_periods", "conflict", message, faults)


def check_whole(network: Network, reading: Reading) -> None:
    # A scenario may take away what these rows are about.
    if reading.is_variant:
        return
    rows = network["calendar"]
    is_limited = network.sites.has("capacity") | network.sites_in("site_options")
    message = "Without `machine`, this is a factor on the site's capacity, and the site has none."
    flag(
        rows, ~rows.has("machine") & ~is_limited[rows["site"]], "machine", "conflict", message, reading.faults
    )
    rows, processes = network["routings"], network["processes"]
    key = combined(*(np.concatenate([rows[column], processes[column]]) for column in ("site", "recipe")))
    message = "This site has no process for this recipe, so nothing takes the routing."
    flag(rows, ~np.isin(key[: len(rows)], key[len(rows) :]), "recipe", "no_effect", message, reading.warnings)


def _add_derived_metrics(network: Network, reading: Reading) -> None:
    """After the tables are read, so that no `unit_*` can name one."""
    names, rows = reading.names["metric"], network["metrics"]
    for metric, column in DERIVED_METRICS.items():
        is_used = bool(network["demands"].has(column).any())
        if is_used and metric in names.numbers:
            message = f"The demands' `{column}` gives the metric {shown(metric)}. Give your own another name."
            flag(rows, rows["id"] == names.numbers[metric], "id", "conflict", message, reading.faults)
        elif is_used or metric in reading.base_metrics:
            names.add(metric)


def _some_lot_fits(rows: Rows, faults: Faults) -> None:
    """A maximum of 0 only shuts the row. Fuzzy bounds that overlap may hold at some α."""
    most = rows["max_quantity"][:, 3] + (
        np.nan_to_num(rows["tolerance"]) if "tolerance" in rows.columns else 0
    )
    is_above = (most > 0) & (rows["min_lot"][:, 0] > most)
    flag(rows, is_above, "min_lot", "min_above_max", "`min_lot` is above `max_quantity`.", faults)
    least, step = np.fmax(rows["min_lot"][:, 0], rows["min_quantity"][:, 0]), rows["multiple"]
    smallest = step * np.maximum(np.ceil(np.nan_to_num(least) / step - 1e-9), 1)
    message = "No whole number of this lies between the row's minimum and `max_quantity`."
    flag(
        rows,
        (most > 0) & ~(least > most) & (smallest > most * (1 + 1e-9)),
        "multiple",
        "conflict",
        message,
        faults,
    )
