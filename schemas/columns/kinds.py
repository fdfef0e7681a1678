"""The kinds of value that a cell or a setting can hold. Each reads itself and describes itself."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from types import NoneType
from typing import Any, ClassVar, NamedTuple

import numpy as np

from lanewise.words import amount
from schemas.columns.faults import shown, suggestion
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.reading import Reading, canonical

ABSENT = -1
LONGEST_TEXT = 1000

_DECIMAL = re.compile(r"\s*[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?\s*", re.ASCII)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")

Corners = tuple[float, float, float, float]
# Where an interval, a triangle and a trapezoid have each of the four corners.
_CORNERS = {2: [0, 0, 1, 1], 3: [0, 1, 1, 2], 4: [0, 1, 2, 3]}


class BadValueError(Exception):
    """`explain` is called only for the faults that get listed: suggestions take time."""

    def __init__(self, code: str, explain: str | Callable[[], str], *below: str | int) -> None:
        self.code = code
        self.explain = explain
        self.below = below

    @property
    def message(self) -> str:
        return self.explain if isinstance(self.explain, str) else self.explain()


class Kind(ABC):
    absent: ClassVar[Any] = None

    @abstractmethod
    def read(self, value: Any, reading: Reading) -> Any: ...

    @abstractmethod
    def json_schema(self) -> dict[str, Any]: ...

    def reader(self, reading: Reading) -> Callable[[Any], Any]:
        """Reads the cells of one column."""
        return lambda value: self.read(value, reading)

    def read_plain(self, values: list[Any], empty: Any, reading: Reading) -> Any:
        """A whole column at once, where None stands for `empty`.

        Gives None, or raises BadValueError, unless all is plain and sound. It is then read cell by cell.
        """
        if not set(map(type, values)) <= {str, int, NoneType}:
            return None
        places = {value: at for at, value in enumerate(dict.fromkeys(values))}
        cells = self.gather([empty if value is None else self.read(value, reading) for value in places])
        return cells[np.fromiter(map(places.__getitem__, values), np.int64, len(values))]

    def gather(self, cells: list[Any]) -> Any:
        return np.array(cells, dtype=object)

    def repeat(self, cell: Any, count: int) -> Any:
        """A column with the same cell in every row, which takes no memory."""
        one = self.gather([cell])
        return np.broadcast_to(one, (count, *one.shape[1:]))


class Text(Kind):
    def read(self, value: Any, reading: Reading) -> str:
        if type(value) is int:
            value = str(value)
        if type(value) is not str:
            raise BadValueError("wrong_type", lambda: f"Expected text, not {shown(value)}.")
        if len(value) > LONGEST_TEXT:
            raise BadValueError("too_long", f"Text may have at most {LONGEST_TEXT:,} characters.")
        if _UNSTORABLE.search(value):
            raise BadValueError("bad_character", "Text may hold no NUL and no half of a surrogate pair.")
        return value

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "integer"], "maxLength": LONGEST_TEXT}


@dataclass(frozen=True)
class Id(Text):
    """Read as its number among the ids `of` one kind of thing."""

    of: str
    absent = ABSENT

    def read(self, value: Any, reading: Reading) -> Any:
        name = super().read(value, reading)
        if not name.strip():
            raise BadValueError("empty_id", "An id may not be empty.")
        names = reading.names[self.of]
        number = names.number(name)
        if number is None:
            raise BadValueError("unknown_id", lambda: self._unknown(name, names.spellings))
        return number

    def _unknown(self, name: str, known: list[str]) -> str:
        advice = suggestion(name, known) or f" List it in `{self.of}s`."
        return f"There is no {self.of} {shown(name)}.{advice}"

    def reader(self, reading: Reading) -> Callable[[Any], Any]:
        seen: dict[str, int] = {}

        def read(value: Any) -> Any:
            if type(value) is not str:
                return self.read(value, reading)
            if value not in seen:
                seen[value] = self.read(value, reading)
            return seen[value]

        return read

    def gather(self, cells: list[Any]) -> Ints:
        return np.array(cells, dtype=np.int64)


@dataclass(frozen=True)
class Choice(Kind):
    options: tuple[str | int, ...]

    def read(self, value: Any, reading: Reading) -> str | int:
        spelled = [str(option) for option in self.options]
        text = f"{value:g}" if type(value) is float else str(value).strip()
        if type(value) in (str, int, float) and text in spelled:
            return self.options[spelled.index(text)]
        raise BadValueError("unknown_choice", lambda: self._unknown(value, spelled))

    def _unknown(self, value: Any, spelled: list[str]) -> str:
        advice = suggestion(value, spelled) if isinstance(value, str) else ""
        return f"Expected one of {', '.join(map(shown, self.options))}, not {shown(value)}.{advice}"

    def json_schema(self) -> dict[str, Any]:
        if all(isinstance(option, str) for option in self.options):
            return {"type": "string", "enum": list(self.options)}
        return {"anyOf": [{"const": option} for option in self.options]}


@dataclass(frozen=True)
class Tags(Kind):
    """A list of names, or one text with commas or semicolons between them."""

    among: Choice | None = None
    absent = ()

    def read(self, value: Any, reading: Reading) -> tuple[str, ...]:
        listed = value if type(value) is list else re.split("[,;]", Text().read(value, reading))
        names = dict.fromkeys(filter(None, (canonical(Text().read(name, reading)) for name in listed)))
        return tuple(str(self.among.read(name, reading)) if self.among else name for name in names)

    def gather(self, cells: list[Any]) -> Any:
        return np.fromiter(cells, object, len(cells))

    def json_schema(self) -> dict[str, Any]:
        name = (self.among or Text()).json_schema()
        return {"anyOf": [{"type": "array", "items": name}, Text().json_schema()]}


class Flag(Kind):
    absent = False

    def read(self, value: Any, reading: Reading) -> bool:
        if type(value) is not bool:
            raise BadValueError("wrong_type", lambda: f"Expected true or false, not {shown(value)}.")
        return value

    def gather(self, cells: list[Any]) -> Any:
        return np.array(cells, dtype=bool)

    def json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Number(Kind):
    least: float = -math.inf
    most: float = math.inf
    positive: bool = False
    whole: bool = False
    negligible: float = 0.0
    """Anything smaller is what a subtraction left behind, and is read as zero."""
    word: tuple[str, float] | None = None
    """A word that may stand in for a number, and its value."""

    absent = math.nan

    def read(self, value: Any, reading: Reading) -> float:
        number = value
        if type(value) is not float and type(value) is not int:
            if self.word and value == self.word[0]:
                return self.word[1]
            if type(value) is not str or not _DECIMAL.fullmatch(value):
                raise BadValueError("not_a_number", lambda: self._no_number(value))
            number = float(value)
        if not abs(number) <= reading.settings.max_magnitude:
            if type(number) is float and not math.isfinite(number):
                raise BadValueError("not_a_number", "NaN and infinities are no numbers.")
            limit = reading.settings.max_magnitude
            raise BadValueError("out_of_range", f"A number's magnitude may be at most {limit:g}.")
        if not self.least <= number <= self.most or (self.positive and number <= 0):
            raise BadValueError("out_of_range", lambda: f"Must be {self._range()}, not {shown(value)}.")
        if self.whole and number != int(number):
            raise BadValueError("not_whole", lambda: f"Expected a whole number, not {shown(value)}.")
        return float(number) if abs(number) >= self.negligible else 0.0

    def read_plain(self, values: list[Any], empty: Any, reading: Reading) -> Floats | None:
        if not set(map(type, values)) <= {int, float, NoneType}:
            return None
        try:
            numbers = np.array(values, float)
        except OverflowError:
            return None
        is_empty = np.isnan(numbers)
        given = numbers[~is_empty]
        if is_empty.any() and values.count(None) != is_empty.sum():
            return None
        if not len(given) or (self.whole and (given != np.floor(given)).any()):
            return None
        # What lies between two sound numbers is sound.
        self.read(float(given.min()), reading)
        self.read(float(given.max()), reading)
        return np.where(is_empty, empty, np.where(np.abs(numbers) >= self.negligible, numbers, 0.0))

    def _no_number(self, value: Any) -> str:
        word = f" or {shown(self.word[0])}" if self.word else ""
        advice = " Write it with a decimal point and no commas." if "," in shown(value) else ""
        return f"Expected a number{word}, not {shown(value)}.{advice}"

    def _range(self) -> str:
        start = "above 0" if self.positive else f"at least {amount(self.least)}"
        return start if self.most == math.inf else f"{start} and at most {amount(self.most)}"

    def gather(self, cells: list[Any]) -> Floats:
        return np.array(cells, dtype=float)

    def json_schema(self) -> dict[str, Any]:
        number: dict[str, Any] = {"type": ["integer" if self.whole else "number", "string"]}
        if self.positive:
            number["exclusiveMinimum"] = 0
        elif self.least > -math.inf:
            number["minimum"] = self.least
        if self.most < math.inf:
            number["maximum"] = self.most
        return number


@dataclass(frozen=True)
class Fuzzy(Kind):
    """Read as a trapezoid's four corners, ascending."""

    corner: Number
    absent = (math.nan,) * 4

    def read(self, value: Any, reading: Reading) -> Corners:
        read = self.corner.read
        if type(value) is not list:
            number = read(value, reading)
            return number, number, number, number
        if not 2 <= len(value) <= 4:
            raise BadValueError(
                "bad_fuzzy_number", f"A fuzzy number has 2, 3 or 4 corners, not {len(value)}."
            )
        given = [read(corner, reading) for corner in value]
        ordered = sorted(given)
        if given != ordered and given != ordered[::-1]:
            if not reading.sorts_corners:
                raise BadValueError("unordered", lambda: self._unordered(given))
            reading.sorted_numbers += 1
        a, b, c, d = _CORNERS[len(ordered)]
        return ordered[a], ordered[b], ordered[c], ordered[d]

    def read_plain(self, values: list[Any], empty: Any, reading: Reading) -> Floats | None:
        if set(map(type, values)) != {list}:
            crisp = self.corner.read_plain(values, empty[0], reading)
            return None if crisp is None else np.broadcast_to(crisp[:, None], (len(values), 4))
        length = len(values[0])
        if length not in _CORNERS or set(map(len, values)) != {length}:
            return None
        given = self.corner.read_plain(list(chain.from_iterable(values)), math.nan, reading)
        if given is None:
            return None
        corners = given.reshape(-1, length)[:, _CORNERS[length]]
        return corners if (corners[:, :-1] <= corners[:, 1:]).all() else None

    def _unordered(self, given: list[float]) -> str:
        corners = ", ".join(f"{corner:.12g}" for corner in given)
        return (
            f"The corners [{corners}] neither ascend nor descend. "
            'Correct them, or set uncertainty.unordered to "sort".'
        )

    def gather(self, cells: list[Any]) -> Floats:
        return np.fromiter(chain.from_iterable(cells), float, 4 * len(cells)).reshape(-1, 4)

    def json_schema(self) -> dict[str, Any]:
        corner = self.corner.json_schema()
        return {"anyOf": [corner, {"type": "array", "items": corner, "minItems": 2, "maxItems": 4}]}


