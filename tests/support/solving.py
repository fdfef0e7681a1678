"""Solving in process, and changing requests as a user would."""

import copy
import json
from pathlib import Path

import highspy
import pytest

from engine import in_process
from schemas.answers.events import Logged
from schemas.columns.faults import RefusedError
from schemas.request.schema import read_request
from schemas.settings import Settings
from tests.support.reference import corners, high, low

ROOT = Path(__file__).parents[2]


def example(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())


def network(**tables):
    return {"problem": {"type": "network", **tables}}


def read(document, **settings):
    return read_request(document, Settings(**settings))


def faults(document, **settings):
    with pytest.raises(RefusedError) as refused:
        read(document, **settings)
    return refused.value.faults.listed


def solve(document, solver=None, spare_cores=0, **settings):
    if solver:
        document = document | {"solver": document.get("solver", {}) | {"name": solver}}
    return in_process.solve(read(document, **settings), Settings(**settings), spare_cores=spare_cores)


def run(document, solver=None, **settings):
    (only,) = solve(document, solver, **settings)["runs"]
    return only


def logged(document, solver=None):
    """The only run, and its log."""
    lines, request = [], read(document | ({"solver": {"name": solver}} if solver else {}))
    result = in_process.solve(
        request, Settings(), lambda event: isinstance(event, Logged) and lines.append(event.line)
    )
    return result["runs"][0], "\n".join(lines)


def plan(document, solver=None):
    solved = run(document, solver)
    assert solved["outcome"] == "optimal", solved
    (only,) = solved["solutions"]
    return only


def optimum_of(mps, folder):
    """Of an exported model, by HiGHS alone."""
    (path := folder / "model.mps").write_bytes(mps)
    highs = highspy.Highs()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.setOptionValue("threads", 1)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


def points(solved, *metrics):
    return [tuple(solution["metrics"][metric] for metric in metrics) for solution in solved["solutions"]]


def relaxed(document, relaxations):
    """The request with a diagnosis applied. A row that holds in every period is split where it can be."""
    document = copy.deepcopy(document)
    periods = document["problem"].get("periods") or [None]
    changes = {}
    for relaxation in relaxations:
        *path, row, column = relaxation["pointer"].split("/")[1:]
        changes.setdefault((tuple(path), int(row)), []).append((column, relaxation))
    for (path, index), changed in changes.items():
        rows = document[path[0]] if len(path) == 1 else document[path[0]][path[1]]
        row = rows[index]
        splits = path[-1] in ("supplies", "demands", "lanes", "outlets", "processes") and not row.get(
            "period"
        )
        copies = [row | {"period": period} for period in periods] if splits else [row]
        for each in copies:
            for column in {column for column, _ in changed}:
                own = [r for c, r in changed if c == column and (not splits or r["period"] == each["period"])]
                if own:
                    _relax(each, column, max(own, key=lambda r: r["by"] or 0), document)
        rows[index] = copies[0]
        rows += copies[1:]
    return document


def _relax(row, column, relaxation, document):
    if column == "single_source":
        row[column] = False
    elif column == "multiple":
        row[column] = None
    elif column == "status":
        row[column] = "open" if relaxation["direction"] == "raise" else "closed"
    else:
        change = relaxation["by"] * (1 if relaxation["direction"] == "raise" else -1)
        crisp = _crisp(row, column, document)
        row[column] = crisp + change if column in ("rhs", "min", "max") else max(0, crisp + change)
        if column == "quantity":
            row.update(scale=None, elasticity=None, price=None)


def _crisp(row, column, document):
    alpha = document.get("uncertainty", {}).get("alpha", 0.5)
    number = row.get(column)
    if number is None:
        number = [row["scale"] * price ** -row["elasticity"] for price in corners(row["price"])]
    is_need = column in ("quantity", "min_quantity", "min_lot", "final") or row.get("sense") == ">="
    return (high if is_need else low)(number, alpha)


def example_files(name):
    return {path.stem: path.read_bytes() for path in (ROOT / "examples" / name).glob("*.csv")}
