"""Lanes: their flows, lots and fixed charges, and single sourcing."""

import numpy as np

from engine.model.labels import Labels
from engine.model.model import Bounds, Multiples
from engine.problems.network.network_builder import Activity, GoodsTerms, NetworkBuilder
from engine.problems.network.step import Phase, step
from schemas.columns.faults import Fault, amount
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

    labels = _labels(build, lane, period)._replace(product=product)
    flows = Activity(lane, period, product, build.quantities(labels, whole=build.is_whole(product)))
    build.activities["flows"] = flows
    build.charge("lanes", "unit", lane, flows.column)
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
    builder.put(made[trip], flows.column[on_them])
    build.bound("lanes", "max_quantity", "raise", bounded, made, most)

    lot = _lots(build)
    used, trip, on_them = trips(rows.has_charge("fixed") | (lot > 0), build.purpose.charges_unused)
    switches = builder.columns(len(used.row), 0, 1, whole=True, of=_labels(build, used.row, used.period))
    used = Activity(used.row, used.period, used.product, switches)
    build.activities["uses"] = used
    build.charge("lanes", "fixed", used.row, used.column)
    gates = builder.rows(len(used.row), upper=0)
    build.load(gates[trip], departures.where(on_them))
    most = np.nan_to_num(build.low(rows["max_quantity"]), nan=np.inf)[used.row]
    # The row above holds the true maximum, so the gate's only narrows its link.
    build.gate_ceilings.append((gates, np.inf if build.purpose.elastic else most))
    builder.gate(gates, used.column)

    has_lot = lot[used.row] > 0
    in_lots, made = used.where(has_lot), np.full(len(has_lot), -1)
    made[has_lot] = builder.rows(len(in_lots.row), lower=0)
    builder.put(made[has_lot], in_lots.column, -lot[in_lots.row])
    builder.put(made[trip][has_lot[trip]], flows.column[on_them][has_lot[trip]])
    given = rows.has("min_quantity")[in_lots.row]
    asked = in_lots.where(given)
    build.bound(
        "lanes", "min_quantity", "lower", asked, made[has_lot][given], lot[asked.row], times=asked.column
    )
    build.floors.append((flows.column[lot[lane] > 0], lot[lane][lot[lane] > 0]))


def _labels(build: NetworkBuilder, lane: Ints, period: Ints) -> Labels:
    rows = build.network["lanes"]
    return Labels(
        site=rows["destination"][lane], origin=rows["origin"][lane], way=rows["mode"][lane], period=period
    )


def _lots(build: NetworkBuilder) -> Floats:
    """Each lane's least lot. A fixed charge that is a gain gets a token one, as it counts only with use."""
    rows = build.network["lanes"]
    lot = np.nan_to_num(build.high(rows["min_quantity"]))
    rewarded = build.is_rewarded("lanes", "fixed") & (lot == 0)
    if build.purpose.charges_unused or not rewarded.any():
        return lot
    token = 10.0 ** np.ceil(np.log10(1e-3 * build.unit))
    message = (
        f"An objective or a limit gains from this lane's fixed charge, so a plan may send a token "
        f"{amount(token)} to earn it. Give such lanes a `min_quantity`."
    )
    build.warnings.append(Fault(pointer=rows.pointer(rewarded.argmax()), code="token_flow", message=message))
    return np.where(rewarded, token, lot)


@step(Phase.RULES)
def single_source(build: NetworkBuilder) -> None:
    """A site chooses one origin, whose lanes alone may then bring it goods."""
    network, builder, count = build.network, build.builder, build.network.site_count
    rows, flows = network["lanes"], build.activities["flows"]
    origin, destination = rows["origin"][flows.row], rows["destination"][flows.row]
    pair = destination * count + origin
    wanted = network.sites["single_source"][destination]
    wanted &= np.bincount(distinct(pair[wanted])[0] // count, minlength=count)[destination] > 1
    pairs, pair_of = distinct(pair[wanted])
    chosen = builder.columns(
        len(pairs), 0, 1, whole=True, of=Labels(site=pairs // count, origin=pairs % count)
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
            sites,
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
