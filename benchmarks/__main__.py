"""`python -m benchmarks [NAME...]` runs the named benchmarks, or all of them."""

import os
import sys
from collections.abc import Callable

from benchmarks import (
    chaos,
    files,
    fronts,
    large,
    load,
    magnitudes,
    mixed,
    nightly,
    page,
    production,
    risk,
    studies,
)

_ALL: list[Callable[[], None]] = [
    fronts.complete,
    fronts.six_points,
    fronts.single_source,
    large.large,
    large.million_lanes,
    large.intake,
    files.workbook,
    large.evolution,
    large.restart,
    mixed.mixed,
    mixed.harmless,
    mixed.own_requests,
    nightly.nightly,
    nightly.nightly_linear,
    nightly.nightly_small,
    nightly.nightly_huge,
    production.production,
    production.production_large,
    production.setup_times,
    studies.study,
    studies.study_front,
    studies.study_large,
    risk.stress,
    risk.hedge,
    risk.risk_memory,
    page.page,
    magnitudes.magnitudes,
    load.tiny_jobs,
    load.busy_slots,
    load.polls,
    chaos.recovery,
    chaos.chaos,
]
BENCHMARKS = {benchmark.__name__: benchmark for benchmark in _ALL}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(BENCHMARKS)}.")
    # CBC prints to standard output even when told to be quiet.
    with os.fdopen(os.dup(1), "w") as sys.stdout, open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        for name in sys.argv[1:] or BENCHMARKS:
            print(f"\n{name}: {BENCHMARKS[name].__doc__}", flush=True)
            BENCHMARKS[name]()
