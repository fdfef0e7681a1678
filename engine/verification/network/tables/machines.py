"""Machines are bought only for open sites, and offer the hours that their processes take."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import high, low
from schemas.columns.kinds import ABSENT


def check(audit: NetworkAudit) -> None:
    rows, processes = audit.network["machines"], audit.network["processes"]
    count = np.zeros(len(rows))
    for line in audit.plan["machines"]:
        count[line["row"]] = int(line["count"])
    bought = count - rows["installed"]
    audit.require(
        ((bought == 0) | ((bought > 0) & audit.is_open[rows["site"]])).all(), lambda: "machines bought"
    )
    audit.at_most(count, rows["max_count"], "a machine's count")
    audit.charge("machines", "fixed", bought)

    row_of = {key: row for row, key in enumerate(zip(rows["site"], rows["id"], strict=True))}
    keys = zip(processes["site"], processes["machine"], strict=True)
    machine = np.array([ABSENT if key[1] == ABSENT else row_of[key] for key in keys], np.int64)
    runs = audit.lines["processes"]
    runs = runs.where(machine[runs.row] != ABSENT)
    hours = np.nan_to_num(high(audit.cells(runs, "hours"), audit.alpha))
    worked = np.zeros((len(rows), audit.periods))
    np.add.at(worked, (machine[runs.row], runs.period), hours * runs.quantity)
    audit.require(not worked[count == 0].any(), lambda: "a machine works that is not there")
    audit.at_most(worked, (low(rows["hours"], audit.alpha) * count)[:, None], "a machine's hours")
