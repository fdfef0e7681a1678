"""The machines that each process takes: its own, and those of its routings."""

from typing import NamedTuple

import numpy as np

from engine.problems.network.network_builder import NetworkBuilder
from schemas.columns.fuzzy import Floats, Ints
from schemas.problems.network.rules import machine_rows
from schemas.problems.rules import combined


class Routes(NamedTuple):
    process: Ints
    machine: Ints
    """Its row in `machines`."""
    routing: Ints
    """Its row in `routings`, or -1 for the process's own machine."""
    hours: Floats
    setup_hours: Floats


def routes(build: NetworkBuilder) -> Routes:
    processes, routings = build.network["processes"], build.network["routings"]
    key = combined(*(np.concatenate([processes[column], routings[column]]) for column in ("site", "recipe")))
    process, routing = matching(key[: len(processes)], key[len(processes) :])
    own = np.flatnonzero(processes.has("machine"))
    machine = [machine_rows(build.network)[own], machine_rows(build.network, "routings")[routing]]
    hours = (
        np.nan_to_num(build.high(np.concatenate([processes[column][own], routings[column][routing]])))
        for column in ("hours", "setup_hours")
    )
    return Routes(
        np.concatenate([own, process]), np.concatenate(machine), np.append(own * 0 - 1, routing), *hours
    )


def matching(one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """The places in each of every pair that is equal."""
    order = np.argsort(other, kind="stable")
    starts, ends = (np.searchsorted(other[order], one, side) for side in ("left", "right"))
    first = np.repeat(np.arange(len(one)), ends - starts)
    return first, order[np.arange(len(first)) + (ends - np.cumsum(ends - starts))[first]]
