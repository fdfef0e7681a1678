"""A plan's JSON, of which each question decodes only the table and the columns that it needs."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any

import msgspec
import numpy as np
from msgspec import Raw
from msgspec.json import decode

from engine.model.precision import significant
from schemas.columns.reading import canonical

Line = dict[str, Any]
Filter = Mapping[str, Collection[str]]
"""For some columns of ids, those that a line may have. An empty one stands for null."""


@lru_cache(256)
def _decoder(columns: tuple[str, ...]) -> Any:
    line = msgspec.defstruct("Line", [(column, Any, None) for column in columns], gc=False)
    return msgspec.json.Decoder(list[line])  # type: ignore[valid-type]


class PlanTables:
    def __init__(self, text: bytes) -> None:
        self._parts = decode(text, type=dict[str, Raw])

    def __contains__(self, name: object) -> bool:
        return name in self._parts

    def part(self, name: str) -> Any:
        return decode(self._parts[name]) if name in self._parts else None

    def add(self, name: str, part: Any) -> None:
        self._parts[name] = Raw(msgspec.json.encode(part))

    def count(self, table: str) -> int:
        return len(self._lines(table))

    def _text(self, table: str) -> Raw | bytes:
        """A table that the plan lacks is empty."""
        return b"[]" if len(text := self._parts.get(table, b"")) <= len(b"null") else text

    def _lines(self, table: str) -> list[Raw]:
        return decode(self._text(table), type=list[Raw])

    def lines_at(self, table: str, places: Sequence[int]) -> list[Line]:
        lines = self._lines(table)
        return [decode(lines[place]) for place in places]

    def columns(
        self, table: str, names: Sequence[str], where: Filter
    ) -> tuple[Sequence[int], dict[str, list[Any]]]:
        """The places of the lines that pass the filter, and their cells."""
        lines = _decoder(tuple(dict.fromkeys([*names, *where]))).decode(self._text(table))
        places: Sequence[int] = range(len(lines))
        for column, ids in where.items():
            cells, wanted = list(map(attrgetter(column), lines)), set(map(canonical, ids))
            passing = {cell for cell in set(cells) if canonical(cell or "") in wanted}
            kept = [at for at, cell in enumerate(cells) if cell in passing]
            places, lines = [places[at] for at in kept], [lines[at] for at in kept]
        return places, {name: list(map(attrgetter(name), lines)) for name in names}

    def sums(
        self, table: str, by: Sequence[str], amounts: Sequence[str], where: Filter
    ) -> dict[str, list[Any]]:
        """Columns with a cell for each group. `metrics` gives one for each metric, as `metrics.cost`.

        A `distance` is the mean, by quantity.
        """
        places, cells = self.columns(table, [*by, *amounts], where)
        numbers: dict[Any, int] = {}
        keys = zip(*(cells[column] for column in by), strict=True) if by else [()] * len(places)
        group = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
        found = {column: [key[at] for key in numbers] for at, column in enumerate(by)}
        found["lines"] = np.bincount(group, minlength=len(numbers)).tolist()
        own = {name: cells[name] for name in amounts if name != "metrics"}
        for metric in next(iter(cells.get("metrics", ())), None) or ():
            own[f"metrics.{metric}"] = [line[metric] for line in cells["metrics"]]
        for name, column in own.items():
            weights = np.array(own["quantity"] if name == "distance" else np.ones(len(group)), float)
            total = np.bincount(group, np.array(column, float) * weights, len(numbers)).astype(float)
            total /= np.bincount(group, weights, len(numbers)) if name == "distance" else 1
            rounded = significant(np.nan_to_num(total), 12).astype(object)
            rounded[np.isnan(total)] = None
            found[name] = rounded.tolist()
        return found

    def totals(
        self, table: str, by: Sequence[str], where: Filter, amount: str = "quantity"
    ) -> dict[Any, float]:
        found = self.sums(table, by, [amount], where)
        return dict(zip(zip(*(found[column] for column in by), strict=True), found[amount], strict=True))
