"""How many cores this process may really use. A container sees all of its host's."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def core_count(root: Path = Path("/")) -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([allowed, *(math.ceil(quota) for quota in _quotas(root) if quota > 0)])


def _quotas(root: Path) -> Iterator[float]:
    """Of the process's control group and those above it, in either version of cgroups."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, own = line.split(":", 2)
            if controllers and "cpu" not in controllers.split(","):
                continue
            files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
            for group in (Path(own.lstrip("/")), *Path(own.lstrip("/")).parents):
                folder = root / "sys/fs/cgroup" / ("cpu" if controllers else "") / group
                # "max" is no number, and no limit.
                with suppress(OSError, ValueError):
                    quota, period = " ".join((folder / file).read_text() for file in files).split()
                    yield int(quota) / int(period)
