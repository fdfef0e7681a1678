"""Where tags, rates and constraints contradict themselves or the rest of a network."""

import math

import numpy as np

from schemas.columns.faults import Faults, shown
from schemas.columns.kinds import ABSENT
from schemas.columns.reading import Reading
from schemas.problems.network.constraints import BOUNDS, ON_LANES, Constraint, constraints_of
from schemas.problems.network.network import Network
from schemas.problems.network.rules import flag
from schemas.problems.network.tags import CHOICE

_IN_TIME, _SHARES = {"period", "horizon"}, {"min", "max", "min_share", "max_share"}
_ROUTE = {"origin", "destination", "product", "mode", "max_distance"}
_GOODS = {"site", "product", "basis"} | _IN_TIME | _SHARES
_FITTING = {
    "flows": {"basis", "max_mean_distance"} | _ROUTE | _IN_TIME | _SHARES,
    "sources": {"max"} | _ROUTE | _IN_TIME,
    "processes": {"site", "recipe"} | _IN_TIME | _SHARES,
    "open_sites": {"site", "horizon"} | _SHARES,
} | dict.fromkeys(("supplies", "storage", "deliveries", "outlets"), _GOODS)
_OPTIONAL = sorted(set[str]().union(*_FITTING.values()))


def check_choices(network: Network, reading: Reading) -> None:
    """All that must hold before the rates can make their lanes."""
    faults, rates = reading.faults, network["rates"]
    if (
        len(rates)
        or len(network["constraints"])
        or any(any(network[t]["tags"]) for t in ("sites", "products"))
    ):
        for of in ("site", "product"):
            network.chooser(of).check_tags(faults)
    for rows in (rates, network["constraints"]):
        for column in (column for column, of in rows.table.id_columns.items() if of == CHOICE and len(rows)):
            # A scenario may take away all that has a tag.
            network.chooser(column).check_cells(rows, column, faults, may_be_unknown=reading.is_variant)
    message = "No distance is above `min_distance` and also within this."
    flag(
        rates,
        rates["min_distance"] >= rates["max_distance"],
        "max_distance",
        "min_above_max",
        message,
        faults,
    )


def check_rows(network: Network, reading: Reading) -> None:
    rows, faults = network["constraints"], reading.faults
    named = rows.where(rows.has("id"))
    first = {number: row for row, number in reversed(list(zip(named, rows["id"][named], strict=True)))}
    faults.add_each(
        [row for row in named if first[rows["id"][row]] != row],
        "repeated_row",
        lambda row: (rows.pointer(row, "id"), f"{rows.pointer(first[rows['id'][row]])} has the same id."),
    )
    for constraint in constraints_of(network):
        if not rows.faulty[constraint.row]:
            _columns_fit(constraint, faults)


def check_whole(network: Network, reading: Reading) -> None:
    rates, count = network["rates"], 0
    if len(rates) and not reading.is_variant:
        message = "This rate makes no lane."
        flag(rates, np.array(network.lanes_by_rate()) == 0, "origin", "no_effect", message, reading.warnings)
    for constraint in constraints_of(network):
        _has_distances(constraint, reading.faults)
        if not reading.is_variant:
            _chooses_something(constraint, reading.faults)
        if constraint.has("min") or constraint.has("min_share"):
            count += math.prod(int(constraint.named(column).sum()) for column in constraint.each)
        if count * network.period_count > reading.settings.max_variables:
            message = f"`each` makes more than {reading.settings.max_variables:,} constraints."
            return reading.faults.add(
                network["constraints"].pointer(constraint.row, "each"), "too_many", message
            )
    return None


def _columns_fit(constraint: Constraint, faults: Faults) -> None:
    def refuse(column: str, message: str, code: str = "conflict") -> None:
        faults.add(constraint.network["constraints"].pointer(constraint.row, column), code, message)

    fitting, of = _FITTING[constraint.of], shown(constraint.of)
    given = {"horizon": bool(constraint["horizon"]), "basis": constraint["basis"] != "units"}
    for column in _OPTIONAL:
        if column not in fitting and (given[column] if column in given else constraint.has(column)):
            hint = " Choose by `origin` or `destination`." * (column == "site")
            refuse(column, f"A constraint of {of} takes no `{column}`.{hint}")
    if not constraint.bounds:
        refuse("max", f"Give a bound: {' or '.join(f'`{b}`' for b in BOUNDS if b in fitting)}.", "required")
    if constraint.has("period") and given["horizon"]:
        refuse("horizon", "A constraint holds in one `period` or over the `horizon`, not both.")
    for column in constraint.each:
        if column not in fitting:
            refuse("each", f"A constraint of {of} has no `{column}` to hold for each of.")
        elif not constraint.has(column) and (constraint.has("min") or constraint.has("min_share")):
            message = f"With a lower bound for each {column}, `{column}` must say which ones, by id or tag."
            refuse(column, message, "required")


def _has_distances(constraint: Constraint, faults: Faults) -> None:
    network, lanes = constraint.network, constraint.network["lanes"]
    for column in (column for column in ("max_distance", "max_mean_distance") if constraint.has(column)):
        lacking = np.flatnonzero(
            constraint.chosen_rows() & _has_product(constraint) & np.isnan(network.lane_distances)
        )
        if len(lacking):
            message = network.lack_of_distance(lanes["origin"][lacking[0]], lanes["destination"][lacking[0]])
            faults.add(network["constraints"].pointer(constraint.row, column), "no_distance", message)


def _has_product(constraint: Constraint) -> np.ndarray:
    if not constraint.has("product"):
        return np.array(True)
    product = constraint.network[constraint.table]["product"]
    return np.asarray((product == ABSENT) | constraint.named("product")[product])


def _chooses_something(constraint: Constraint, faults: Faults) -> None:
    if not (constraint.chosen_rows() & _has_product(constraint)).any():
        what = "lane" if constraint.of in ON_LANES else f"row of `{constraint.table}`"
        where = constraint.network["constraints"].pointer(constraint.row)
        faults.add(where, "no_match", f"This constraint chooses nothing: no {what} meets all its columns.")
