"""Small problems with numbers far apart, against enumeration.

MAGNITUDES_COUNT and MAGNITUDES_FIRST choose other seeds, and MAGNITUDES_SOLVERS=cbc,highs other solvers.
"""

import faulthandler
import multiprocessing
import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from benchmarks.harness import report, require
from tests.support.oracle import UNPROVEN, WRONG, faults_of, verdict
from tests.support.strained import kind_of

_VERDICTS = ("right", UNPROVEN, WRONG)
_PATIENCE = 120

Trial = tuple[int, str]


def _judged(seed: int, solver: str) -> list[str]:
    faulthandler.dump_traceback_later(_PATIENCE, exit=True)
    faults: list[str] = faults_of(seed, solver)
    faulthandler.cancel_dump_traceback_later()
    return faults


def _work_through(trials: Iterator[Trial], faults: dict[Trial, list[str]]) -> None:
    """In a child process, so that a solver that aborts or hangs costs one problem and not the rest."""
    while True:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as child:
            for trial in trials:
                try:
                    faults[trial] = child.submit(_judged, *trial).result()
                except BrokenProcessPool:
                    faults[trial] = [f"{WRONG}: the process died, or hung for {_PATIENCE} s"]
                    break
            else:
                return


def magnitudes() -> None:
    """10,000 small problems with numbers up to 1e12 apart, against enumeration in whole numbers."""
    first, count = int(os.environ.get("MAGNITUDES_FIRST", 0)), int(os.environ.get("MAGNITUDES_COUNT", 10_000))
    solvers = os.environ.get("MAGNITUDES_SOLVERS", "auto,cbc,highs").split(",")
    trials = iter([(seed, solvers[seed % len(solvers)]) for seed in range(first, first + count)])
    faults: dict[Trial, list[str]] = {}
    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(cores) as threads:
        for work in [threads.submit(_work_through, trials, faults) for _ in range(cores)]:
            work.result()

    counts: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for (seed, solver), found in faults.items():
        family, method = kind_of(seed)
        for group in (("family", family), ("method", method), ("solver", solver), ("total", "")):
            counts[group][verdict(found)] += 1
    report("by", "", *_VERDICTS)
    for group in sorted(counts):
        report(*group, *(counts[group][name] for name in _VERDICTS))
    for (seed, solver), found in sorted(faults.items()):
        if found:
            report(seed, solver, *kind_of(seed), found[0])
    wrong = sorted(seed for (seed, _), found in faults.items() if verdict(found) == WRONG)
    require(not wrong, f"Wrong on the seeds {wrong}. `python -m tests.support.oracle SEED SOLVER` shows one.")
