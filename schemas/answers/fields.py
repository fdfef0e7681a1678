"""Short ways to describe an answer's fields. The schemas only describe; a test holds the service to them."""

from typing import Any

from marshmallow import Schema, fields, validate


def _about(note: str, null: bool) -> dict[str, Any]:
    return {"required": True, "allow_none": null, "metadata": {"description": note} if note else {}}


def text(note: str = "", null: bool = False, among: tuple[str, ...] = ()) -> fields.String:
    return fields.String(validate=validate.OneOf(among) if among else None, **_about(note, null))


def in_scenario() -> fields.String:
    return fields.String(metadata={"description": "Under `hedge`."})


def number(note: str = "", null: bool = False) -> fields.Float:
    return fields.Float(**_about(note, null))


def whole_number(note: str = "", null: bool = False) -> fields.Integer:
    return fields.Integer(**_about(note, null))


def moment(null: bool = True) -> fields.DateTime:
    return fields.DateTime(**_about("", null))


def by_name(note: str = "", null: bool = False, of: fields.Field[Any] | None = None) -> fields.Dict:
    return fields.Dict(keys=fields.String(), values=of or fields.Float(), **_about(note, null))


def one(schema: type[Schema], note: str = "", null: bool = False) -> fields.Nested:
    return fields.Nested(schema, **_about(note, null))


def many(schema: type[Schema], note: str = "", null: bool = False) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), **_about(note, null))


def optional_list(schema: type[Schema], note: str) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), metadata={"description": note})
