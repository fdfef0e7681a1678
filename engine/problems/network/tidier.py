"""Switches off what a point pays for and does not use."""

from collections.abc import Callable

import numpy as np

from engine.model.dust import cleaned
from engine.model.model import Model
from engine.model.propagation import opened_rows
from engine.problems.network.network_builder import GoodsTerms, NetworkBuilder
from schemas.columns.fuzzy import Bools, Floats


def tidier(build: NetworkBuilder, model: Model) -> Callable[..., Floats]:
    """A solver leaves a lane, a machine or a site switched on wherever its goal does not mind.

    The function may be given lower bounds, for what another scenario needs.
    """
    network, rewarded = build.network, build.builder.rewarded()
    spare = np.concatenate(build.switches)
    spare = spare[~rewarded[spare]]
    gates, is_spare = model.gates, np.isin(model.gates.switch, spare)
    row, switch, capacity = gates.row[is_spare], gates.switch[is_spare], gates.capacity[is_spare]
    is_spare_gate = np.zeros(model.height, bool)
    is_spare_gate[row] = True
    loads = model.matrix.where(is_spare_gate[model.matrix.row])
    option_at = network["site_options"]["site"]
    machines, group = build.activities["machines"].column, network.sites["group"]
    fewest = np.nan_to_num(network["groups"]["min_open"])
    may_close = (
        network.is_optional & ~network.must_open & ~rewarded[build.open] & (model.lower[build.open] == 0)
    )
    rules = network["constraints"]
    may_close &= ~network.counted_sites(rules.has("min") | rules.has("min_share"))
    may_close &= not ((rules["of"] == "open_sites") & rules.has("max_share")).any()
    may_close[option_at[rewarded[build.option]]] = False
    goods = GoodsTerms.joined(
        terms.where(network.by_place(may_close, False)[build.site_at(terms.node)])
        for terms in (*build.entering.values(), *build.leaving.values())
    )
    goods_at, goods_column = build.site_at(goods.node), goods.column

    trim = _trimmer(build, model, rewarded)

    def tidy(values: Floats, lower: Floats = model.lower) -> Floats:
        point = switched_off(values, lower)
        if len(build.activities["setups"].row) or trim:
            # A set-up that is dropped frees hours, and so overtime and perhaps a machine.
            point = switched_off(trim(point) if trim else point, lower)
        return trim(point) if trim else point

    def switched_off(values: Floats, lower: Floats) -> Floats:
        point = values.copy()
        clean = cleaned(values, model)
        load = loads.times(clean, model.height)[row]
        needed = np.zeros(model.width)
        with np.errstate(divide="ignore", invalid="ignore"):
            np.maximum.at(
                needed,
                switch,
                np.where(load > 0, np.maximum(np.ceil(load / capacity * (1 - 2e-13)), 1), 0),
            )
        point[spare] = np.clip(needed[spare], lower[spare], point[spare])

        busy = np.bincount(goods_at, clean[goods_column] != 0, network.site_count) > 0
        busy[network["machines"]["site"][point[machines] > model.lower[machines]]] = True
        for site in np.flatnonzero(may_close & ~busy & (point[build.open] > lower[build.open])):
            if group[site] < 0 or point[build.open[group == group[site]]].sum() > fewest[group[site]]:
                point[build.open[site]] = point[build.option[option_at == site]] = 0
        return point

    return tidy


def _trimmer(build: NetworkBuilder, model: Model, rewarded: Bools) -> Callable[[Floats], Floats] | None:
    """Takes overtime and shortfalls down to what their rows lack."""
    parts = [(columns, rows, np.full(len(rows), sign)) for columns, rows, sign in build.excesses]
    column, row, sign = map(np.concatenate, zip(*parts, strict=True))
    column, row, sign = (each[~rewarded[column]] for each in (column, row, sign))
    if not len(column):
        return None
    entries = model.matrix.where(np.isin(model.matrix.row, row, kind="table"))

    def trim(values: Floats) -> Floats:
        point, total = values.copy(), entries.times(values, model.height)[row]
        spare = np.where(sign > 0, total - model.row_lower[row], opened_rows(model, values)[row] - total)
        point[column] = np.clip(point[column] - spare, 0, point[column])
        return point

    return trim
