"""Writes a run's crisp model as MPS. It is a program, to keep HiGHS out of the caller's process.

python -m engine.export RUN FILE, with the stored request and its plans' metrics pickled on its input
"""

import pickle
import sys
from pathlib import Path

from engine.model.cutoff import within_cutoff
from engine.model.model import Cap
from engine.model.scaling import unscaled
from engine.preparation import business_goal, formulation_of, guarded_metrics
from engine.solvers import highs
from schemas.request.request import Request, Run
from schemas.request.schema import read_accepted, read_scenario


class NeedsMaximumError(Exception):
    """An on/off decision has no bound, and MPS has no way to say so."""


def write_mps(request: Request, run: Run, path: Path, plans: list[dict[str, float]]) -> None:
    """Its objective is the request's first. A plan's value bounds what the rows leave unlimited.

    An objective such as CO2 is least when nothing is delivered, so it keeps its guards on shortage and
    lateness. Their levels take a solve to find, and the plans show them.
    """
    request = read_scenario(request, run.scenario)[0]
    formulation = formulation_of(request, run)
    model, objective = formulation.model, request.objectives[0]
    if model.has_endless_gates and plans:
        goal = model.goal(objective.metric, objective.sign)
        model = within_cutoff(
            model, goal, max(objective.sign * plan[objective.metric] for plan in plans) - goal.offset
        )
    if model.has_endless_gates:
        advice = [w["pointer"] for w in formulation.warnings if w["code"] == "needs_maximum"]
        raise NeedsMaximumError(
            f"MPS needs a bound on each on/off decision. Set {' '.join(advice) or 'a maximum'}."
        )
    metric = model.metrics[objective.metric]
    is_guarded = plans and (objective.metric, objective.sign) != business_goal(request)
    guarded = guarded_metrics(request) if is_guarded else []
    guards = [Cap(model.metrics[name], max(plan[name] for plan in plans)) for name in guarded]
    program = unscaled(model, metric, guards)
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
