"""The earlier plan that a job starts from."""

from dataclasses import dataclass
from typing import Any

from marshmallow import post_load

from schemas.columns.fields import Section, Value
from schemas.columns.kinds import Flag, Text
from schemas.columns.reading import canonical

LOT_KEYS = {
    "supplies": ("site", "id", "product", "period"),
    "processes": ("site", "id", "recipe", "machine", "period"),
}
"""What tells a plan's lots apart."""


@dataclass(frozen=True)
class StartFrom:
    job: str
    solution: str = "recommended"
    keep_design: bool = False


class StartFromSchema(Section):
    job = Value(Text(), "An earlier job's id.", required=True)
    solution = Value(Text(), "One of its solutions.", load_default=StartFrom.solution)
    keep_design = Value(
        Flag(),
        "Holds its open sites, options and machines. New sites are free, and a `status` overrides it.",
        load_default=StartFrom.keep_design,
    )

    @post_load
    def _as_record(self, data: dict[str, Any], **kwargs: Any) -> StartFrom:
        return StartFrom(**data)


def design_of(plan: dict[str, Any], variables: list[Any]) -> dict[str, Any]:
    """What a later job needs of a plan. It is stored with that job, so that the earlier one may be deleted.

    `variables` are the ids of a linear problem's, since its plan leaves out those that are zero.
    """
    if "variables" in plan:
        values = {canonical(line["id"]): line["value"] for line in plan["variables"]}
        return {"variables": dict.fromkeys((canonical(str(name)) for name in variables), 0.0) | values}
    kept = {
        "sites": ("site", "open", "option"),
        "machines": ("site", "id", "count"),
        "flows": ("origin", "destination", "mode"),
        "vehicles": ("origin", "destination", "mode", "period", "count"),
    }
    periods = {line["period"]: None for table in ("deliveries", *LOT_KEYS) for line in plan[table]}
    return {"periods": list(periods)} | {
        table: list(dict.fromkeys(tuple(line[column] for column in columns) for line in plan.get(table, ())))
        for table, columns in (kept | LOT_KEYS).items()
    }
