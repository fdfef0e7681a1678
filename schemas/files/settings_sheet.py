"""Settings written as a name and a value, such as `uncertainty.alpha` and `0.7; 0.9`."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from marshmallow import fields

from schemas.columns.faults import Faults, Place, pointer, shown, suggestion
from schemas.columns.fields import Keyed, Raw, Several, Tagged, Value
from schemas.columns.kinds import BadValueError, Choice, Flag, Text
from schemas.files.cells import json_in, read_cell
from schemas.files.sheet import Sheet, is_blank, squashed
from schemas.problems.network.geography import GeographySchema
from schemas.request.methods import METHOD_SCHEMAS
from schemas.request.schema import RequestSchema

Path = tuple[str, ...]
_HEADERS = ("setting", "settings", "key", "name", "option", "parameter")
_SWITCH = Raw()
"""For a section that "yes" asks for with its defaults."""


def _leaves(declared: dict[str, Any], path: Path = ()) -> Iterator[tuple[Path, Any]]:
    for name, field in declared.items():
        if isinstance(field, fields.Nested):
            yield from _leaves(field.schema.fields, (*path, name))
        elif isinstance(field, Tagged):
            for section in field.sections.values() if name != "problem" else ():
                yield from _leaves(section().fields, (*path, name))
        else:
            yield (*path, name), field


@cache
def _settings() -> dict[str, tuple[Path, Any]]:
    """By squashed name: the whole path, or its last part where no other setting ends so."""
    leaves = dict(_leaves(RequestSchema().fields)) | {
        ("method", "type"): Value(Choice(tuple(METHOD_SCHEMAS))),
        ("files",): Raw(),
        ("stress_test",): _SWITCH,
        ("hedge",): _SWITCH,
    }
    short: dict[str, Path] = {"method": ("method", "type"), "solver": ("solver", "name")}
    short["seed"] = ("method", "seed")
    short |= {path[-1]: path for path in leaves if sum(other[-1] == path[-1] for other in leaves) == 1}
    named = short | {".".join(path): path for path in leaves}
    for path, field in _leaves(GeographySchema().fields, ("problem", "geography")):
        leaves[path], named[".".join(path)], named[".".join(path[1:])] = field, path, path
    return {squashed(name): (path, leaves[path]) for name, path in named.items()}


def find_setting(name: str) -> tuple[Path, Any] | None:
    """Its path in the request, and its field. Keys of one's own follow a dot, as in `labels.company`."""
    words = name.strip().split(".")
    for count in range(min(len(words), 2), 0, -1):
        if found := _settings().get(squashed("".join(words[:count]))):
            path, field = found
            if count == len(words):
                return found
            if isinstance(field, Keyed):
                return _below(path, field, words[count:])
    return None


def _below(path: Path, field: Keyed, words: list[str]) -> tuple[Path, Any]:
    inner = field.inner
    if len(words) > 1 and isinstance(inner, fields.Nested) and words[1] in inner.schema.fields:
        path, inner, words = (*path, words[0]), inner.schema.fields[words[1]], words[1:]
    if len(words) > 1 and isinstance(inner, Keyed):
        return _below((*path, words[0]), inner, words[1:])
    return (*path, ".".join(words)), inner


def unknown_setting(name: str, also: list[str]) -> str:
    known = sorted({".".join(path) for path, _ in _settings().values()})
    return f"There is no {'table or ' * bool(also)}setting {shown(name)}.{suggestion(name, known + also)}"


class SettingsReader:
    def __init__(self, faults: Faults) -> None:
        self.values: dict[str, Any] = {}
        self.places: dict[str, Place] = {}
        self._faults = faults

    def read_sheet(self, sheet: Sheet, mark: str | None) -> None:
        """Values follow their name, up to the next column that has a heading, such as one of notes."""
        filled = [[(at, cell) for at, cell in enumerate(row) if not is_blank(cell)] for row in sheet.rows]
        top = next((row for row, cells in enumerate(filled[:50]) if _is_header(cells)), -1)
        end = filled[top][2][0] if top >= 0 and len(filled[top]) > 2 else math.inf
        for row in range(top + 1, len(filled)):
            cells = [(at, cell) for at, cell in filled[row] if at < end]
            # A name without a value is a title, or a setting that is left at its default.
            if len(cells) < 2:
                continue
            (column, name), *values = cells
            if find_setting(str(name)):
                self.read(str(name), [cell for _, cell in values], sheet.place(row, values[0][0]), mark)
            else:
                self._faults.add("", "unknown_key", unknown_setting(str(name), []), sheet.place(row, column))

    def read(self, name: str, cells: list[Any], place: Place, mark: str | None) -> None:
        found = find_setting(name)
        assert found
        (*parents, last), where = found[0], pointer(*found[0])
        holder = self.values
        for parent in parents:
            holder = holder.setdefault(parent, {}) if type(holder) is dict else holder
        try:
            if type(holder) is not dict or (last in holder and found[1] is not _SWITCH):
                raise BadValueError("repeated_key", f"The setting {shown(name)} is given twice.")
            value = _value(found[1], cells, mark)
            holder[last] = holder[last] | value if holder.get(last) and type(value) is dict else value
            self.places[where] = place
        except BadValueError as error:
            self._faults.add(where, error.code, error.message, place)


def _is_header(cells: list[tuple[int, Any]]) -> bool:
    return (
        len(cells) > 1 and squashed(cells[0][1]) in _HEADERS and squashed(cells[1][1]) in ("value", "values")
    )


def _value(field: Any, cells: list[Any], mark: str | None) -> Any:
    first = cells[0].strip() if type(cells[0]) is str else cells[0]
    is_json = type(first) is str and (first[:1] == "{" or (first[:1] in "[" and ";" not in first))
    if is_json and not isinstance(field, Value):
        return json_in(first, "it as it would stand in a JSON request")
    if field is _SWITCH:
        if type(is_on := read_cell(first, Flag(), mark)) is not bool:
            raise BadValueError("wrong_type", f"Expected yes or no, not {shown(first)}.")
        return {} if is_on else None
    if isinstance(field, Several):
        items = [
            item
            for cell in cells
            for item in (cell.strip("()[] ").split(";") if type(cell) is str else [cell])
        ]
        if isinstance(field.inner, fields.Nested):
            return [{"metric": name.strip()} for item in items for name in str(item).split(",")]
        values = [_value(field.inner, [item], mark) for item in items]
        return values[0] if len(values) == 1 else values
    if len(cells) > 1:
        raise BadValueError("conflict", "This setting takes one value, and the row has several.")
    field = field.inner if isinstance(field, Keyed) and field.bare else field
    value = read_cell(first, field.kind if isinstance(field, Value) else Text(), mark, is_fraction=True)
    return str(value) if isinstance(value, str) else value
