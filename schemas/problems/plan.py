"""The schema of a whole plan, with the tables that the network's declarations give it."""

from functools import cache

from marshmallow import Schema, fields

from schemas.answers.fields import many, optional_list, text
from schemas.answers.plan import (
    AccountsSchema,
    CostToServeSchema,
    FlowQuantitySchema,
    MarginalCostSchema,
    QuantitySchema,
    ShadowPriceSchema,
    VariableValueSchema,
)
from schemas.answers.result import SolutionSchema
from schemas.problems.network.declaration import NetworkTable, Quantities
from schemas.problems.network.tables import PLAN_TABLES


def _line_schema(line: Quantities | type[Schema], table: NetworkTable) -> type[Schema]:
    if not isinstance(line, Quantities):
        return line
    # A network may have one product, without a name.
    required = {column.name for column in table.columns if column.required} - {"product"}
    return _quantity_schema(line, frozenset(line.ids) - required)


@cache
def _quantity_schema(line: Quantities, nullable: frozenset[str]) -> type[Schema]:
    """Cached, so that tables with like lines share one component of the API's description."""
    ids = {name: text(null=name in nullable) for name in line.ids}
    return type(
        f"{line.schema_name}Schema", (FlowQuantitySchema if "origin" in ids else QuantitySchema,), ids
    )


PlanSchema: type[Schema] = type(
    "PlanSchema",
    (AccountsSchema, SolutionSchema),
    {
        **{
            name: optional_list(_line_schema(planned.line, table), planned.note)
            for name, (planned, table) in PLAN_TABLES.items()
        },
        "variables": optional_list(VariableValueSchema, "A linear problem's variables that are not zero."),
        "marginal_costs": optional_list(MarginalCostSchema, "With `include`. The design is held."),
        "cost_to_serve": fields.Nested(CostToServeSchema, metadata={"description": "With `include`."}),
        "shadow_prices": many(
            ShadowPriceSchema, "With the design held fixed. Null if the run was stopped first.", True
        ),
    },
)

LINE_SCHEMAS: dict[str, Schema] = {
    name: field.inner.schema
    for name, field in PlanSchema().fields.items()
    if isinstance(field, fields.List) and isinstance(field.inner, fields.Nested) and name != "warnings"
}
"""For each of a plan's tables."""
