"""Names that other rows use, and that the table `sites` leaves out."""

import re

import numpy as np

from schemas.columns.faults import in_words, shown, suggestion
from schemas.columns.fuzzy import Bools
from schemas.columns.reading import Reading
from schemas.problems.network.network import Network
from schemas.problems.rules import first_mention


def check_unlisted_sites(network: Network, reading: Reading) -> None:
    """A misspelling stands in one table. A plain customer or supplier stands in `lanes` and one more."""
    if not len(network["sites"]):
        return
    ids, count = network.ids("site"), int(network["sites"]["id"].max()) + 1
    listed, unlisted = ids[:count], range(count, len(ids))
    if not unlisted:
        return
    has_lane = _named(network, "lanes", "origin") | _named(network, "lanes", "destination")
    has_goods = np.any([_named(network, table, "site") for table in ("demands", "supplies", "outlets")], 0)
    # A scenario starts from a full list. To take a site out of it must not merely lift its limits.
    has_goods &= not reading.is_variant
    alike = set(map(_without_case_or_spacing, listed))
    is_plain = {
        site: has_lane[site] and has_goods[site] and _without_case_or_spacing(ids[site]) not in alike
        for site in unlisted
    }
    plain = [ids[site] for site in unlisted if is_plain[site]]

    def describe(site: int) -> tuple[str, str]:
        advice = suggestion(ids[site], listed + plain) or " List it in `sites`."
        return first_mention(network, "site", site), f"There is no site {shown(ids[site])}.{advice}"

    reading.faults.add_each([site for site in unlisted if not is_plain[site]], "unknown_id", describe)
    if plain:
        message = (
            f"`sites` does not list {len(plain):,} of the sites, so these have no capacity or charge: "
            f"{in_words(list(map(shown, plain)))}."
        )
        reading.warnings.add("/problem/sites", "unlisted_sites", message)


def _named(network: Network, table: str, column: str) -> Bools:
    return network.sites_in(table, column, network[table].has(column))


def _without_case_or_spacing(name: str) -> str:
    return re.sub(r"\s+", "", name.casefold())
