"""Fronts, against pyaugmecon and against a plain script."""

import json
import math
import os
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from benchmarks import networks, plain_script
from benchmarks.harness import points_of, report, require, service, solved, timed

_PEER_PYTHON = Path(".tools/peers/bin/python")
SEEDS = range(1, 6)


def complete() -> None:
    """Complete fronts of two knapsacks, against pyaugmecon on the same CBC."""
    import cbcbox

    environment = os.environ | {"PATH": f"{Path(cbcbox.cbc_bin_path()).parent}:{os.environ['PATH']}"}
    for name, objectives in (("2kp100", 2), ("3kp40", 3)):
        with tempfile.TemporaryDirectory() as folder:
            script, file = Path(__file__).with_name("peer.py"), Path(folder, "peer.json")
            command = [str(_PEER_PYTHON.absolute()), "-P", str(script), name, str(objectives), str(file)]
            subprocess.run(command, env=environment, cwd=folder, check=True)
            peer = json.loads(file.read_text())
        with service() as api:
            seconds, run = solved(api, peer["request"])
        ours = points_of(run, peer["request"])
        require(set(map(tuple, peer["front"])) <= set(ours), f"{name}: a point is missing")
        counts = f"{len(ours)} points against {len(peer['front'])}"
        report(
            name, counts, f"{peer['seconds']:.1f} s", f"{seconds:.1f} s", f"{peer['seconds'] / seconds:.1f}×"
        )


def six_points() -> None:
    """Six-point fronts of generated networks, against a plain script."""
    with service() as api:
        for shape in (networks.two_stage, networks.closed_loop):
            ratios = []
            for seed in SEEDS:
                request = shape(seed)
                theirs, plain = timed(plain_script.front, request)
                ours, run = solved(api, request)
                # Each side may stop anywhere within its gap, and that moves the bounds between the ends.
                agree = all(
                    any(math.isclose(cost, other[0], rel_tol=3e-4) for other in plain)
                    for cost, _ in points_of(run, request)
                )
                require(agree and run["outcome"] == "optimal", f"{shape.__name__} {seed}: the fronts differ")
                ratios.append(theirs / ours)
                report(shape.__name__, seed, f"{theirs:.1f} s", f"{ours:.1f} s", f"{ratios[-1]:.1f}×")
            report(shape.__name__, "median", "", "", f"{median(ratios):.1f}×")


def single_source() -> None:
    """The complete front of a facility location problem with single sourcing."""
    own = os.environ.get("BENCH_SINGLE_SOURCE")
    request = json.loads(Path(own).read_bytes()) if own else networks.facility_location(1)
    with service() as api:
        seconds, run = solved(api, request)
    report(
        Path(own).stem if own else "generated",
        f"{len(run['solutions'])} points",
        run["outcome"],
        f"{seconds:.1f} s",
    )
