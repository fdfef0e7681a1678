"""The answers that tell what is wrong with a request, or that nothing is."""

from marshmallow import Schema, fields

from schemas.answers.fields import by_name, many, optional_list, text, whole_number


class FaultSchema(Schema):
    pointer = text("A JSON Pointer into the request.")
    code = text()
    message = text()
    file = fields.String(metadata={"description": "Where the request came from files."})
    sheet = fields.String()
    cell = fields.String(metadata={"description": "Such as `C18`, in a CSV file too."})


class ProblemDetailsSchema(Schema):
    type = text()
    title = text()
    status = whole_number()
    detail = text()
    code = text()
    errors = optional_list(FaultSchema, "The first hundred faults.")
    total = fields.Integer(metadata={"description": "How many faults there are in all."})


class ValidationSchema(Schema):
    warnings = many(FaultSchema)
    size = by_name("`runs`, `rows`, at most so many `variables`, and counts of its own.", of=fields.Integer())
