"""One small model, as each modelling library writes it. Each gives the files, by name."""

import math
import random

import highspy
import mip
import pulp
import pyomo.environ as pyo

INF = math.inf
_RANGES = [(0, INF), (-INF, INF), (-INF, -2), (-4, 7), (-6, -1), (3, INF), (2, 2), (0, 1), (0, 0), (-INF, 5)]
_NAMES = [
    "x",
    "NAME",
    "RHS",
    "RANGES",
    "BOUNDS",
    "ROWS",
    "MARKER",
    "y_2",
    "flow_from_Lyon_to_Milan",
    "inflow",
]


def draw(seed):
    """Rows hold every variable within ±20, so that a misread bound shows in the optimum."""
    dice = random.Random(seed)
    ranges = dice.sample(_RANGES, len(_RANGES))
    names = _NAMES if seed % 2 else [f"v{at}" for at in range(len(_NAMES))]
    variables = [(name, *own, dice.random() < 0.6) for name, own in zip(names, ranges, strict=True)]
    rows = [({at: 2}, -39 - at / 10, 39 + at / 10) for at in range(len(variables))]
    rows += [({at: dice.randint(1, 5) for at in dice.sample(range(10), 4)}, -INF, 30.5) for _ in range(3)]
    costs = [dice.choice([-1, 1]) * dice.randint(1, 9) for _ in variables]
    return {"variables": variables, "rows": rows, "costs": costs, "maximize": seed % 4 > 1}


def _none_if_infinite(bound):
    return bound if math.isfinite(bound) else None


def _sides(model, variables):
    for terms, least, most in model["rows"]:
        total = sum(factor * variables[at] for at, factor in terms.items())
        yield total <= most
        if least > -INF:
            yield total >= least


def _objective(model, variables):
    return sum(cost * variable for cost, variable in zip(model["costs"], variables, strict=True))


def in_highs(model):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0)
    for (name, least, most, whole), cost in zip(model["variables"], model["costs"], strict=True):
        highs.addVariable(least, most, cost, highspy.HighsVarType(int(whole)), name)
    for terms, least, most in model["rows"]:
        highs.addRow(least, most, len(terms), list(terms), list(terms.values()))
    highs.changeObjectiveSense(highspy.ObjSense(-1 if model["maximize"] else 1))
    return highs


def by_highs(model, path):
    in_highs(model).writeModel(str(path))


def by_pulp(model, path):
    problem = pulp.LpProblem("drawn", pulp.LpMaximize if model["maximize"] else pulp.LpMinimize)
    variables = [
        problem.add_variable(name, *map(_none_if_infinite, bounds), "Integer" if whole else "Continuous")
        for name, *bounds, whole in model["variables"]
    ]
    problem += _objective(model, variables)
    for side in _sides(model, variables):
        problem += side
    (problem.writeMPS if path.suffix == ".mps" else problem.writeLP)(str(path))


def by_mip(model, path):
    problem = mip.Model(sense=mip.MAXIMIZE if model["maximize"] else mip.MINIMIZE, solver_name=mip.CBC)
    problem.verbose = 0
    variables = [
        problem.add_var(name, least, most, var_type="I" if whole else "C")
        for name, least, most, whole in model["variables"]
    ]
    problem.objective = (mip.maximize if model["maximize"] else mip.minimize)(_objective(model, variables))
    for side in _sides(model, variables):
        problem += side
    problem.write(str(path))


def by_pyomo(model, path):
    problem, variables = pyo.ConcreteModel(), []
    for name, *bounds, whole in model["variables"]:
        variable = pyo.Var(
            bounds=tuple(map(_none_if_infinite, bounds)), within=pyo.Integers if whole else pyo.Reals
        )
        problem.add_component(name, variable)
        variables.append(variable)
    problem.goal = pyo.Objective(expr=_objective(model, variables), sense=-1 if model["maximize"] else 1)
    problem.rows = pyo.ConstraintList()
    for side in _sides(model, variables):
        problem.rows.add(side)
    problem.write(str(path), io_options={"symbolic_solver_labels": True})
