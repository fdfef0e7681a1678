"""The lots of supplies and processes: set-ups, least lots and multiples."""

import numpy as np

from engine.model.labels import Labels
from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.routes import routes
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


def _labels(build: NetworkBuilder, table: str, of: Activity) -> Labels:
    return build.labels(table, of.row, of.period, build.main_products[table][of.row])._replace(way=of.row)


def _setups(build: NetworkBuilder, table: str, takes_hours: Bools) -> tuple[Activity, Activity]:
    """least lot × set-up <= quantity <= all that is of use × set-up. Gives the quantities and set-ups."""
    builder, rows, every = build.builder, build.network[table], build.activities[table]
    lot = build.least_lots(table, "min_lot")
    of = every.where((rows.has_charge("fixed") | (lot > 0) | takes_hours)[every.row])
    setups = of.on(builder.columns(len(of.row), 0, 1, whole=True, of=_labels(build, table, of)))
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
    count = builder.columns(len(of.row), whole=True, of=_labels(build, table, of))
    build.activities[f"multiples of {table}"] = of.on(count)
    builder.put(made := builder.rows(len(count), 0, 0), of.column)
    builder.put(made, count, -rows["multiple"][of.row])
    build.bound(table, "multiple", "raise", of, made, rows["multiple"][of.row], is_rule=True)
