"""Gives back their spelling to the ids that a spreadsheet has turned into numbers or dates."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from schemas.columns.faults import Faults, Remarks, pointer, shown
from schemas.columns.table import Table
from schemas.files.cells import FromNumber
from schemas.files.numbers import plain
from schemas.request.file_options import FileOptions

_YEAR_FIRST = (
    "%Y %m %d",
    "%Y %m",
    "%Y%m%d",
    "%d %b %Y",
    "%d %B %Y",
    "%d %b %y",
    "%b %d %Y",
    "%b %y",
    "%b %Y",
)
_ORDERS = {
    "day_first": (*_YEAR_FIRST, "%d %m %Y", "%d %m %y"),
    "month_first": (*_YEAR_FIRST, "%m %d %Y", "%m %d %y"),
}
Mention = tuple[str, int, dict[str, Any], str]


def _mentions(problem: dict[str, Any], tables: list[Table], of: str) -> list[Mention]:
    return [
        (table.name, at, row, column)
        for table in tables
        if type(rows := problem.get(table.name)) is list
        for column, own in table.id_columns.items()
        if own == of
        for at, row in enumerate(rows)
        if type(row) is dict and isinstance(row.get(column), str)
    ]


def respell(
    problem: dict[str, Any], tables: list[Table], numbered: set[str], options: FileOptions, remarks: Remarks
) -> None:
    """`numbered` has the kinds of thing of which a workbook holds some id as a number."""
    faults, warnings = remarks.faults, remarks.warnings
    listed = problem.get("periods")
    periods = [str(period) for period in listed] if type(listed) is list else []
    for of in sorted(numbered):
        _restore_zeros(_mentions(problem, tables, of), periods if of == "period" else [], faults, warnings)
    if periods:
        problem["periods"] = [
            str(period) if type(period) is FromNumber else period for period in problem["periods"]
        ]
        _match_dates(_mentions(problem, tables, "period"), periods, options, faults)


def _restore_zeros(mentions: list[Mention], listed: list[str], faults: Faults, warnings: Faults) -> None:
    texts = {row[column] for _, _, row, column in mentions if type(row[column]) is str} | set(listed)
    by_value = defaultdict(list)
    for text in sorted(texts):
        if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,9})?", text):
            by_value[float(text)].append(text)
    warned = set()
    for table, at, row, column in mentions:
        if type(row[column]) is FromNumber:
            row[column] = number = str(row[column])
            spellings, where = by_value.get(float(number), [number]), pointer("problem", table, at, column)
            if len(spellings) > 1:
                message = f"The number {number} may be any of the ids {', '.join(map(shown, spellings[:5]))}."
                faults.add(where, "ambiguous_id", f"{message} Format the cell as text.")
            elif spellings != [number]:
                row[column] = spellings[0]
                if number not in warned:
                    warned.add(number)
                    warnings.add(
                        where,
                        "id_respelled",
                        f"The number {number} is taken for the id {shown(spellings[0])}.",
                    )


def as_date(text: str, order: str) -> date | None:
    words = re.sub(r"[-./, ]+", " ", re.sub(r"[ T]0?0:00(:00(\.0+)?)?Z?$", "", plain(text[:40])))
    for pattern in _ORDERS[order] if len(words) >= 6 else ():
        with suppress(ValueError):
            return datetime.strptime(words, pattern).date()
    return None


def _report_mixed(mentions: list[Mention], strays: set[str], example: str, faults: Faults) -> None:
    for table, at, row, column in mentions:
        if row[column] in strays:
            message = (
                f"The dates mix day-first and month-first: {shown(row[column])} is a period only when read "
                f"one way, and {shown(example)} only the other way. Write them all as year-month-day."
            )
            faults.add(pointer("problem", table, at, column), "mixed_dates", message)


def _match_dates(mentions: list[Mention], periods: list[str], options: FileOptions, faults: Faults) -> None:
    """A period that is not listed as written may be a listed date in another form."""
    listed = set(periods)
    strays = {row[column] for _, _, row, column in mentions} - listed
    if not strays or len(strays) + len(periods) > 20_000:
        return

    def matches() -> Iterator[dict[str, str]]:
        for order in [options.dates] if options.dates else _ORDERS:
            by_date = {as_date(period, order): period for period in periods}
            yield {
                stray: by_date[day] for stray in strays if (day := as_date(stray, order)) and day in by_date
            }

    best, *others = sorted(matches(), key=len, reverse=True)
    if mixed := [stray for other in others for stray in other if stray not in best]:
        _report_mixed(mentions, set(mixed), next(stray for stray in best if stray not in others[0]), faults)
    rival = next((other for other in others if len(other) == len(best) and not mixed), best)
    for table, at, row, column in mentions:
        if (written := row[column]) in best:
            row[column] = best[written]
            if rival.get(written) != best[written]:
                option = 'Set `files.dates` to "day_first" or "month_first".'
                message = f"{shown(written)} may be either of two periods. {option}"
                faults.add(pointer("problem", table, at, column), "ambiguous_date", message)
