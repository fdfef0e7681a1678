"""A point of the network's model, as a plan's tables."""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.model.model import Model
from engine.model.precision import rounded_sum, without_dust
from engine.problems.formulation import Tables
from engine.problems.network.draft import Draft, joined
from schemas.columns.fuzzy import Floats

_ROW = {"site": "site", "id": "row"}
# Each of the plan's tables: the request's table behind it, and the ids that it repeats from there.
_TABLES = {
    "flows": ("lanes", {"origin": "site", "destination": "site", "mode": "mode"}),
    "supplies": ("supplies", _ROW),
    "deliveries": ("demands", _ROW),
    "shortages": ("demands", _ROW),
    "processes": ("processes", _ROW | {"recipe": "recipe", "machine": "machine"}),
    "returns": ("returns", {"site": "site"}),
    "outlets": ("outlets", _ROW),
    "storage": ("storage", {"site": "site"}),
}


SOURCE_TABLES = {name: table for name, (table, _) in _TABLES.items()} | {"machines": "machines"}


def plan_tables(draft: Draft, model: Model, values: Floats) -> Tables:
    values = without_dust(values, model.unit)
    tables = {name: _quantities(draft, name, values) for name in _TABLES}
    return {"sites": _sites(draft, values), **tables, "machines": _machines(draft, values)}


def _quantities(draft: Draft, name: str, values: Floats) -> list[dict[str, Any]]:
    network, (table, repeated) = draft.network, _TABLES[name]
    used = draft.activities[name].where(values[draft.activities[name].column] != 0)
    columns: dict[str, list[Any]] = {
        column: [network.id(of, number) for number in network[table][column][used.row].tolist()]
        for column, of in repeated.items()
    }
    if name != "processes":
        columns["product"] = [network.product_id(product) for product in used.product.tolist()]
    columns["period"] = [network.id("period", period) for period in used.period.tolist()]
    columns["quantity"] = values[used.column].tolist()
    columns["row"] = used.row.tolist()
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _sites(draft: Draft, values: Floats) -> list[dict[str, Any]]:
    network, options, passing = draft.network, draft.network["site_options"], draft.throughput
    throughput = np.bincount(
        draft.site_at(passing.node), passing.amount * values[passing.column], network.site_count
    )
    capacity, option = draft.low(network.sites["capacity"]), np.full(network.site_count, -1)
    taken = np.flatnonzero(values[draft.option])
    capacity[options["site"][taken]] = draft.low(options["capacity"][taken])
    option[options["site"][taken]] = options["id"][taken]
    offered = capacity * network.period_count * values[draft.open]
    return [
        {
            "site": name,
            "name": network.sites["name"][site],
            "open": bool(values[draft.open[site]]),
            "option": network.id("option", option[site]),
            "throughput": rounded_sum(float(throughput[site])),
            "utilization": round(float(throughput[site] / offered[site]), 9) if offered[site] > 0 else None,
            **{axis: _or_none(network.sites[axis][site]) for axis in ("latitude", "longitude")},
        }
        for site, name in enumerate(network.ids("site"))
    ]


def _or_none(number: float) -> float | None:
    return None if np.isnan(number) else float(number)


def _machines(draft: Draft, values: Floats) -> list[dict[str, Any]]:
    network, rows = draft.network, draft.network["machines"]
    counts = values[draft.activities["machines"].column]
    return [
        {
            "site": network.id("site", rows["site"][row]),
            "id": network.id("machine", rows["id"][row]),
            "count": int(counts[row]),
            "bought": int(counts[row] - rows["installed"][row]),
            "row": row,
        }
        for row in np.flatnonzero(counts).tolist()
    ]


def tidier(draft: Draft, model: Model) -> Callable[[Floats], Floats]:
    """A solver leaves a lane, a machine or a site switched on wherever its goal does not mind."""
    network, gates = draft.network, model.gates
    rewarded = draft.builder.rewarded()
    spare = np.concatenate([draft.activities["uses"].column, draft.activities["machines"].column])
    spare = spare[~rewarded[spare]]
    goods = joined([*draft.entering.values(), *draft.leaving.values()])
    goods_at, option_at = draft.site_at(goods.node), network["site_options"]["site"]
    machines, group = draft.activities["machines"].column, network.sites["group"]
    fewest = np.nan_to_num(network["groups"]["min_open"])
    may_close = (
        network.is_optional & ~network.must_open & ~rewarded[draft.open] & (model.lower[draft.open] == 0)
    )
    may_close[option_at[rewarded[draft.option]]] = False

    def tidy(values: Floats) -> Floats:
        point = values.copy()
        clean = without_dust(values[: model.width], model.unit)
        load = model.matrix.times(clean, model.height)[gates.row]
        needed = np.zeros(model.width)
        with np.errstate(divide="ignore", invalid="ignore"):
            np.maximum.at(
                needed,
                gates.switch,
                np.where(load > 0, np.maximum(np.ceil(load / gates.capacity - 1e-9), 1), 0),
            )
        point[spare] = np.clip(needed[spare], model.lower[spare], point[spare])

        busy = np.bincount(goods_at, clean[goods.column] != 0, network.site_count) > 0
        busy[network["machines"]["site"][point[machines] > model.lower[machines]]] = True
        for site in np.flatnonzero(may_close & ~busy & (point[draft.open] > 0)):
            if group[site] < 0 or point[draft.open[group == group[site]]].sum() > fewest[group[site]]:
                point[draft.open[site]] = point[draft.option[option_at == site]] = 0
        return point

    return tidy
