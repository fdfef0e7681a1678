"""The calendar's factors on machines' hours and on sites' capacity."""

from typing import Any, NamedTuple

import numpy as np

from engine.problems.network.network_builder import Activity, NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.network.network import Network
from schemas.problems.network.rules import machine_rows
from schemas.problems.rules import first_with


class Days(NamedTuple):
    """For some machines or sites, each in a period."""

    row: Ints
    """In the calendar, or -1."""
    factor: Floats

    def bound(
        self,
        build: NetworkBuilder,
        table: str,
        column: str,
        slots: Activity,
        made: Ints,
        value: Floats,
        relaxable: Any = True,
        offered: Floats | None = None,
        cost: Floats | None = None,
    ) -> None:
        """Notes the limits behind rows. Where the calendar has a say, that is what a diagnosis changes.

        The columns of `slots` multiply the limit, and `offered` is all that the calendar's factor applies to.
        """

        def note(
            table: str, column: str, of: Activity, own: Any, value: Floats, per: Floats, gives: bool
        ) -> None:
            details = {"times": of.column[own], "per": per[own], "cost": None if cost is None else cost[own]}
            build.bound(
                table, column, "raise", of.where(own), made[own], value[own], relaxable=gives, **details
            )

        offered = value if offered is None else offered
        is_dated = (self.row >= 0) & (offered > 0)
        for gives in (True, False):
            note(table, column, slots, (relaxable & ~is_dated) == gives, value, self.factor, gives)
            dated = Activity(self.row, slots.period, slots.product, slots.column)
            note(
                "calendar",
                "availability",
                dated,
                is_dated & (relaxable == gives),
                self.factor,
                offered,
                gives,
            )


class Calendar(NamedTuple):
    network: Network
    owner: Ints
    """For each of its rows, the machine or the site, or -1 if the row is of the other kind."""

    def at(self, owner: Ints, period: Ints) -> Days:
        rows, periods = self.network["calendar"], self.network.period_count
        key = np.concatenate([self.owner * periods + rows["period"], owner * periods + period])
        row = first_with(key, np.flatnonzero(self.owner >= 0), len(rows) + np.arange(len(owner)))
        return Days(row, np.append(rows["availability"], 1)[row])

    def totals(self, count: int) -> Floats:
        """For each owner, its factors added up over the periods."""
        own, lost = self.owner >= 0, 1 - self.network["calendar"]["availability"]
        return np.asarray(self.network.period_count - np.bincount(self.owner[own], lost[own], count), float)


def site_days(network: Network) -> Calendar:
    rows = network["calendar"]
    return Calendar(network, np.where(rows.has("machine"), -1, rows["site"]))


def machine_days(network: Network) -> Calendar:
    return Calendar(network, machine_rows(network, "calendar"))
