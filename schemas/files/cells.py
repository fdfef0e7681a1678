"""One cell as the JSON value of its column's kind."""

import datetime
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from schemas.columns.faults import shown
from schemas.columns.kinds import BadValueError, Choice, Flag, Fuzzy, Kind, LinearSum, Number
from schemas.files import numbers
from schemas.files.sheet import Padded, Unreadable

_TRUE = ("x", "yes", "y", "1", "true", "ja", "wahr", "oui", "vrai", "sí", "si", "verdadero", "بله")
_FALSE = ("no", "n", "0", "false", "nein", "falsch", "non", "faux", "falso", "خیر")
_SIGNS = {"≤": "<=", "≥": ">=", "==": "="}
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")
LONE_POINT = "point, unless the number has a comma"
"""In place of a decimal mark that nothing shows, where a point is what one would expect."""
_NAMES = {".": "point", ",": "comma"}


class FromNumber(str):
    """An id that the workbook holds as a number, and that may have lost its leading zeros."""


def marks_in(cells: Iterable[Any]) -> Counter[str]:
    """How many of the numbers allow only the one decimal mark, and how many only the other."""
    texts = (numbers.plain(cell).removesuffix("%").strip() for cell in set(cells) if type(cell) is str)
    allowed = (numbers.readings(corner) for text in texts for corner in numbers.corners(text) or ())
    return Counter(mark for marks in allowed if len(marks) == 1 for mark in marks)


def read_cell(cell: Any, kind: Kind, mark: str | None, is_fraction: bool = False) -> Any:
    """None if it is empty. What is of the wrong kind passes, for the request's own checks to report."""
    if isinstance(cell, Unreadable):
        raise BadValueError("unreadable_cell", cell.reason)
    if type(cell) is str:
        # How exports keep a spreadsheet from changing a value.
        cell = kept[1] if (kept := re.fullmatch(r'="([^"]*)"', cell.strip())) else cell.strip()
    if cell is None or cell == "":
        return None
    if isinstance(kind, Number | Fuzzy):
        return _numeric(cell, kind, mark, is_fraction)
    text = _text(cell)
    match kind:
        case Flag():
            word = numbers.plain(text).casefold()
            return True if word in _TRUE else False if word in _FALSE else text
        case Choice(options):
            word = re.sub(r"[\s-]+", "_", _SIGNS.get(text, text).casefold())
            return next((option for option in options if str(option) == word), text)
        case LinearSum():
            return json_in(text, 'terms as {"x": 2, "y": [1, 2, 3]}')
    return text


def json_in(text: str, example: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(made := dict(pairs)) < len(pairs):
            raise BadValueError("repeated_key", "A key in this cell is repeated.")
        return made

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError):
        raise BadValueError("malformed_json", f"This is not JSON. Write {example}.") from None


def _text(cell: Any) -> str:
    match cell:
        case str() if not _ROUNDED_ID.fullmatch(cell):
            return cell
        case bool():
            return str(cell).upper()
        case Padded():
            return cell.text
        case int() | float() if abs(cell) < 1e15:
            return FromNumber(f"{cell:.15g}")
        case datetime.datetime() if cell.time() == datetime.time():
            return cell.date().isoformat()
        case datetime.date() | datetime.time():
            return cell.isoformat()
    message = f"A spreadsheet has rounded this to {cell}, and digits are lost. Format the column as text."
    raise BadValueError("rounded_id", message)


def _numeric(cell: Any, kind: Number | Fuzzy, mark: str | None, is_fraction: bool) -> Any:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise BadValueError("not_a_number", f"Expected a number, but the cell holds the date or time {cell}.")
    if type(cell) is not str:
        return cell.number if isinstance(cell, Padded) else cell
    text = numbers.plain(cell)
    if isinstance(kind, Number) and kind.word and text.casefold() == kind.word[0]:
        return kind.word[0]
    if (corners := numbers.corners(text)) is None:
        message = f"Write a fuzzy number as (20; 31; 36), and a negative one with a minus, not {shown(cell)}."
        raise BadValueError("ambiguous_number", message)
    values = [_number(corner, mark, is_fraction, cell) for corner in corners]
    return values if len(values) > 1 else values[0]


def _number(text: str, mark: str | None, is_fraction: bool, cell: str) -> float:
    if is_fraction and text.endswith("%"):
        return float(f"{_number(text[:-1].strip(), mark, False, cell) / 100:.15g}")
    readings = numbers.readings(text)
    if mark == LONE_POINT:
        mark = None if "," in text else "."
    if not readings:
        raise BadValueError("not_a_number", f"Expected a number, not {shown(cell)}.")
    if mark and mark not in readings:
        message = f"{shown(text)} is no number where the decimal mark is a {_NAMES[mark]}, as it is here."
        raise BadValueError("mixed_decimal_marks", f"{message} Correct it, or set `files.decimal`.")
    values = {readings[mark]} if mark else set(readings.values())
    if len(values) > 1:
        message = (
            f"{shown(text)} may be {min(values, key=abs):g} or {max(values, key=abs):g}, and no other "
            'number shows which. Set `files.decimal` to "." or ",".'
        )
        raise BadValueError("ambiguous_number", message)
    (value,) = values
    return int(value) if abs(value) < 1e15 and value.is_integer() else value
