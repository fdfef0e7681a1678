"""One page of a plan's table: filtered, perhaps summed, and in order."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.browsing.plan_tables import Filter, Line, PlanTables


@dataclass(frozen=True)
class Asked:
    where: Filter
    by: Sequence[str]
    amounts: Sequence[str]
    """What `by` adds up."""
    sort: str | None
    """A column, with a minus in front for the largest first."""
    offset: int
    limit: int


def page_of(tables: PlanTables, table: str, asked: Asked, periods: Sequence[str]) -> dict[str, Any]:
    column = (asked.sort or "").removeprefix("-")
    if asked.by:
        cells = tables.sums(table, asked.by, asked.amounts, asked.where)
        places: Sequence[int] = range(len(cells["lines"]))
    else:
        name, _, metric = column.partition(".")
        places, cells = tables.columns(table, [name] * bool(name), asked.where)
        if metric:
            cells[column] = [(own or {}).get(metric) for own in cells[name]]
    if column in cells:
        places = [places[at] for at in _order(cells[column], _rank(column, periods), asked.sort != column)]
    shown = places[asked.offset : asked.offset + asked.limit]
    lines = [_summed_line(cells, at) for at in shown] if asked.by else tables.lines_at(table, shown)
    return {"total": len(places), "lines": lines}


def _order(cells: list[Any], rank: Callable[[Any], Any], descends: bool) -> list[int]:
    """Empty cells come last either way."""
    ranks = {cell: at for at, cell in enumerate(sorted(set(cells) - {None}, key=rank, reverse=descends))}
    keys = [ranks.get(cell, len(ranks)) for cell in cells]
    return sorted(range(len(keys)), key=keys.__getitem__)


def _rank(column: str, periods: Sequence[str]) -> Callable[[Any], Any]:
    if column.startswith("period"):
        return {period: at for at, period in enumerate(periods)}.get
    return lambda cell: _naturally(cell) if isinstance(cell, str) else cell


def _naturally(name: str) -> str:
    """D2 comes before D10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name.casefold())


def _summed_line(cells: dict[str, list[Any]], at: int) -> Line:
    line: Line = {}
    for name, column in cells.items():
        holder, key = (
            (line.setdefault("metrics", {}), name[8:]) if name.startswith("metrics.") else (line, name)
        )
        holder[key] = column[at]
    return line
