"""Reads a network problem."""

from collections.abc import Sequence
from typing import Any

from marshmallow import fields

from schemas.columns.faults import pointer, shown
from schemas.columns.fields import Value
from schemas.columns.kinds import BadValueError, Choice, Id
from schemas.columns.reading import Reading, current_reading
from schemas.columns.table import Rows, TableField
from schemas.problems.network import planning_rules, rules, study_rules, warnings
from schemas.problems.network.geography import Geography, GeographySchema
from schemas.problems.network.network import Network
from schemas.problems.network.period_order import doubt_order
from schemas.problems.network.rates import with_made_lanes
from schemas.problems.network.tables import STANDING_METRICS, TABLES
from schemas.problems.network.unlisted_sites import check_unlisted_sites
from schemas.problems.schema import ProblemSchema


class Periods(fields.Field[None]):
    """Lists the periods in the current reading."""

    def __init__(self) -> None:
        super().__init__(load_default=lambda: self._deserialize([], None, None))

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> None:
        reading = current_reading.get()
        if type(value) is not list:
            reading.faults.add("/problem/periods", "wrong_type", f"Expected a list, not {shown(value)}.")
            return
        names, period = reading.names["period"], Id("period")
        for index, name in enumerate(value):
            try:
                known = len(names.spellings)
                if period.read(name, reading) < known:
                    raise BadValueError("repeated_row", f"The period {shown(name)} is listed twice.")
            except BadValueError as error:
                reading.faults.add(pointer("problem", "periods", index), error.code, error.message)
        names.complete = True


class _Network(ProblemSchema[Network]):
    problem_class = Network
    standing_metrics = STANDING_METRICS

    type = Value(Choice(("network",)), required=True)
    periods = Periods()
    geography = fields.Nested(GeographySchema, metadata={"description": "How distances are measured."})

    def made_of(self, tables: dict[str, Rows], loaded: dict[str, Any], reading: Reading) -> Network:
        geography = loaded.get("geography")
        return Network(tables, reading.names, geography if isinstance(geography, Geography) else Geography())

    def check_rows(self, problem: Network, reading: Reading) -> None:
        study_rules.check_choices(problem, reading)
        if len(problem["rates"]) and not reading.faults.total:
            problem.tables["lanes"] = with_made_lanes(problem, reading)
        check_unlisted_sites(problem, reading)
        rules.check_rows(problem, reading)
        planning_rules.check_rows(problem, reading)
        study_rules.check_rows(problem, reading)

    def check_whole(self, problem: Network, reading: Reading, alphas: Sequence[float]) -> None:
        rules.check_whole(problem, reading, alphas)
        planning_rules.check_whole(problem, reading)
        study_rules.check_whole(problem, reading)
        warnings.warn(problem, alphas, reading)
        doubt_order(problem.ids("period"), reading.doubts)


NetworkSchema = _Network.from_dict({table.name: TableField(table) for table in TABLES}, name="Network")
