"""Rows from a pandas or a Polars frame, and back. Neither is imported unless it is used."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal

Library = Literal["pandas", "polars", "rows"]
Frame = Any
"""A pandas or a Polars frame, or a list of rows."""
_LIBRARIES: tuple[Library, ...] = ("pandas", "polars")


def library_of(table: object) -> Library | None:
    homes = {kind.__module__.partition(".")[0] for kind in type(table).__mro__}
    return next((name for name in _LIBRARIES if name in homes), None)


def usual_library(given: Iterable[object] = ()) -> Library:
    """That of the frames that went in, or else one that is installed."""
    used = next(filter(None, map(library_of, given)), None)
    return used or next((name for name in _LIBRARIES if find_spec(name)), "rows")


def as_json(value: Any) -> Any:
    """Frames become lists of rows, without their empty cells."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float | Decimal):
        number = float(value)
        # A column of whole ids turns into floats once one cell is empty.
        return None if math.isnan(number) else str(number) if math.isinf(number) else _whole_if_so(number)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, Mapping):
        return {str(as_json(key)): as_json(item) for key, item in value.items()}
    if isinstance(value, datetime.date):
        is_day = isinstance(value, datetime.datetime) and value.time() == datetime.time()
        return value.isoformat()[: 10 if is_day else None]
    if library_of(value) and (hasattr(type(value), "columns") or hasattr(type(value), "collect")):
        return [
            {key: cell for key, cell in as_json(row).items() if cell is not None} for row in _rows_of(value)
        ]
    if type(value).__name__ == "datetime64":
        return as_json(value.astype("datetime64[us]").item())
    if hasattr(value, "tolist"):
        return as_json(value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [as_json(item) for item in value]
    return str(value)


def _whole_if_so(number: float) -> float:
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _rows_of(frame: Any) -> Any:
    if library_of(frame) == "polars":
        return frame.lazy().collect().to_dicts()
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    if frame.columns.has_duplicates:
        raise ValueError(f"A frame has two columns named {frame.columns[frame.columns.duplicated()][0]!r}.")
    return frame.to_dict("records")


def as_frame(lines: Sequence[Mapping[str, Any]], library: Library, usual: Sequence[str] = ()) -> Frame:
    """A line's `metrics` become columns such as `metrics.cost`. An empty frame has the `usual` ones."""
    rows = [_flat(line) for line in lines]
    names = list(dict.fromkeys(name for row in rows for name in row)) or usual
    if library == "rows":
        return [{name: row.get(name) for name in names} for row in rows]
    columns = {name: [row.get(name) for row in rows] for name in names}
    return import_module(library).DataFrame(columns, **({"strict": False} if library == "polars" else {}))


def _flat(line: Mapping[str, Any]) -> dict[str, Any]:
    own = {name: cell for name, cell in line.items() if name != "metrics"}
    return own | {f"metrics.{metric}": value for metric, value in line.get("metrics", {}).items()}
