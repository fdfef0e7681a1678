"""`python -m benchmarks [NAME...]` runs the named benchmarks, or all of them."""

import sys
from collections.abc import Callable

from benchmarks import chaos, fronts

BENCHMARKS: dict[str, Callable[[], None]] = {
    benchmark.__name__: benchmark
    for benchmark in (fronts.complete, fronts.six_points, chaos.chaos, chaos.recovery)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(BENCHMARKS)}.")
    for name in sys.argv[1:] or BENCHMARKS:
        print(f"\n{name}: {BENCHMARKS[name].__doc__}", flush=True)
        BENCHMARKS[name]()
