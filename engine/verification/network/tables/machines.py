"""Machines are bought only for open sites, and offer the hours that their processes take."""

from collections import defaultdict

import numpy as np

from engine.verification.network.lines import numbered
from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import Floats, high, low
from schemas.columns.kinds import ABSENT


def check(audit: NetworkAudit) -> None:
    rows = audit.network["machines"]
    count = np.zeros(len(rows))
    for line in audit.plan["machines"]:
        count[line["row"]] = int(line["count"])
    bought = count - rows["installed"]
    audit.require(
        ((bought == 0) | ((bought > 0) & audit.is_open[rows["site"]])).all(), lambda: "machines bought"
    )
    audit.at_most(count, rows["max_count"], "a machine's count")
    there = [line["row"] for line in audit.plan["machines"]]
    audit.charge("machines", "fixed", bought[there], there)

    worked, set_up = _load(audit)
    audit.require(not (worked + set_up)[count == 0].any(), lambda: "a machine works that is not there")
    stated = {key: np.zeros(worked.shape) for key in ("hours", "setup_hours", "overtime")}
    listed = audit.plan["machine_hours"]
    periods = np.maximum(numbered(listed, "period", audit.network.names["period"]), 0)
    for line, period in zip(listed, periods, strict=True):
        for key, table in stated.items():
            table[line["row"], period] += line[key]
    audit.equal(stated["hours"], worked, "a machine's stated hours")
    audit.equal(stated["setup_hours"], set_up, "a machine's stated set-ups")
    overtime, machines = stated["overtime"], count[:, None] * audit.availability(rows["site"], rows["id"])
    regular, extra = (
        np.nan_to_num(low(rows[c], audit.alpha))[:, None] * machines for c in ("hours", "overtime_hours")
    )
    audit.require((overtime >= 0).all(), lambda: "overtime below zero")
    audit.at_most(overtime, extra, "a machine's overtime", regular)
    audit.at_most(worked + set_up, regular + overtime, "a machine's hours")
    machine, hours = ([line[key] for line in listed] for key in ("row", "overtime"))
    audit.book_column("machines", "overtime_cost", machine, hours, "machine_hours")


def _load(audit: NetworkAudit) -> tuple[Floats, Floats]:
    """The hours of runs and of set-ups, by machine and period."""
    machines, processes, routings = (audit.network[name] for name in ("machines", "processes", "routings"))
    row_of = {key: row for row, key in enumerate(zip(machines["site"], machines["id"], strict=True))}
    further = defaultdict(list)
    for row, key in enumerate(zip(routings["site"], routings["recipe"], strict=True)):
        further[key].append((routings, row))
    process, period, quantity = audit.totals(audit.lines["processes"])
    starts = np.searchsorted(process, np.arange(len(processes) + 1))
    worked, set_up = np.zeros((2, len(machines), audit.periods))
    for row in np.unique(process[quantity > 0]).tolist():
        site, own = processes["site"][row], slice(starts[row], starts[row + 1])
        for table, at in [(processes, row), *further[site, processes["recipe"][row]]]:
            if table["machine"][at] != ABSENT:
                machine = row_of[site, table["machine"][at]]
                each, once = (
                    np.nan_to_num(high(table[c][at], audit.alpha)) for c in ("hours", "setup_hours")
                )
                worked[machine, period[own]] += each * quantity[own]
                set_up[machine, period[own]] += once * (quantity[own] > 0)
    return worked, set_up
