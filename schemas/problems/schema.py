"""The steps in reading any type of problem."""

from collections.abc import Sequence
from typing import Any, ClassVar, Generic, TypeVar

from marshmallow import ValidationError

from schemas.columns.faults import RefusedError, refusal
from schemas.columns.fields import Section, collect
from schemas.columns.reading import Reading, current_reading
from schemas.columns.table import Rows
from schemas.problems.problem import Problem
from schemas.problems.rules import check_keys, check_orders

P = TypeVar("P", bound=Problem)


class ProblemSchema(Section, Generic[P]):
    problem_class: type[P]
    standing_metrics: ClassVar[tuple[str, ...]] = ()

    def made_of(self, tables: dict[str, Rows], loaded: dict[str, Any], reading: Reading) -> P:
        return self.problem_class(tables, reading.names)

    def check_rows(self, problem: P, reading: Reading) -> None:
        """Applies the rules that still make sense when some cells are faulty."""
        raise NotImplementedError

    def check_whole(self, problem: P, reading: Reading, alphas: Sequence[float]) -> None:
        """Applies the rules, and gives the warnings, that need every cell to be sound."""
        raise NotImplementedError

    def load(self, data: Any, **options: Any) -> P:
        """Always gives a problem, so that the settings can be checked against what could be read."""
        reading = current_reading.get()
        settings = reading.settings
        rows = sum(len(table) for table in data.values() if type(table) is list)
        if rows > settings.max_rows:
            message = f"The problem has {rows:,} rows, and may have {settings.max_rows:,}."
            raise refusal("/problem", "too_many_rows", message, 413)
        for metric in self.standing_metrics:
            reading.names["metric"].number(metric)
        try:
            loaded = super().load(data, **options)
        except ValidationError as error:
            collect(ValidationError({"problem": error.messages}), reading.faults)
            loaded = error.valid_data
        tables = {name: table for name, table in loaded.items() if isinstance(table, Rows)}
        problem = self.made_of(tables, loaded, reading)
        _check_size(problem, reading)
        check_keys(problem, reading.faults)
        check_orders(problem, reading.faults)
        self.check_rows(problem, reading)
        reading.whole_checks.append(lambda alphas: self.check_whole(problem, reading, alphas))
        return problem


def _check_size(problem: Problem, reading: Reading) -> None:
    settings, faults = reading.settings, reading.faults
    if len(problem.metrics) > settings.max_metrics:
        faults.add("/problem/metrics", "too_many", f"A problem may have {settings.max_metrics:,} metrics.")
        raise RefusedError(faults)
    if (variables := problem.size()["variables"]) > settings.max_variables:
        message = (
            f"With products and periods multiplied out, the problem has {variables:,} variables, "
            f"and may have {settings.max_variables:,}."
        )
        faults.add("/problem", "too_many_variables", message)
        raise RefusedError(faults)
