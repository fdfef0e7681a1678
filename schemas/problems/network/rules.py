"""The errors of a network that span cells, rows and tables."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product as every_pair

import numpy as np

from lanewise.words import amount
from schemas.columns.faults import Faults, shown
from schemas.columns.fuzzy import Bools, Ints, high, low
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Reading
from schemas.columns.table import Rows
from schemas.problems.network.network import Network
from schemas.problems.network.tables import TABLES
from schemas.problems.rules import check_key, combined, first_with


def check_rows(network: Network, reading: Reading) -> None:
    """The rules that still make sense when some cells are faulty."""
    faults = reading.faults
    if not any(len(network[table]) for table in ("supplies", "demands", "lanes", "sites", "storage")):
        faults.add("/problem", "empty_problem", "The network has no sites, supplies, demands or lanes.")
    _products_are_named_throughout(network, faults)
    _demands_have_a_quantity(network, reading)
    _only_markets_have_lanes_to_themselves(network, reading)
    _lanes_do_not_overlap(network, faults)
    for table in TABLES:
        if table.period_key:
            _periods_are_not_mixed(network[table.name], table.period_key, faults)
    _recipe_rows_take_one_side(network["recipes"], faults)
    for name in ("processes", "routings", "calendar"):
        _machines_are_at_the_site(network, name, faults)


def check_whole(network: Network, reading: Reading, alphas: Sequence[float]) -> None:
    """The rules that need every cell to be sound."""
    _capacity_is_given_once(network, reading.faults)
    if not reading.is_variant:
        _throughput_has_lanes(network, reading.faults)
    _shares_add_up(network, reading, alphas)


def flag(rows: Rows, condition: Bools, column: str, code: str, message: str, faults: Faults) -> None:
    faults.add_each(rows.where(condition), code, lambda row: (rows.pointer(row, column), message))


def _products_are_named_throughout(network: Network, faults: Faults) -> None:
    message = "Other rows name a product, so this one must too."
    for table in TABLES if network.names_products else ():
        rows = network[table.name]
        if any(goods and goods.column == "product" for goods in (table.enters, table.leaves)):
            flag(rows, ~rows.has("product"), "product", "required", message, faults)


def _demands_have_a_quantity(network: Network, reading: Reading) -> None:
    rows, faults = network["demands"], reading.faults
    curve = ("scale", "elasticity", "price")
    has_curve = np.any([rows.has(column) for column in curve], axis=0)
    has_quantity = rows.has("quantity")
    message = "A demand takes a `quantity`, or else `scale`, `elasticity` and `price`."
    flag(rows, ~has_quantity & ~has_curve, "quantity", "required", message, faults)
    flag(rows, has_quantity & has_curve, "quantity", "conflict", message, faults)
    complete = ~has_quantity
    for column in curve:
        flag(rows, ~has_quantity & has_curve & ~rows.has(column), column, "required", message, faults)
        complete = complete & rows.has(column)
    most = reading.settings.max_magnitude
    message = f"The price curve gives a quantity above {most:g}."
    flag(rows, complete & ~(network.demanded[:, 3] <= most), "scale", "out_of_range", message, faults)


def _only_markets_have_lanes_to_themselves(network: Network, reading: Reading) -> None:
    lanes, count = network["lanes"], network.product_count
    if not (is_loop := lanes["origin"] == lanes["destination"]).any():
        return
    supplies, processes = network["supplies"], network["processes"]
    provided = (supplies["site"] * count + np.maximum(supplies["product"], 0)).tolist()
    for site, recipe in set(zip(processes["site"].tolist(), processes["recipe"].tolist(), strict=True)):
        provided += [site * count + product for product in network.recipes[recipe].produces]
    is_for_market = np.where(
        lanes.has("product"),
        np.isin(lanes["origin"] * count + lanes["product"], network.markets),
        np.isin(lanes["origin"], network.markets // count),
    )
    # A scenario may take the plant's supply away, or the market's demand.
    is_sound = reading.is_variant | (
        is_for_market & ~np.isin(lanes["origin"], np.setdiff1d(network.markets, provided) // count)
    )
    message = (
        "Only a site that supplies or makes all that it has demands for may have a lane to itself. "
        "Give the market an id of its own. To hold stock, use `storage`."
    )
    flag(lanes, is_loop & ~is_sound, "destination", "lane_to_itself", message, reading.faults)


def _lanes_do_not_overlap(network: Network, faults: Faults) -> None:
    """Two lanes overlap if they agree on each of product and period that both name."""
    lanes = network.lanes
    route = combined(lanes["origin"], lanes["destination"], lanes["mode"])
    shapes = {
        (with_product, with_period): lanes.where(
            (lanes.has("product") == with_product) & (lanes.has("period") == with_period)
        )
        for with_product, with_period in every_pair((False, True), repeat=2)
    }
    earliest = np.arange(len(lanes))
    for (shape, rows), (other_shape, others) in every_pair(shapes.items(), repeat=2):
        if len(rows) and len(others):
            both = zip(("product", "period"), shape, other_shape, strict=True)
            key = combined(route, *(lanes[column] for column, one, other in both if one and other))
            match = first_with(key, others, rows)
            earliest[rows] = np.where(match >= 0, np.minimum(match, earliest[rows]), earliest[rows])
    later = np.flatnonzero(earliest < np.arange(len(lanes)))
    made = later[later >= lanes.listed]
    rates = combined(lanes.rate[made - lanes.listed], lanes.rate[earliest[made] - lanes.listed])
    faults.add_each(
        made[np.unique(rates, return_index=True)[1]],
        "overlapping_rows",
        lambda lane: (
            lanes.pointer(lane),
            f"{lanes.pointer(lane)} and {lanes.pointer(earliest[lane])} both make the lane from "
            f"{shown(network.id('site', lanes['origin'][lane]))} to "
            f"{shown(network.id('site', lanes['destination'][lane]))}. "
            "Give them different modes, or distances that do not overlap.",
        ),
    )
    faults.add_each(
        later[later < lanes.listed],
        "overlapping_rows",
        lambda row: (
            lanes.pointer(row),
            f"{lanes.pointer(row)} and {lanes.pointer(earliest[row])} cover the same origin, destination, "
            "mode, product and period. A row never overrides another.",
        ),
    )


def _periods_are_not_mixed(rows: Rows, key: tuple[str, ...], faults: Faults) -> None:
    dated = rows.where(rows.has("period"))
    if not len(dated):
        return
    standing = first_with(combined(*(rows[c] for c in key)), rows.where(~rows.has("period")), dated)
    advice = ", or give them different ids" if "id" in key else ""
    faults.add_each(
        np.flatnonzero(standing >= 0),
        "overlapping_rows",
        lambda at: (
            rows.pointer(dated[at]),
            f"{rows.pointer(dated[at])} has a period, and {rows.pointer(standing[at])} holds in every period "
            f"for the same {key[0]} and {key[1]}. A row never overrides another: give each a period{advice}.",
        ),
    )


def _recipe_rows_take_one_side(rows: Rows, faults: Faults) -> None:
    consumes, produces = rows.has("consumes"), rows.has("produces")
    message = "A row takes exactly one of `consumes` and `produces`."
    flag(rows, ~consumes & ~produces, "consumes", "required", message, faults)
    flag(rows, consumes & produces, "produces", "conflict", message, faults)
    key = combined(rows["recipe"], rows["product"], consumes.astype(np.int64))
    check_key(rows, key, "recipe and product", faults)


def machine_rows(network: Network, table: str = "processes") -> Ints:
    """For each of the table's rows, its machine's row in `machines`, or -1."""
    machines, rows = network["machines"], network[table]
    key = combined(
        np.concatenate([machines["site"], rows["site"]]),
        np.concatenate([machines["id"], rows["machine"]]),
    )
    return first_with(key, np.arange(len(machines)), len(machines) + np.arange(len(rows)))


def _machines_are_at_the_site(network: Network, table: str, faults: Faults) -> None:
    rows = network[table]
    faults.add_each(
        rows.where(rows.has("machine") & (machine_rows(network, table) < 0)),
        "unknown_id",
        lambda row: (
            rows.pointer(row, "machine"),
            f"The site {shown(network.id('site', rows['site'][row]))} has no machine "
            f"{shown(network.id('machine', rows['machine'][row]))}. List it for this site in `machines`.",
        ),
    )


def _capacity_is_given_once(network: Network, faults: Faults) -> None:
    sites, has_options = network.sites, network.sites_in("site_options")
    message = "A site with options has no capacity of its own."
    flag(sites, sites.has("capacity") & has_options, "capacity", "conflict", message, faults)
    unlimited = (sites["idle_cost"][:, 3] > 0) & ~sites.has("capacity") & ~has_options
    message = "An idle cost is charged on unused capacity, so the site needs a capacity or options."
    flag(sites, unlimited, "idle_cost", "idle_without_capacity", message, faults)


def _throughput_has_lanes(network: Network, faults: Faults) -> None:
    sites, options = network.sites, network["site_options"]
    inbound = sites["throughput"] == "inbound"
    has_lanes = np.where(
        inbound, network.sites_in("lanes", "destination"), network.sites_in("lanes", "origin")
    )
    measured = sites.has("capacity") | sites.has_charge("unit") | network.sites_in("site_options")

    def describe(site: int) -> tuple[str, str]:
        given, other = ("inbound", "outbound") if inbound[site] else ("outbound", "inbound")
        charges = [f"unit_{metric}" for metric, cells in sites.charged("unit").items() if cells[site].any()]
        if sites.has("capacity")[site] or charges:
            where = sites.pointer(site, "capacity" if sites.has("capacity")[site] else charges[0])
        else:
            where = options.pointer(np.flatnonzero(options["site"] == site)[0], "capacity")
        return where, (
            f"This applies to the {given} throughput of {shown(network.id('site', site))}, which has no "
            f'{given} lane. Did you mean "throughput": "{other}"?'
        )

    faults.add_each(np.flatnonzero(measured & ~has_lanes), "no_throughput", describe)


def share_groups(network: Network) -> dict[tuple[int, int, int], list[int]]:
    """By site, ingredient and period: the processes that consume it, where one of them has a share."""
    rows = network["processes"]
    shared = {
        (int(rows["site"][row]), product)
        for row in np.flatnonzero(rows.has("share"))
        for product in network.recipes[rows["recipe"][row]].consumes
    }
    groups: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    columns = zip(rows["site"].tolist(), rows["recipe"].tolist(), rows["period"].tolist(), strict=True)
    for row, (site, recipe, period) in enumerate(columns if shared else ()):
        for product in network.recipes[recipe].consumes:
            if (site, product) in shared:
                for each in range(network.period_count) if period == ABSENT else [period]:
                    groups[site, product, each].append(row)
    has_share = rows.has("share")
    return {key: members for key, members in groups.items() if has_share[members].any()}


def _shares_add_up(network: Network, reading: Reading, alphas: Sequence[float]) -> None:
    rows, faults = network["processes"], reading.faults
    has_share = rows.has("share")
    if not has_share.any():
        return
    ingredients = np.array([len(network.recipes[recipe].consumes) for recipe in rows["recipe"].tolist()])
    if (misplaced := has_share & (ingredients != 1)).any():
        message = "A share needs a recipe with exactly one ingredient."
        flag(rows, misplaced, "share", "share_without_ingredient", message, faults)
        return
    distinct = {tuple(members): key for key, members in share_groups(network).items()}
    for members, (site, product, _) in distinct.items():
        sharing = [row for row in members if has_share[row]]
        shares = rows["share"][sharing].sum(axis=0)
        # The range narrows as α rises: an error if it fails every run, a warning if only some.
        for alpha, report in ((min(alphas), faults), (max(alphas), reading.warnings)):
            least, most = float(high(shares, alpha / 2)), float(low(shares, alpha / 2))
            if least > 1 + 1e-9 or (most < 1 - 1e-9 and len(sharing) == len(members)):
                total = f"at least {amount(least)}" if least > 1 else f"at most {amount(most)}"
                report.add(
                    rows.pointer(sharing[0], "share"),
                    "shares_do_not_total",
                    f"At α = {alpha:g}, the shares of {shown(network.id('product', product))} at "
                    f"{shown(network.id('site', site))} total {total}, and must be able to total 1.",
                )
                break
