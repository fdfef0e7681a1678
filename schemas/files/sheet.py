"""A grid of cells as a file holds it, and places in it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from schemas.columns.faults import Faults, Place, RefusedError

# Cells for each row that a request may have. Empty ones between the others count.
CELLS_PER_ROW = 20


class Unreadable(NamedTuple):
    """A workbook's cell that has no usable value."""

    reason: str


class Padded(NamedTuple):
    """A workbook's number that is shown with leading zeros."""

    number: int
    text: str


@dataclass
class Sheet:
    file: str
    name: str | None = None
    """In a workbook."""
    delimiter: str | None = None
    """In a CSV file."""
    rows: list[list[Any]] = field(default_factory=list)
    """Those that are not empty."""
    lines: list[int] = field(default_factory=list)
    """Each row's number in the file."""
    hidden_lines: list[int] = field(default_factory=list)
    doubtful_zeros: list[tuple[int, int]] = field(default_factory=list)
    """The line and column of each formula that stores 0, and may never have been calculated."""

    def column(self, at: int, rows: Sequence[int]) -> list[Any]:
        every = self.rows
        try:
            return [every[row][at] for row in rows]
        except IndexError:
            return [every[row][at] if at < len(every[row]) else "" for row in rows]

    def place(self, row: int | None = None, column: int = 0) -> Place:
        place = Place(file=self.file)
        if self.name is not None:
            place["sheet"] = self.name
        if row is not None:
            place["cell"] = f"{column_letters(column)}{self.lines[row]}"
        return place


def is_blank(cell: Any) -> bool:
    return type(cell) is str and not cell.strip()


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def squashed(name: object) -> str:
    """The form in which `Unit Cost`, `unitCost` and `unit_cost` are equal."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(name)[:2000]).casefold())


def unreadable(place: Place, code: str, message: str, status: int = 422, where: str = "") -> RefusedError:
    faults = Faults()
    faults.add(where, code, message, place)
    return RefusedError(faults, status)
