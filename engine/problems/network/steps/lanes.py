"""Lanes: their flows, lots, fixed charges and vehicles, and single sourcing."""

import numpy as np

from engine.model.labels import Labels, Role
from engine.model.model import Bounds, Multiples
from engine.problems.network.network_builder import Activity, GoodsTerms, Lines, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.numbering import distinct
from schemas.problems.network.paths import Paths, multiplied_out


@step(Phase.GOODS)
def lanes(build: NetworkBuilder) -> None:
    network, builder, rows = build.network, build.builder, build.network["lanes"]
    periods = network.period_count
    lead = np.minimum(rows["lead_periods"], periods).astype(np.int64)
    lane, product = Paths(network).carried()
    at, period = multiplied_out(rows["period"][lane], periods)
    in_time = period + lead[lane[at]] < periods
    lane, product, period = lane[at[in_time]], product[at[in_time]], period[in_time]

    labels = _labels(build, lane, period, Role.FLOW)._replace(product=product)
    flows = Activity(lane, period, product, build.quantities(labels, whole=build.is_whole(product)))
    build.activities["flows"] = flows
    measure = measures(build, flows)
    build.charge("lanes", "unit", lane, flows.column, measure)
    build.leaving["lanes"] = departures = build.terms("lanes", flows, site="origin")
    build.entering["lanes"] = build.terms("lanes", flows, later=lead[lane], site="destination")

    def trips(wanted: np.ndarray, with_empty: bool = False) -> tuple[Activity, Ints, np.ndarray]:
        """The wanted lanes in each period, and for the flows on them, their places in that list."""
        key, on_them = lane * periods + period, wanted[lane]
        keys = distinct(key[on_them])[0]
        if with_empty:
            row, when = multiplied_out(rows["period"], periods)
            keys = (row * periods + when)[wanted[row] & (when + lead[row] < periods)]
        return (
            Activity(keys // periods, keys % periods, keys, keys),
            np.searchsorted(keys, key[on_them]),
            on_them,
        )

    bounded, trip, on_them = trips(rows.has("max_quantity"))
    most = build.low(rows["max_quantity"])[bounded.row]
    made = builder.rows(len(most), upper=most)
    builder.put(made[trip], flows.column[on_them], measure[on_them])
    build.bound("lanes", "max_quantity", "raise", bounded, made, most)

    has_vehicles = rows.has("vehicle_capacity")
    driven, trip, on_them = trips(has_vehicles, build.purpose.charges_unused)
    _vehicles(build, driven, trip, departures.where(on_them), measure[on_them])

    lot, is_charged = build.least_lots("lanes", "min_quantity"), rows.has_charge("fixed") & ~has_vehicles
    used, trip, on_them = trips(is_charged | (lot > 0), build.purpose.charges_unused)
    switches = builder.columns(
        len(used.row), 0, 1, whole=True, of=_labels(build, used.row, used.period, Role.SETUP)
    )
    used = Activity(used.row, used.period, used.product, switches)
    build.activities["uses"] = used
    build.switches.append(switches)
    build.charge("lanes", "fixed", used.row, used.column, is_charged[used.row])
    gates = builder.rows(len(used.row), upper=0)
    build.load(gates[trip], departures.where(on_them))
    most = np.where(
        rows.has("max_quantity") & (rows["basis"] == "units"), build.low(rows["max_quantity"]), np.inf
    )
    most = most[used.row]
    # The row above holds the true maximum, so the gate's only narrows its link.
    build.gate_ceilings.append((gates, np.inf if build.purpose.elastic else most))
    builder.gate(gates, used.column)

    has_lot = lot[used.row] > 0
    in_lots, made = used.where(has_lot), np.full(len(has_lot), -1)
    made[has_lot] = builder.rows(len(in_lots.row), lower=0)
    builder.put(made[has_lot], in_lots.column, -lot[in_lots.row])
    builder.put(
        made[trip][has_lot[trip]], flows.column[on_them][has_lot[trip]], measure[on_them][has_lot[trip]]
    )
    given = rows.has("min_quantity")[in_lots.row]
    asked = in_lots.where(given)
    build.bound(
        "lanes", "min_quantity", "lower", asked, made[has_lot][given], lot[asked.row], times=asked.column
    )
    fills_lot = (lot[lane] > 0) & (measure > 0)
    build.floors.append((flows.column[fills_lot], lot[lane[fills_lot]] / measure[fills_lot]))


def _labels(build: NetworkBuilder, lane: Ints, period: Ints, role: Role) -> Labels:
    rows = build.network["lanes"]
    return Labels(
        site=rows["destination"][lane],
        origin=rows["origin"][lane],
        way=rows["mode"][lane],
        period=period,
        role=role,
    )


def measures(build: NetworkBuilder, flows: Activity) -> Floats:
    """What a unit of each flow counts for on its lane."""
    basis, measure = build.network["lanes"]["basis"], np.ones(len(flows.row))
    for name in ("weight", "volume"):
        own = (basis == name)[flows.row]
        measure[own] = build.network.products[name][flows.product[own]]
    return measure


def _vehicles(build: NetworkBuilder, trips: Activity, trip: Ints, goods: GoodsTerms, measure: Floats) -> None:
    """load <= capacity × count"""
    builder, size = build.builder, build.low(build.network["lanes"]["vehicle_capacity"])[trips.row]
    count = builder.columns(len(size), whole=True, of=_labels(build, trips.row, trips.period, Role.VEHICLE))
    build.activities["vehicles"] = trips = trips.on(count)
    build.switches.append(count)
    build.charge("lanes", "fixed", trips.row, count)
    build.load((gates := builder.rows(len(size), upper=0))[trip], goods, measure)
    builder.gate(gates, count, size)
    build.bound("lanes", "vehicle_capacity", "raise", trips, gates, size, times=count, relaxable=False)
    # Goods without weight still need one.
    light, light_of = distinct(trip[measure == 0])
    build.load((made := builder.rows(len(light), upper=0))[light_of], goods.where(measure == 0))
    builder.gate(made, count[light])

    # Where its charge is a gain, the last vehicle must not be empty.
    coveted, made = build.is_rewarded("lanes", "fixed")[trips.row], np.full(len(size), -1)
    least = 0 if build.purpose.charges_unused else np.minimum(build.token, size[coveted])
    made[coveted] = builder.rows(int(coveted.sum()), lower=least - size[coveted])
    builder.put(made[coveted], count[coveted], -size[coveted])
    builder.put(made[trip][coveted[trip]], goods.column[coveted[trip]], measure[coveted[trip]])
    build.floors.append((goods.column[coveted[trip]], np.full(coveted[trip].sum(), np.inf)))

    def lines(values: Floats) -> Lines:
        load = np.bincount(trip, measure * values[goods.column], len(size))
        return [
            build.ids_of("lanes", row := int(trips.row[at]), "origin", "destination", "mode", "product")
            | {"period": build.network.id("period", trips.period[at]), "count": int(values[count[at]])}
            | {"fill": round(float(load[at] / size[at] / values[count[at]]), 9)}
            | build.network.lanes.source(row)
            for at in np.flatnonzero(values[count])
        ]

    build.writers["vehicles"] = lines


@step(Phase.RULES)
def single_source(build: NetworkBuilder) -> None:
    """A site chooses one origin, whose lanes alone may then bring it goods."""
    network, builder, count = build.network, build.builder, build.network.site_count
    rows, flows = network["lanes"], build.activities["flows"]
    origin, destination = (
        rows["origin"][flows.row],
        network.receiver(rows["destination"][flows.row], flows.product),
    )
    pair = destination * count + origin
    wanted = network.sites["single_source"][destination % count]
    wanted &= np.bincount(distinct(pair[wanted])[0] // count, minlength=2 * count)[destination] > 1
    pairs, pair_of = distinct(pair[wanted])
    chosen = builder.columns(
        len(pairs),
        0,
        1,
        whole=True,
        of=Labels(site=pairs // count % count, origin=pairs % count, role=Role.ASSIGNMENT),
    )

    lane_of = np.zeros(len(pairs), np.int64)
    lane_of[pair_of] = flows.row[wanted]
    build.activities["sources"] = Activity(lane_of, pairs * 0 - 1, pairs * 0, chosen)
    sites, site_of = distinct(pairs // count)
    one = builder.rows(len(sites), upper=1)
    builder.put(one[site_of], chosen)
    builder.bound(
        Bounds(
            "sites",
            "single_source",
            "raise",
            sites % count,
            sites * 0 - 1,
            one,
            np.zeros(len(sites)),
            priced=False,
            is_rule=True,
        )
    )

    arrivals: GoodsTerms = build.entering["lanes"].where(wanted)
    slots = network.product_count * network.period_count
    keys, gate_of = distinct(pair_of * slots + arrivals.node % slots)
    gates = builder.rows(len(keys), upper=0)
    build.load(gates[gate_of], arrivals)
    builder.gate(gates, chosen[keys // slots])
    # Where a node only receives a set quantity, an origin's one lane there brings all of it or nothing.
    owed = _set_quantities(build, arrivals.node)
    is_all = (owed > 0) & (np.bincount(gate_of)[gate_of] == 1)
    build.multiples = Multiples(arrivals.column, chosen[pair_of], owed).where(is_all)


def _set_quantities(build: NetworkBuilder, nodes: Ints) -> Floats:
    """Each node's demand, where that is exact and the node has only arrivals and deliveries."""
    deliveries = build.leaving["demands"]
    others = [terms for name, terms in build.entering.items() if name != "lanes"]
    others += [terms for name, terms in build.leaving.items() if name != "demands"]
    places, number = distinct(np.concatenate([nodes, deliveries.node]))
    owed = np.bincount(number[len(nodes) :], build.exact_demands, len(places))
    return np.where(np.isin(places, GoodsTerms.joined(others).node), 0, np.nan_to_num(owed))[
        number[: len(nodes)]
    ]
