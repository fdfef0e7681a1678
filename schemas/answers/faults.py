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
    doubt = fields.Boolean(
        metadata={"description": "True where the input can be read, but probably means something else."}
    )


class FoundColumnSchema(Schema):
    header = text()
    cell = text()
    column = text("What it was taken for. Null if it is ignored or not understood.", null=True)
    example = text(null=True)


class FoundSheetSchema(Schema):
    name = text("Its key in `files.tables`, `files.columns` and `files.matrices`.")
    file = text()
    sheet = text(null=True)
    table = text("What it was taken for. Null if it is ignored or not understood.", null=True)
    shape = text(among=("list", "matrix"))
    rows = whole_number("Below its header.")
    columns = many(FoundColumnSchema, "The first hundred.")


class _Findings(Schema):
    found = optional_list(FoundSheetSchema, "Each sheet and CSV file, where the request came from files.")
    files = fields.Dict(
        metadata={"description": "The mapping that is proposed, to post as `files`. Null is left to decide."}
    )


class ProblemDetailsSchema(_Findings):
    type = text()
    title = text()
    status = whole_number()
    detail = text()
    code = text()
    errors = optional_list(FaultSchema, "The first hundred faults.")
    total = fields.Integer(metadata={"description": "How many faults there are in all."})


class ValidationSchema(_Findings):
    warnings = many(FaultSchema)
    size = by_name("`runs`, `rows`, at most so many `variables`, and counts of its own.", of=fields.Integer())
    lanes_by_rate = fields.List(
        fields.Integer(), required=True, metadata={"description": "How many lanes each row of `rates` makes."}
    )
