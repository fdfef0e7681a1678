"""Linear problems: any mixed-integer model, as three tables."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from schemas.columns.faults import shown
from schemas.columns.fields import Value
from schemas.columns.fuzzy import Bools, Floats, is_fuzzy
from schemas.columns.kinds import COEFFICIENT, NOT_NEGATIVE, Choice, Id, LinearSum, Number
from schemas.columns.reading import Reading
from schemas.columns.table import Column, Rows, Table, TableField
from schemas.problems.problem import Problem
from schemas.problems.rules import report_look_alikes
from schemas.problems.schema import ProblemSchema

_TERMS = Column("terms", LinearSum(), "`{variable: coefficient}`. A coefficient may be fuzzy.", required=True)

VARIABLES = Table(
    "variables",
    "The decisions.",
    (
        Column("id", Id("variable"), "The variable.", required=True),
        Column("kind", Choice(("continuous", "integer", "binary")), "Its values.", default="continuous"),
        Column(
            "min",
            Number(word=("-inf", -math.inf)),
            'Its least value, or "-inf" for none.',
            default=0.0,
            not_above="max",
        ),
        Column("max", Number(), "Its greatest value."),
    ),
    key=("id",),
    lists="variable",
)

CONSTRAINTS = Table(
    "constraints",
    "What the variables must meet.",
    (
        Column("id", Id("row"), "The constraint.", required=True),
        _TERMS,
        Column("sense", Choice(("<=", ">=", "=")), "How the terms' sum compares with `rhs`.", required=True),
        Column("rhs", COEFFICIENT, "The right-hand side.", required=True),
        Column("tolerance", NOT_NEGATIVE, "The constraint loosens by (1 − α) times this."),
    ),
    key=("id",),
)

METRICS = Table(
    "metrics",
    "What objectives and limits refer to.",
    (
        Column("id", Id("metric"), "The metric.", required=True),
        _TERMS,
        Column("constant", COEFFICIENT, "Added to the terms' sum.", default=(0.0,) * 4),
    ),
    key=("id",),
    lists="metric",
)

TABLES = (VARIABLES, CONSTRAINTS, METRICS)


class Linear(Problem):
    @property
    def default_metric(self) -> str | None:
        return self.metrics[0] if len(self.metrics) == 1 else None

    @cached_property
    def is_whole(self) -> Bools:
        whole: Bools = self["variables"]["kind"] != "continuous"
        return whole

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        rows = self["variables"]
        binary = rows["kind"] == "binary"
        most = np.where(rows.has("max"), rows["max"], np.inf)
        return np.where(binary, np.maximum(rows["min"], 0), rows["min"]), np.where(
            binary, np.minimum(most, 1), most
        )

    def coefficients(self, metric: str) -> Floats:
        terms = self["metrics"]["terms"]
        coefficients: Floats = terms.coefficient[terms.row == self.metrics.index(metric)]
        return coefficients

    def size(self) -> dict[str, int]:
        return {"variables": len(self["variables"]), "constraints": len(self["constraints"])}


class LinearSchema(ProblemSchema[Linear]):
    problem_class = Linear

    type = Value(Choice(("linear",)), required=True)
    variables = TableField(VARIABLES)
    constraints = TableField(CONSTRAINTS)
    metrics = TableField(METRICS)

    def check_rows(self, problem: Linear, reading: Reading) -> None:
        for table in ("variables", "metrics"):
            if not len(problem[table]):
                reading.faults.add(problem[table].pointer(), "required", "At least one row is required.")
        rows = problem["variables"]
        reading.faults.add_each(
            rows.where((rows["kind"] == "binary") & ((rows["min"] > 1) | (rows["max"] < 0))),
            "out_of_range",
            lambda row: (rows.pointer(row, "kind"), "These bounds leave a binary variable neither 0 nor 1."),
        )

    def check_whole(self, problem: Linear, reading: Reading, alphas: Sequence[float]) -> None:
        for table in ("constraints", "metrics"):
            _fuzzy_terms_keep_their_sign(problem, problem[table], reading)
        # `x` and `X` are often two variables on purpose.
        report_look_alikes(problem, "variable", reading.warnings)
        report_look_alikes(problem, "metric", reading.doubts)


def _fuzzy_terms_keep_their_sign(problem: Linear, rows: Rows, reading: Reading) -> None:
    terms = rows["terms"]

    def describe(term: int) -> tuple[str, str]:
        name = problem.id("variable", terms.variable[term])
        message = f"A fuzzy coefficient needs a variable that cannot be negative, and {shown(name)} can."
        return rows.pointer(terms.row[term], "terms", name), message

    signed = is_fuzzy(terms.coefficient) & (problem.bounds[0][terms.variable] < 0)
    reading.faults.add_each(np.flatnonzero(signed), "fuzzy_on_negative", describe)
