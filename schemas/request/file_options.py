"""What settles a file that could be read in more than one way. These go under the request's key `files`."""

import codecs
from dataclasses import dataclass, field
from typing import Any

from marshmallow import fields, post_load

from schemas.columns.faults import shown
from schemas.columns.fields import Keyed, Section, Value, invalid
from schemas.columns.kinds import BadValueError, Choice, Text

DELIMITERS = {",": ",", ";": ";", "tab": "\t", "|": "|"}
IGNORE = "ignore"


@dataclass(frozen=True)
class MatrixOptions:
    rows: str | None = None
    columns: str | None = None
    values: str | None = None
    constants: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class FileOptions:
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    dates: str | None = None
    extra_columns: str = "reject"
    extra_sheets: str = "reject"
    tables: dict[str, str] = field(default_factory=dict)
    columns: dict[str, dict[str, str]] = field(default_factory=dict)
    """By sheet or table, and then by header. A header that holds for every sheet has its column under ""."""
    matrices: dict[str, MatrixOptions] = field(default_factory=dict)


def known_encoding(name: str) -> str | None:
    """Python's name for a character set. Its other codecs, such as `zlib` and `idna`, are not for files."""
    try:
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
    families = ("utf-", "cp", "iso", "mac-", "koi8", "gb", "big5", "shift_jis", "euc_", "ascii")
    return known if known.startswith(families) else None


class MatrixSchema(Section):
    rows = Value(Text(), "The table's column that the labels of the rows fill, such as `origin`.")
    columns = Value(Text(), "The one that the headers fill, such as `destination`.")
    values = Value(Text(), "The one that the cells fill, such as `unit_cost`. `+unit_cost` adds to it.")
    constants = Keyed(Text(), Value(Text()), 'What holds for the whole matrix, such as {"mode": "rail"}.')

    @post_load
    def _as_options(self, data: dict[str, Any], **kwargs: Any) -> MatrixOptions:
        return MatrixOptions(**data)


class FilesSchema(Section):
    decimal = Value(Choice((".", ",")), "The decimal mark. If absent, the numbers themselves must show it.")
    delimiter = Value(Choice(tuple(DELIMITERS)), "Of CSV files. If absent, the header shows it.")
    encoding = Value(Text(), "Of CSV files that are not Unicode, such as `windows-1250`.")
    dates = Value(Choice(("day_first", "month_first")), "How to read a period such as 01/02/2027.")
    extra_columns = Value(Choice(("reject", "ignore")), load_default=FileOptions.extra_columns)
    extra_sheets = Value(Choice(("reject", "ignore")), load_default=FileOptions.extra_sheets)
    tables = Keyed(Text(), Value(Text()), "For a sheet or file of another name, its table or `ignore`.")
    columns = Keyed(
        Text(),
        Keyed(Text(), Value(Text()), "Headers.", bare=True),
        "For a sheet or a table, {header: column or `ignore`}. A header at the top holds for every sheet.",
    )
    matrices = Keyed(Text(), fields.Nested(MatrixSchema), "For a sheet that is a matrix, how it lies.")

    @post_load
    def _as_options(self, data: dict[str, Any], **kwargs: Any) -> FileOptions:
        if "encoding" in data and not known_encoding(data["encoding"]):
            message = f'There is no encoding {shown(data["encoding"])}. Write one such as "windows-1252".'
            raise invalid(BadValueError("unknown_choice", message), "encoding")
        return FileOptions(**data)
