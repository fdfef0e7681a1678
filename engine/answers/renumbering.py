"""A scenario that removes rows moves the others up. Its results still point at the rows of the request."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import Any

from schemas.answers.events import Diagnosed, Ended, Event, Published, Revised, Searched
from schemas.problems.network.hedged import Hedged, Places, in_request
from schemas.problems.network.tables import PLAN_TABLES


def moved_lines(name: str, lines: list[dict[str, Any]], places: Mapping[str, Any]) -> list[dict[str, Any]]:
    for key, rows in (("row", places.get(PLAN_TABLES[name][1].name)), ("rate", places.get("rates"))):
        if rows:
            lines = [line | {key: rows[line[key]]} if key in line else line for line in lines]
    return lines


def in_scenario_rows(plan: dict[str, Any], places: Places) -> dict[str, Any]:
    """A plan as it is stored, with the rows of its scenario's own problem."""
    back = {table: {place: row for row, place in enumerate(own)} for table, own in places.items()}
    return plan | {name: moved_lines(name, plan[name], back) for name in PLAN_TABLES}


def hedged_in_request_rows(plan: dict[str, Any], problem: Hedged) -> dict[str, Any]:
    places = {future.name: future.places for future in problem.futures}
    return plan | {
        name: [
            line
            for scenario, own in groupby(plan[name], itemgetter("scenario"))
            for line in moved_lines(name, list(own), places[scenario])
        ]
        for name in PLAN_TABLES
    }


def renumbered(event: Event, places: Places) -> Event:
    def moved(name: str, lines: Any) -> Any:
        """A network's lines hold no pointers, and are too many to walk."""
        return moved_lines(name, lines, places) if name in PLAN_TABLES else moved_pointers(lines, places)

    match event:
        case Published(kept, tables):
            tables = {name: moved(name, lines) for name, lines in tables.items()}
            kept = replace(kept, summary=moved_pointers(kept.summary, places))
            return replace(event, solution=kept, tables=tables)
        case Revised(kept):
            return Revised(replace(kept, summary=moved_pointers(kept.summary, places)))
        case Ended(diagnosis=diagnosis, warnings=warnings):
            diagnosis, warnings = moved_pointers([diagnosis, warnings], places)
            return replace(event, diagnosis=diagnosis, warnings=warnings)
        case Diagnosed(diagnosis):
            return Diagnosed(moved_pointers(diagnosis, places))
        case Searched(ending):
            return Searched(replace(ending, warnings=moved_pointers(ending.warnings, places)))
    return event


def moved_pointers(value: Any, places: Places) -> Any:
    if isinstance(value, list):
        return [moved_pointers(item, places) for item in value]
    if not isinstance(value, dict):
        return value
    walked = {key: moved_pointers(item, places) for key, item in value.items()}
    if isinstance(where := value.get("pointer"), str):
        walked["pointer"] = in_request(where, places)
    return walked
