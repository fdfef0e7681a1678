"""One cell as the JSON value of its column's kind."""

import datetime
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from schemas.columns.faults import shown
from schemas.columns.kinds import BadValueError, Choice, Flag, Fuzzy, Kind, LinearSum, Number
from schemas.columns.reading import canonical
from schemas.files import numbers
from schemas.files.sheet import Padded, Unreadable

_TRUE = ("x", "yes", "y", "1", "true", "ja", "wahr", "oui", "vrai", "sí", "si", "verdadero", "بله")
_FALSE = ("no", "n", "0", "false", "nein", "falsch", "non", "faux", "falso", "خیر")
_SIGNS = {"≤": "<=", "≥": ">=", "==": "="}
# What people and other planning tools write for a choice. "Existing" is not here: it may be either of two.
CHOICE_WORDS = dict.fromkeys(("potential", "possible", "optional", "proposed", "consider"), "candidate")
CHOICE_WORDS |= {"minimize": "min", "minimise": "min", "maximize": "max", "maximise": "max"}
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")
LONE_POINT = "point, unless the number has a comma"
"""In place of a decimal mark that nothing shows, where a point is what one would expect."""
_NAMES = {".": "point", ",": "comma"}


class FromNumber(str):
    """An id that the workbook holds as a number, and that may have lost its leading zeros."""


def marks_in(cells: Iterable[Any]) -> Counter[str]:
    """How many of the numbers allow only the one decimal mark, and how many only the other."""
    allowed = (numbers.readings(number) for cell in set(cells) for number, _ in numbers_in(cell))
    return Counter(mark for marks in allowed if len(marks) == 1 for mark in marks)


def numbers_in(cell: Any) -> list[tuple[str, str | None]]:
    """Each number that a cell holds as text, and its currency."""
    corners = numbers.corners(numbers.plain(cell).removesuffix("%").strip()) if type(cell) is str else None
    return [numbers.without_currency(corner) for corner in corners or ()]


def is_number(cell: Any) -> bool:
    if type(cell) is not str:
        return type(cell) in (int, float, Padded)
    found = numbers_in(cell)
    return bool(found) and all(numbers.readings(number) for number, _ in found)


def label(cell: Any) -> str:
    """A cell as a header or an id, for comparing. Empty if it can be neither."""
    if type(cell) is str:
        return canonical(cell)
    try:
        return "" if isinstance(cell, Unreadable) else str(_text(cell))
    except BadValueError:
        return ""


def read_cell(
    cell: Any, kind: Kind, mark: str | None, is_fraction: bool = False, is_money: bool = False
) -> Any:
    """None if it is empty. What is of the wrong kind passes, for the request's own checks to report."""
    if isinstance(cell, Unreadable):
        raise BadValueError("unreadable_cell", cell.reason)
    if type(cell) is str:
        # How exports keep a spreadsheet from changing a value.
        cell = kept[1] if (kept := re.fullmatch(r'="([^"]*)"', cell.strip())) else cell.strip()
    if cell is None or cell == "":
        return None
    if isinstance(kind, Number | Fuzzy):
        return _numeric(cell, kind, mark, is_fraction, is_money)
    text = _text(cell)
    match kind:
        case Flag():
            word = numbers.plain(text).casefold()
            return True if word in _TRUE else False if word in _FALSE else text
        case Choice(options):
            word = re.sub(r"[\s-]+", "_", _SIGNS.get(text, text).casefold())
            words = (word, CHOICE_WORDS.get(word))
            return next((option for option in options if str(option) in words), text)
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


def _numeric(cell: Any, kind: Number | Fuzzy, mark: str | None, is_fraction: bool, is_money: bool) -> Any:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise BadValueError("not_a_number", f"Expected a number, but the cell holds the date or time {cell}.")
    if type(cell) is not str:
        return cell.number if isinstance(cell, Padded) else whole_if_so(cell)
    text = numbers.plain(cell)
    if isinstance(kind, Number) and kind.word and text.casefold() == kind.word[0]:
        return kind.word[0]
    if (corners := numbers.corners(text)) is None:
        message = f"Write a fuzzy number as (20; 31; 36), and a negative one with a minus, not {shown(cell)}."
        raise BadValueError("ambiguous_number", message)
    if is_money:
        corners = [numbers.without_currency(corner)[0] for corner in corners]
    values = [_number(corner, mark, is_fraction, cell) for corner in corners]
    return values if len(values) > 1 else values[0]


def _number(text: str, mark: str | None, is_fraction: bool, cell: str) -> Any:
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
    return whole_if_so(value)


def whole_if_so(value: Any) -> Any:
    return int(value) if type(value) is float and value.is_integer() and abs(value) < 1e15 else value
