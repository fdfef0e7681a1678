"""The lots of supplies and processes: set-ups, least lots and multiples."""

from typing import Any

import numpy as np

from engine.model.labels import Labels, Role
from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.routes import matching, routes
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Bools


@step(Phase.RULES)
def lots(build: NetworkBuilder) -> None:
    taken = routes(build)
    takes_hours = np.bincount(taken.process, taken.setup_hours, len(build.network["processes"])) > 0
    supplied, own = _setups(build, "supplies", np.zeros(len(build.network["supplies"]), bool))
    made, theirs = _setups(build, "processes", takes_hours)
    build.activities["lots"], build.activities["setups"] = supplied.joined(made), own.joined(theirs)
    for table in ("supplies", "processes"):
        _multiples(build, table)
    _whole_outputs(build)


def _labels(build: NetworkBuilder, table: str, of: Activity, role: Any) -> Labels:
    labels = build.labels(table, of.row, of.period, build.main_products[table][of.row])
    return labels._replace(way=of.row, role=role)


def _setups(build: NetworkBuilder, table: str, takes_hours: Bools) -> tuple[Activity, Activity]:
    """least lot × set-up <= quantity <= all that is of use × set-up. Gives the quantities and set-ups."""
    builder, rows, every = build.builder, build.network[table], build.activities[table]
    lot = build.least_lots(table, "min_lot")
    of = every.where((rows.has_charge("fixed") | (lot > 0) | takes_hours)[every.row])
    setups = of.on(builder.columns(len(of.row), 0, 1, whole=True, of=_labels(build, table, of, Role.SETUP)))
    build.activities[f"setups of {table}"] = setups
    build.switches.append(setups.column)
    build.charge(table, "fixed", setups.row, setups.column)
    gates = builder.rows(len(of.row), upper=0)
    build.load(gates, GoodsTerms(of.row * 0 - 1, of.column, np.ones(len(of.row))))
    builder.gate(gates, setups.column)

    has_lot = lot[of.row] > 0
    least, made = lot[of.row[has_lot]], builder.rows(int(has_lot.sum()), lower=0)
    builder.put(made, of.column[has_lot])
    builder.put(made, setups.column[has_lot], -least)
    given = rows.has("min_lot")[of.row[has_lot]]
    asked = setups.where(has_lot).where(given)
    build.bound(table, "min_lot", "lower", asked, made[given], least[given], times=asked.column)
    build.floors.append((of.column[has_lot], least))
    return of, setups


def _multiples(build: NetworkBuilder, table: str) -> None:
    """quantity = multiple × a whole number"""
    builder, rows, every = build.builder, build.network[table], build.activities[table]
    of = every.where(rows.has("multiple")[every.row])
    role = np.where(rows["multiple"][of.row] > 1, Role.BATCH, Role.PIECE)
    count = builder.columns(len(of.row), whole=True, of=_labels(build, table, of, role))
    build.activities[f"multiples of {table}"] = of.on(count)
    builder.put(made := builder.rows(len(count), 0, 0), of.column)
    builder.put(made, count, -rows["multiple"][of.row])
    build.bound(table, "multiple", "raise", of, made, rows["multiple"][of.row], is_rule=True)
    if build.purpose.elastic or build.purpose.charges_unused:
        return
    # A set-up is of use only with a batch, and enough of them for the least lot. That tightens the bound.
    setups, periods = build.activities[f"setups of {table}"], build.network.period_count
    at, own = matching(setups.row * periods + setups.period, of.row * periods + of.period)
    fewest = np.ceil(np.nan_to_num(build.high(rows["min_lot"])) / rows["multiple"] - 1e-6).clip(1)
    builder.put(made := builder.rows(len(at), lower=0), count[own])
    builder.put(made, setups.column[at], -fewest[setups.row[at]])


def _whole_outputs(build: NetworkBuilder) -> None:
    """runs × amount = a whole number, for each `whole_units` product that a run makes other than one of"""
    builder, runs = build.builder, build.activities["processes"]
    outputs = build.whole_outputs["processes"]
    pairs = [(row, a) for row, own in enumerate(outputs) for a in own if not (1 in own and a.is_integer())]
    rows, amounts = np.array(pairs).reshape(-1, 2).T
    at, pair = matching(runs.row, rows.astype(np.int64))
    pieces = builder.columns(len(at), whole=True, of=_labels(build, "processes", runs.where(at), Role.PIECE))
    builder.put(made := builder.rows(len(at), 0, 0), runs.column[at], amounts[pair])
    builder.put(made, pieces, -1)
