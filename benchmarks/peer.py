"""`python peer.py NAME OBJECTIVES FILE`, in the peers' environment, solves a knapsack that pyaugmecon ships.

The file gets its seconds, its front, and the same problem as a request. The data are by Mavrotas and Florios.
"""

import json
import multiprocessing
import sys
import time
from pathlib import Path
from typing import Any

from pyaugmecon import PyAugmecon, PyAugmeconConfig
from pyaugmecon.example_models import kp_model
from pyomo.repn import generate_standard_repn


def _terms(expression: Any) -> dict[str, float]:
    linear = generate_standard_repn(expression)
    return {each.name: float(by) for each, by in zip(linear.linear_vars, linear.linear_coefs, strict=True)}


def main(name: str, objectives: str, file: str) -> None:
    model = kp_model(name, int(objectives))
    problem = {
        "type": "linear",
        "variables": [{"id": each.name, "kind": "binary"} for each in model.x.values()],
        "constraints": [
            {"id": row.name, "terms": _terms(row.body), "sense": "<=", "rhs": float(row.ub)}
            for row in model.cons.values()
        ],
        "metrics": [{"id": goal.name, "terms": _terms(goal.expr)} for goal in model.obj_list.values()],
    }
    request = {
        "problem": problem,
        "objectives": [{"metric": goal.name, "sense": "max"} for goal in model.obj_list.values()],
        "method": {"type": "epsilon_constraint", "points": "all"},
    }
    quiet = {"write_csv": False, "progress_bar": False, "log_to_console": False}
    began = time.perf_counter()
    points = PyAugmecon(model, PyAugmeconConfig(solver_name="cbc", workers=2, **quiet)).solve().points
    seconds = time.perf_counter() - began
    front = [[round(value) for value in point] for point in points]
    Path(file).write_text(json.dumps({"seconds": seconds, "front": front, "request": request}))


if __name__ == "__main__":
    multiprocessing.set_start_method("spawn", force=True)
    main(*sys.argv[1:])
