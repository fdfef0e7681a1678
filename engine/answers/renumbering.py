"""A scenario that removes rows moves the others up. Its results still point at the rows of the request."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from schemas.answers.events import Ended, Event, Published, Revised
from schemas.problems.network.tables import PLAN_TABLES

_ROW = re.compile(r"^/problem/(\w+)/(\d+)")


def moved_lines(name: str, lines: list[dict[str, Any]], places: Mapping[str, Any]) -> list[dict[str, Any]]:
    for key, rows in (("row", places.get(PLAN_TABLES[name][1].name)), ("rate", places.get("rates"))):
        if rows:
            lines = [line | {key: rows[line[key]]} if key in line else line for line in lines]
    return lines


def renumbered(event: Event, places: dict[str, list[int]]) -> Event:
    def walk(value: Any) -> Any:
        if isinstance(value, list):
            return [walk(item) for item in value]
        if not isinstance(value, dict):
            return value
        walked = {key: walk(item) for key, item in value.items()}
        if (
            isinstance(where := value.get("pointer"), str)
            and (row := _ROW.match(where))
            and places.get(row[1])
        ):
            walked["pointer"] = f"/problem/{row[1]}/{places[row[1]][int(row[2])]}{where[row.end() :]}"
        return walked

    def moved(name: str, lines: Any) -> Any:
        """A network's lines hold no pointers, and are too many to walk."""
        return moved_lines(name, lines, places) if name in PLAN_TABLES else walk(lines)

    match event:
        case Published(kept, tables):
            tables = {name: moved(name, lines) for name, lines in tables.items()}
            return replace(event, solution=replace(kept, summary=walk(kept.summary)), tables=tables)
        case Revised(kept):
            return Revised(replace(kept, summary=walk(kept.summary)))
        case Ended():
            return replace(event, diagnosis=walk(event.diagnosis), warnings=walk(event.warnings))
    return event
