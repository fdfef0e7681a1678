"""A scenario that removes rows moves the others up. Its results still point at the rows of the request."""

import re
from dataclasses import replace
from typing import Any

from engine.problems.network.plan import SOURCE_TABLES
from schemas.answers.events import Ended, Event, Published, Revised

_ROW = re.compile(r"^/problem/(\w+)/(\d+)")


def renumbered(event: Event, places: dict[str, list[int]]) -> Event:
    def walk(value: Any, rows: list[int] | None = None) -> Any:
        if isinstance(value, list):
            return [walk(item, rows) for item in value]
        if not isinstance(value, dict):
            return value
        walked = {key: walk(item) for key, item in value.items()}
        if rows:
            walked["row"] = rows[value["row"]]
        if (
            isinstance(where := value.get("pointer"), str)
            and (row := _ROW.match(where))
            and places.get(row[1])
        ):
            walked["pointer"] = f"/problem/{row[1]}/{places[row[1]][int(row[2])]}{where[row.end() :]}"
        return walked

    match event:
        case Published(kept, tables):
            tables = {
                name: walk(table, places.get(SOURCE_TABLES.get(name, ""))) for name, table in tables.items()
            }
            return replace(event, solution=replace(kept, summary=walk(kept.summary)), tables=tables)
        case Revised(kept):
            return Revised(replace(kept, summary=walk(kept.summary)))
        case Ended():
            return replace(event, diagnosis=walk(event.diagnosis), warnings=walk(event.warnings))
    return event
