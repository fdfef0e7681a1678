"""Checks a linear problem's plan."""

from typing import Any

import numpy as np

from engine.verification.audit import Audit
from engine.verification.held_design import audit_held_variables
from schemas.columns.fuzzy import high, low
from schemas.columns.reading import canonical
from schemas.problems.linear import Linear
from schemas.request.request import Request, Run


def audit_linear(problem: Linear, request: Request, run: Run, plan: dict[str, Any]) -> Audit:
    rows = problem["constraints"]
    largest_rhs = float(np.abs(rows["rhs"]).max(initial=0))
    audit = Audit(request, run, plan, least_amount=min(1.0, largest_rhs) or 1.0)
    values = np.zeros(len(problem["variables"]))
    for variable in plan["variables"]:
        values[problem.names["variable"].numbers[canonical(variable["id"])]] = variable["value"]

    least, most = problem.bounds
    every = np.arange(max(len(values), len(rows)))
    audit.at_most(values, np.where(np.isinf(most), np.nan, most), "a variable's maximum", rows=every)
    audit.at_most(-values, np.where(np.isinf(least), np.nan, -least), "a variable's minimum", rows=every)
    audit.require(
        (values == np.round(values))[problem.is_whole].all(), lambda: "a whole variable is fractional"
    )
    if design := request.held_design:
        audit_held_variables(audit, problem, values, design)

    terms, sense = rows["terms"], rows["sense"]
    alpha = np.where(sense == "=", run.alpha / 2, run.alpha)
    leeway = np.zeros(len(rows))
    for row in np.flatnonzero(rows.has("tolerance")).tolist():
        leeway[row] = (1 - audit.level("constraints", row)) * rows["tolerance"][row]
    at = values[terms.variable]
    heavy, light = (crisp(terms.coefficient, alpha[terms.row]) * at for crisp in (high, low))
    # Whole-number terms are exact, so that a large one among them excuses nothing.
    size = np.bincount(
        terms.row, np.abs(heavy) * np.where(problem.is_whole[terms.variable], 1e-6, 1), len(rows)
    )
    above = np.bincount(terms.row, heavy, len(rows)) - low(rows["rhs"], alpha) - leeway
    below = high(rows["rhs"], alpha) - leeway - np.bincount(terms.row, light, len(rows))
    sizes = size + leeway
    audit.at_most(np.where(sense == ">=", 0, above), 0, "a constraint's upper side", sizes, every)
    audit.at_most(np.where(sense == "<=", 0, below), 0, "a constraint's lower side", sizes, every)

    terms = problem["metrics"]["terms"]
    for row, metric in enumerate(problem.metrics):
        own = terms.row == row
        audit.book(metric, "variables", terms.coefficient[own], values[terms.variable[own]])
        audit.book(metric, "constant", problem["metrics"]["constant"][row], 1)
    return audit
