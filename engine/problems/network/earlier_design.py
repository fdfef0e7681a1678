"""An earlier plan's design, matched by ids to a network whose rows may have changed."""

from typing import Any

import numpy as np

from schemas.columns.fuzzy import Bools, Floats, Ints
from schemas.columns.reading import canonical
from schemas.problems.network.network import Network
from schemas.request.start import LOT_KEYS


class EarlierDesign:
    """A value for each site, option and machine, or NaN where the earlier plan has no say."""

    def __init__(self, network: Network, design: dict[str, Any]) -> None:
        self._network = network
        self._design = design
        options, machines = network["site_options"], network["machines"]
        was_open, option = np.full(network.site_count, np.nan), np.full(network.site_count, -2)
        for name, is_open, taken in design["sites"]:
            if (site := self._number("site", name)) >= 0:
                was_open[site], option[site] = is_open, self._number("option", taken)
        self.open: Floats = np.where(network.must_open | network.is_closed, np.nan, was_open)
        # A site that a status has opened since is as free as a new one.
        stays_open = (was_open == 1) & ~network.is_closed
        is_taken = options["id"] == option[options["site"]]
        has_its_option = stays_open & network.sites_in("site_options", where=is_taken)
        self.options: Floats = np.where(has_its_option[options["site"]], is_taken, np.nan)
        self.lost_options = np.flatnonzero(
            stays_open & (option != -1) & ~has_its_option & network.sites_in("site_options")
        )
        counts = {(self._number("site", s), self._number("machine", m)): n for s, m, n in design["machines"]}
        had = [
            counts.get(key, 0) for key in zip(machines["site"].tolist(), machines["id"].tolist(), strict=True)
        ]
        self.machines: Floats = np.where(
            stays_open[machines["site"]], np.maximum(had, machines["installed"]), np.nan
        )

    def _number(self, of: str, name: str | None) -> int:
        return -1 if name is None else self._network.names[of].numbers.get(canonical(name), -2)

    def used_lanes(self) -> Bools:
        lanes = self._network["lanes"]
        used = {
            (self._number("site", a), self._number("site", b), self._number("mode", m))
            for a, b, m in self._design["flows"]
        }
        keys = zip(*(lanes[column].tolist() for column in ("origin", "destination", "mode")), strict=True)
        return np.array([key in used for key in keys], bool)

    def was_used(self, table: str, row: Ints, period: Ints) -> Floats:
        """For rows of `supplies` or `processes`: 1 or 0, or NaN for a period that the earlier plan lacks."""
        rows, columns = self._network[table], LOT_KEYS[table]
        kinds = [rows.table.id_columns[column] for column in columns]
        used = {tuple(map(self._number, kinds, line)) for line in self._design[table]}
        keys = zip(*(rows[column][row].tolist() for column in columns[:-1]), period.tolist(), strict=True)
        return self._where_known(period, [key in used for key in keys])

    def vehicles(self, lane: Ints, period: Ints) -> Floats:
        rows, kinds = self._network["lanes"], ("site", "site", "mode", "period")
        counts = {tuple(map(self._number, kinds, line)): line[-1] for line in self._design["vehicles"]}
        keys = zip(
            *(rows[c][lane].tolist() for c in ("origin", "destination", "mode")), period.tolist(), strict=True
        )
        return self._where_known(period, [counts.get(key, 0) for key in keys])

    def _where_known(self, period: Ints, values: list[Any]) -> Floats:
        known = [self._number("period", name) for name in self._design["periods"]]
        return np.where(np.isin(period, known), np.array(values, float), np.nan)
