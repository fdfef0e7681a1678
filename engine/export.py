"""Writes a run's crisp model as MPS. It is a program, to keep HiGHS out of the caller's process.

python -m engine.export RUN FILE, with the stored request and its plans' metrics pickled on its input
"""

import pickle
import sys
from pathlib import Path

import numpy as np

from engine.model.model import Cap
from engine.model.scaling import unscaled
from engine.preparation import formulation_of, guarded_metrics
from engine.solvers import highs
from schemas.request.request import Request, Run
from schemas.request.schema import read_accepted, read_scenario


class NeedsMaximumError(Exception):
    """An on/off decision has no bound, and MPS has no way to say so."""


def write_mps(request: Request, run: Run, path: Path, plans: list[dict[str, float]]) -> None:
    """Its objective is the request's first. The guards take a solve to state, and the plans show them."""
    request = read_scenario(request, run.scenario)[0]
    formulation = formulation_of(request, run)
    model, gates = formulation.model, formulation.model.gates
    if (np.isinf(gates.needed) & (model.lower < model.upper)[gates.switch]).any():
        advice = [w["pointer"] for w in formulation.warnings if w["code"] == "needs_maximum"]
        raise NeedsMaximumError(
            f"MPS needs a bound on each on/off decision. Set {' '.join(advice) or 'a maximum'}."
        )
    caps = [Cap(model.metrics[m], max(plan[m] for plan in plans)) for m in guarded_metrics(request) if plans]
    objective = request.objectives[0]
    metric = model.metrics[objective.metric]
    program = unscaled(model, metric, caps)
    highs.loaded(program, metric.constant, maximize=objective.sense == "max").writeModel(str(path))


def main(run: str, path: str) -> None:
    stored, plans = pickle.load(sys.stdin.buffer)
    request = read_accepted(*stored)
    try:
        write_mps(request, request.runs()[int(run)], Path(path), plans)
    except NeedsMaximumError as error:
        sys.exit(f"needs_maximum: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
