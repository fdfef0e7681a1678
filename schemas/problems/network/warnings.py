"""What is legal in a network, but probably a mistake."""

from collections.abc import Callable, Sequence

import numpy as np

from lanewise.words import amount
from schemas.columns.faults import Faults, Remarks, shown
from schemas.columns.fuzzy import Bools, high, low
from schemas.problems.network.network import Network
from schemas.problems.network.paths import Paths
from schemas.problems.network.tables import TABLES
from schemas.problems.rules import first_mention, report_look_alikes


def warn(network: Network, alphas: Sequence[float], remarks: Remarks) -> None:
    warnings = remarks.warnings
    _demand_above_supply(network, max(alphas), warnings)
    _dead_ends(network, warnings)
    _sites_without_lanes(network, warnings)
    for of in ("site", "product", "mode", "period", "metric", "recipe"):
        report_look_alikes(network, of, remarks.doubts)
    _initial_stock(network, warnings)
    _outside_capacity(network, warnings)
    _without_effect(network, warnings)


def _at_sites(network: Network, table: str, warnings: Faults) -> Callable[[Bools, str, str, str], None]:
    """Warns of the rows that meet a condition, in a sentence with the row's site in place of {}."""
    rows = network[table]

    def flag(condition: Bools, column: str, code: str, sentence: str) -> None:
        warnings.add_each(
            np.flatnonzero(condition),
            code,
            lambda row: (
                rows.pointer(row, column),
                sentence.format(shown(network.id("site", rows["site"][row]))),
            ),
        )

    return flag


def _dead_ends(network: Network, warnings: Faults) -> None:
    paths = Paths(network)
    demands, returns = network["demands"], network["returns"]
    unreached = ~paths.is_fed(network.receiver(demands["site"], demands["product"]), demands["product"])
    unreached &= network.demanded[:, 3] > 0
    sentence = "No lane reaches this demand at {} from a site that has the goods."
    _at_sites(network, "demands", warnings)(unreached, "site", "unreachable_demand", sentence)
    stranded = ~paths.is_drained(returns["site"], returns["returned_as"])
    sentence = "What is returned at {} has nowhere to go: no lane leads to an outlet, a process or storage."
    _at_sites(network, "returns", warnings)(stranded, "returned_as", "stranded_returns", sentence)


def _sites_without_lanes(network: Network, warnings: Faults) -> None:
    linked = network.sites_in("lanes", "origin") | network.sites_in("lanes", "destination")
    # A factory may be planned alone.
    linked |= network.sites_in("demands") & network.sites_in("processes")
    warnings.add_each(
        np.flatnonzero(~linked),
        "site_without_lanes",
        lambda site: (
            first_mention(network, "site", site),
            f"The site {shown(network.id('site', site))} has no lanes.",
        ),
    )


def _demand_above_supply(network: Network, alpha: float, warnings: Faults) -> None:
    def total(table: str, quantity: np.ndarray, column: str = "product") -> np.ndarray:
        rows = network[table]
        if "period" in rows.columns:
            quantity = quantity * np.where(rows.has("period"), 1, network.period_count)
        return np.bincount(np.maximum(rows[column], 0), quantity, network.product_count)

    supplies = network["supplies"]
    stretch, waived = ((1 - alpha) * np.nan_to_num(network[t]["tolerance"]) for t in ("supplies", "demands"))
    most = np.where(supplies.has("max_quantity"), low(supplies["max_quantity"], alpha) + stretch, np.inf)
    supply = total("supplies", most) + total("storage", network["storage"]["initial"])
    demand = total("demands", np.maximum(high(network.demanded, alpha) - waived, 0))
    made = total("recipes", network["recipes"].has("produces"))
    for table in TABLES:
        if table.enters and table.name not in ("supplies", "storage") and table.enters.column != "recipe":
            made = made + total(table.name, np.ones(len(network[table.name])), table.enters.column)

    def describe(product: int) -> tuple[str, str]:
        of = f" for {shown(network.product_id(product))}" if network.names_products else ""
        return "/problem/demands", (
            f"At α = {alpha:g}, total demand{of} is {amount(demand[product])}, "
            f"and total supply only {amount(supply[product])}."
        )

    warnings.add_each(
        np.flatnonzero((made == 0) & (demand > supply * (1 + 1e-9))), "demand_above_supply", describe
    )


def _initial_stock(network: Network, warnings: Faults) -> None:
    storage, flag = network["storage"], _at_sites(network, "storage", warnings)
    stocked = storage["initial"] > 0
    sentence = "Initial stock keeps the candidate {} open."
    flag(stocked & network.is_optional[storage["site"]], "initial", "stock_keeps_site_open", sentence)
    sentence = "Initial stock at the closed site {} is written off."
    flag(stocked & network.is_closed[storage["site"]], "initial", "stock_written_off", sentence)


def _outside_capacity(network: Network, warnings: Faults) -> None:
    limited = network.sites.has("capacity") | network.sites_in("site_options")
    sentence = (
        "What leaves at {} itself does not count as throughput, which its capacity limits on lanes only."
    )
    for table in (table.name for table in TABLES if table.leaves and not table.enters):
        site = network[table]["site"]
        first = np.zeros(len(site), bool)
        first[np.unique(site, return_index=True)[1]] = True
        if table == "demands":
            first &= network.receiver(site, network[table]["product"]) == site
        _at_sites(network, table, warnings)(first & limited[site], "site", "outside_capacity", sentence)


def _without_effect(network: Network, warnings: Faults) -> None:
    supplies, processes, lanes = network["supplies"], network["processes"], network["lanes"]
    sentence = "This supply at {} has no maximum for its tolerance to raise."
    unlimited = supplies.has("tolerance") & ~supplies.has("max_quantity")
    _at_sites(network, "supplies", warnings)(unlimited, "tolerance", "no_effect", sentence)
    sentence = "This process at {} needs both `machine` and `hours` for either to count."
    halved = processes.has("machine") != (processes.has("hours") | processes.has("setup_hours"))
    _at_sites(network, "processes", warnings)(halved, "hours", "no_effect", sentence)
    warnings.add_each(
        np.flatnonzero(lanes["lead_periods"] >= network.period_count),
        "no_effect",
        lambda row: (
            lanes.pointer(row, "lead_periods"),
            "Nothing on this lane can arrive within the horizon.",
        ),
    )
    sentence = "Nothing that this process at {} starts can end within the horizon."
    too_slow = processes["lead_periods"] >= network.period_count
    _at_sites(network, "processes", warnings)(too_slow, "lead_periods", "no_effect", sentence)
    if len(network["products"]) and not network.names_products:
        warnings.add("/problem/products", "no_effect", "No row names a product, so this table is not used.")
