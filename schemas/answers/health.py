"""The answer of a service that is well."""

from marshmallow import Schema

from schemas.answers.fields import text


class HealthSchema(Schema):
    status = text(among=("ok",))
