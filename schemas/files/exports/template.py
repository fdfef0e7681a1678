"""A workbook to fill in: every table, a note on each column, and a small example."""

from functools import cache
from typing import Any

from schemas.columns.kinds import COEFFICIENT, Choice, Flag, Fuzzy, Text
from schemas.columns.table import Column, Table, charge_name, charge_note
from schemas.files.exports.tables import Grid
from schemas.files.exports.workbook import Book
from schemas.files.settings_sheet import find_setting
from schemas.files.tables import LIMITS, OBJECTIVES, PERIODS, SCENARIOS
from schemas.problems.network.tables import TABLES

_FIRST = ("sites", "supplies", "demands", "lanes")
_SETTINGS = {
    "name": "Two plants, two customers",
    "uncertainty.alpha": 0.7,
    "uncertainty.ranking": None,
    "uncertainty.unordered": None,
    "method.type": "epsilon_constraint",
    "method.points": 6,
    "solver.time_limit": None,
    "strict": None,
    "files.extra_columns": None,
}
_LANE = ("origin", "destination", "mode", "unit_cost", "unit_co2")
_EXAMPLE: dict[str, list[dict[str, Any]]] = {
    "objectives": [{"metric": "cost"}, {"metric": "co2"}],
    "sites": [
        {
            "id": "Hamburg",
            "latitude": 53.55,
            "longitude": 9.99,
            "capacity": 500,
            "fixed_cost": "(900; 1000; 1300)",
        },
        {"id": "Lyon", "latitude": 45.76, "longitude": 4.84, "capacity": 400, "fixed_cost": 1400},
        {"id": "Prague", "latitude": 50.08, "longitude": 14.44},
        {"id": "Milan", "latitude": 45.46, "longitude": 9.19},
    ],
    "supplies": [
        {"site": "Hamburg", "unit_cost": 20, "unit_co2": 9},
        {"site": "Lyon", "unit_cost": 24, "unit_co2": 4},
    ],
    "demands": [{"site": "Prague", "quantity": "(180; 200; 240)"}, {"site": "Milan", "quantity": 150}],
    "lanes": [
        dict(zip(_LANE, lane, strict=True))
        for lane in (
            ("Hamburg", "Prague", "truck", "(5; 6; 8)", 5),
            ("Hamburg", "Prague", "rail", 8, 1),
            ("Hamburg", "Milan", "truck", 11, 9),
            ("Lyon", "Prague", "truck", 11, 9),
            ("Lyon", "Milan", "truck", "(4; 4.5; 6)", 4),
        )
    ],
}


@cache
def template() -> bytes:
    book = Book()
    sheet = book.add("settings", Grid(["setting", "value"], [list(pair) for pair in _SETTINGS.items()]))
    _note(sheet, 0, 0, "Any key of a request, with dots between its parts.")
    _note(sheet, 0, 1, "Empty for the default. Write several values as 0.5; 0.7; 0.9.")
    for line, name in enumerate(_SETTINGS, 1):
        if (found := find_setting(name)) and (about := found[1].metadata.get("description")):
            _note(sheet, line, 0, about)
    tables = sorted(
        (*TABLES, PERIODS, LIMITS, SCENARIOS),
        key=lambda t: _FIRST.index(t.name) if t.name in _FIRST else len(_FIRST),
    )
    for table in (OBJECTIVES, *tables):
        _add_table(book, table)
    return book.close()


def _add_table(book: Book, table: Table) -> None:
    columns = [*table.columns] + [
        Column(charge_name(per, metric), COEFFICIENT, f"{name}. {charge_note(per)}")
        for per in table.charges
        for metric, name in (("cost", "Cost"), ("co2", "CO2"), ("time", "Time"))
    ]
    names = [column.name for column in columns]
    sheet = book.add(
        table.name, Grid(names, [list(map(row.get, names)) for row in _EXAMPLE.get(table.name, ())])
    )
    for at, column in enumerate(columns):
        hints = [column.note, "Required." * column.required]
        if isinstance(column.kind, Text):
            sheet.set_column(at, at, 16, book.text)
        elif isinstance(column.kind, Choice):
            sheet.data_validation(
                1, at, 100_000, at, {"validate": "list", "source": list(column.kind.options)}
            )
        hints += [
            {Fuzzy: "A number, or an uncertain one such as (20; 31; 36).", Flag: "Yes or no."}.get(
                type(column.kind), ""
            )
        ]
        _note(
            sheet, 0, at, " ".join(filter(None, hints)) + (f"\n\nThis sheet: {table.note}" if at == 0 else "")
        )


def _note(sheet: Any, line: int, column: int, text: str) -> None:
    sheet.write_comment(line, column, text, {"width": 280, "height": 50 + len(text) // 2})
