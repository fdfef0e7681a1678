"""The ids that the sheets and the request name. They tell what a matrix's labels are."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from schemas.columns.table import Table
from schemas.files.cells import label
from schemas.files.respelling import as_date
from schemas.files.sheets.layout import Layout
from schemas.files.tables import PERIODS
from schemas.problems.network.period_order import MONTH
from schemas.problems.network.tables import TABLES

_PERIOD = re.compile(
    rf"(?:\d{{2,4}}\W?)?(?:w|wk|cw|kw|week|m|month|q|quarter|period|day|{MONTH})(?:\W?\d{{1,4}}){{1,2}}"
    rf"|(?:\d{{2,4}}\W?)?(?:{MONTH})|20\d\d(?:\W?\d\d)?|\d\d?\W20\d\d",
    re.IGNORECASE,
)


class KnownIds:
    def __init__(self) -> None:
        self._ids: dict[str, set[str]] = defaultdict(set)
        self._spellings: dict[str, str] = {}
        self._ends: dict[str, set[str]] = {"origin": set(), "destination": set()}
        self.sources: set[str] = set()
        """Sites with a supply."""
        self.sinks: set[str] = set()
        """Sites with a demand."""
        self.shared: set[str] = set()
        """Headers that are not understood, and that the sheets of two tables have."""

    def learn(self, table: Table, column: str, cells: Iterable[Any]) -> None:
        if of := table.id_columns.get(column):
            spellings = {_key(text): text for cell in set(cells) if (text := label(cell))}
            ids = set(spellings)
            self._ids[of] |= ids
            self._spellings |= spellings
            self._ends.get(column, set()).update(ids)
            if column == "site" and table.name in ("supplies", "demands"):
                (self.sources if table.name == "supplies" else self.sinks).update(ids)

    def learn_from(self, layouts: list[Layout], problem: dict[str, Any]) -> None:
        for table in (*TABLES, PERIODS):
            given = problem.get(table.name)
            rows = [row if type(row) is dict else {"id": row} for row in given] if type(given) is list else []
            for column in table.id_columns:
                self.learn(
                    table, column, (row[column] for row in rows if type(row.get(column)) in (str, int))
                )
        seen: Counter[str] = Counter()
        by_table: dict[str, set[str]] = defaultdict(set)
        for layout in layouts:
            table = layout.vocabulary.table
            for heading in layout.headings:
                if heading.column in table.id_columns:
                    self.learn(table, heading.column or "", layout.cells(heading.at))
            if not layout.is_plain_list:
                by_table[table.name] |= {_key(heading.text) for heading in layout.unknown}
                if table.name == "lanes":
                    self.learn(table, "origin", (next(filter(label, row), "") for row in layout.sheet.rows))
        for headers in by_table.values():
            seen.update(headers)
        self.shared = {header for header, count in seen.items() if count > 1}
        self._ids["site"] |= self.shared & by_table["lanes"]

    def has(self, of: str, text: str) -> bool:
        ids = self._ids[of]
        if _key(text) in ids:
            return True
        if of == "period":
            return bool(_PERIOD.fullmatch(text[:40]) or _days(text))
        is_else = self.has("period", text) if of == "product" else True
        return not is_else and _key(text) in self.shared and not self.has("site", text)

    def lists(self, of: str, texts: list[str]) -> bool:
        return all(_key(text) in self._ids[of] for text in texts)

    @property
    def lone_market(self) -> str | None:
        """The only site that lanes lead to and not from, or the only site."""
        markets = self._ends["destination"] - self._ends["origin"] or self._ids["site"]
        return self._spellings.get(next(iter(markets))) if len(markets) == 1 else None

    def count(self, among: set[str], labels: Iterable[str]) -> int:
        return len({_key(text) for text in labels} & among)


def _key(text: str) -> str:
    """A spreadsheet may have dropped leading zeros."""
    return text.lstrip("0") or text if text.isdecimal() else text


def _days(text: str) -> set[str]:
    orders = ("day_first", "month_first") if sum(map(str.isdigit, text[:40])) > 1 else ()
    return {day.isoformat() for order in orders if (day := as_date(text, order))}
