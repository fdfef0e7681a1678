"""The request's JSON Schema, from the same declarations that read it."""

from typing import Any

from marshmallow import Schema, fields, missing

from lanewise.parts import SPARE
from schemas.columns.fields import Keyed, Raw, Several, Tagged, Value
from schemas.columns.kinds import COEFFICIENT, Fuzzy, Number, Text
from schemas.columns.table import Table, TableField, charge_name
from schemas.files.tables import TABLE_NAMES
from schemas.problems.network.schema import Periods
from schemas.request.schema import RequestSchema
from schemas.request.variation import VariationSchema

JsonSchema = dict[str, Any]


def request_components() -> dict[str, JsonSchema]:
    """Named schemas for OpenAPI. The whole is `Request`."""
    components: dict[str, JsonSchema] = {}
    _section(RequestSchema, components)
    _section(VariationSchema, components)
    notes = {
        "request": "JSON, with any of a request's keys.",
        "workbook": "An .xlsx, .xlsm, .xlsb, .xls or .ods file.",
        SPARE: "Read only if its file's name is a table that the CSV parts lack.",
        "archive": "A zip of tables and workbooks.",
        "model": "MPS or LP.",
    }
    notes |= dict.fromkeys((*TABLE_NAMES, "settings"), "CSV, or a workbook with one sheet.")
    components["Files"] = {
        "type": "object",
        "description": "Any other part is a table under your own name, or a setting such as `strict`.",
        "properties": {
            name: {"type": "string", "format": "binary", "description": n} for name, n in notes.items()
        },
    }
    return components


def _reference(name: str) -> JsonSchema:
    return {"$ref": f"#/components/schemas/{name}"}


def _object(properties: dict[str, JsonSchema], required: list[str]) -> JsonSchema:
    return {"type": "object", "properties": properties, "additionalProperties": False} | (
        {"required": required} if required else {}
    )


def _section(section: type[Schema], components: dict[str, JsonSchema]) -> JsonSchema:
    name, declared = section.__name__.removesuffix("Schema"), section().fields
    properties = {}
    for key, field in declared.items():
        described = _field(field, name, components)
        is_plain = field.load_default is not missing and not callable(field.load_default)
        properties[key] = (described if field.required else _or_null(described)) | dict(field.metadata)
        if is_plain:
            properties[key]["default"] = field.load_default
    components[name] = _object(properties, [key for key, field in declared.items() if field.required])
    return _reference(name)


def _field(field: fields.Field[Any], owner: str, components: dict[str, JsonSchema]) -> JsonSchema:
    match field:
        case Value():
            return field.kind.json_schema()
        case TableField():
            return {
                "type": "array",
                "items": _table(field.table, owner, components),
                "description": field.table.note,
            }
        case Raw():
            return {}
        case Periods():
            return {
                "type": "array",
                "items": Text().json_schema(),
                "description": "Ids, in order. One if absent.",
            }
        case fields.Nested():
            return _section(type(field.schema), components)
        case Tagged():
            return {"oneOf": [_section(section, components) for section in field.sections.values()]}
        case Several() | Keyed():
            one = _field(field.inner, owner, components)
            many = (
                {"type": "array", "items": one}
                if isinstance(field, Several)
                else {"type": "object", "additionalProperties": one}
            )
            return {"anyOf": [one, many]} if field.bare else many
    raise TypeError(f"{type(field).__name__} has no JSON Schema.")


def _table(table: Table, owner: str, components: dict[str, JsonSchema]) -> JsonSchema:
    name = f"{owner}{table.name.title().replace('_', '')}Row"
    components["FuzzyNumber"] = COEFFICIENT.json_schema() | {
        "description": "A number, an interval [a, d], a triangle [a, b, d] or a trapezoid [a, b, c, d]."
    }
    properties = {}
    for column in table.columns:
        cell = _reference("FuzzyNumber") if isinstance(column.kind, Fuzzy) else column.kind.json_schema()
        properties[column.name] = (cell if column.required else _or_null(cell)) | {"description": column.note}
        if column.default is not None and not isinstance(column.kind, Fuzzy):
            is_count = isinstance(column.kind, Number) and column.kind.whole
            properties[column.name]["default"] = int(column.default) if is_count else column.default
    charge = _or_null(_reference("FuzzyNumber"))
    properties |= {
        charge_name(per, metric): charge for per in table.charges for metric in ("cost", "co2", "time")
    }
    components[name] = _object(properties, [column.name for column in table.columns if column.required])
    if table.charges:
        # Client generators ignore patternProperties, and would leave no way to send one's own metric.
        components[name]["additionalProperties"] = charge
        patterns = (f"`{charge_name(per, '<metric>')}`" for per in table.charges)
        components[name]["description"] = f"Also takes {' and '.join(patterns)}."
    return _reference(name)


def _or_null(schema: JsonSchema) -> JsonSchema:
    for union in ("anyOf", "oneOf"):
        if union in schema:
            return schema | {union: [*schema[union], {"type": "null"}]}
    if "$ref" in schema or "enum" in schema:
        return {"anyOf": [schema, {"type": "null"}]}
    if "type" not in schema:
        return schema
    kinds = schema["type"]
    return schema | {"type": [*([kinds] if isinstance(kinds, str) else kinds), "null"]}