class TermList(NamedTuple):
    """The terms of all of a table's rows, one after another."""

    row: Ints
    variable: Ints
    coefficient: Floats


class LinearSum(Kind):
    """{variable: coefficient}"""

    absent = ()

    def read(self, value: Any, reading: Reading) -> list[tuple[int, Corners]]:
        if type(value) is not dict:
            raise BadValueError("wrong_type", f"Expected {{variable: coefficient}}, not {shown(value)}.")
        variable = Id("variable")
        terms: dict[int, Corners] = {}
        faults = []
        for name, coefficient in value.items():
            try:
                number = variable.read(name, reading)
                if number in terms:
                    raise BadValueError("repeated_key", f"The variable {shown(canonical(name))} is repeated.")
                if coefficient is not None:
                    terms[number] = COEFFICIENT.read(coefficient, reading)
            except BadValueError as error:
                faults.append(BadValueError(error.code, error.explain, name))
        if faults:
            raise ExceptionGroup("bad terms", faults)
        return list(terms.items())

    def read_plain(self, values: list[Any], empty: Any, reading: Reading) -> None:
        return None

    def gather(self, cells: list[Any]) -> TermList:
        terms = list(chain.from_iterable(cells))
        return TermList(
            np.repeat(np.arange(len(cells)), [len(cell) for cell in cells]),
            np.array([variable for variable, _ in terms], dtype=np.int64),
            COEFFICIENT.gather([coefficient for _, coefficient in terms]),
        )

    def repeat(self, cell: Any, count: int) -> TermList:
        return self.gather([cell] * count)

    def json_schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": COEFFICIENT.json_schema()}


COEFFICIENT = Fuzzy(Number())
QUANTITY = Fuzzy(Number(least=0))
NEED = Fuzzy(Number(least=0, negligible=1e-9))
"""An amount of goods that a plan must reach. The model takes its unit from the columns of this kind."""
NOT_NEGATIVE = Number(least=0)
POSITIVE = Number(positive=True)
COUNT = Number(least=0, whole=True)
LEVEL = Number(least=0, most=1)
