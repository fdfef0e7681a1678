"""The cells that one sheet gives to one table, column by column, whatever shape they had."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from schemas.columns.faults import Place
from schemas.columns.kinds import BadValueError, Fuzzy, Id, Kind, Number
from schemas.files.cells import marks_in, read_cell
from schemas.files.sheet import Sheet
from schemas.files.sheets.headings import OF_SITE, Heading, Vocabulary
from schemas.files.sheets.source import Source

_FRACTIONS = ("rate", "share", "slack", "probability")
_MONEY = ("cost", "price", "min", "max", "rhs", "constant")
_SHAPES = {
    frozenset(shape): shape
    for shape in (
        ("likely",),
        ("low", "high"),
        ("low", "likely", "high"),
        ("low", "", "high"),
        ("low", "likely_low", "likely_high", "high"),
        ("",),
    )
}


@dataclass(eq=False)
class Strand:
    """A cell for each record, and where it stands."""

    heading: Heading
    column: str
    kind: Kind
    cells: list[Any]
    rows: Sequence[int]
    columns: Sequence[int] | None = None
    """In a matrix. Otherwise all are under the heading."""
    values: list[Any] = field(default_factory=list)
    """Once read: None for an empty cell, and a BadValueError for a faulty one."""
    has_errors: bool = False
    is_full: bool = False
    """Every cell has a sound value."""

    @property
    def is_numeric(self) -> bool:
        return isinstance(self.kind, Number | Fuzzy)

    @property
    def is_id(self) -> bool:
        return isinstance(self.kind, Id)

    @property
    def is_money(self) -> bool:
        return self.column.rpartition("_")[2] in _MONEY

    @cached_property
    def types(self) -> set[type]:
        return set(map(type, self.cells))

    @cached_property
    def texts(self) -> list[str]:
        """Each once."""
        return [cell for cell in dict.fromkeys(self.cells) if type(cell) is str] if str in self.types else []

    @cached_property
    def marks(self) -> Counter[str]:
        return marks_in(self.texts if self.is_numeric else ())

    def read(self, mark: str | None, is_fraction: bool = False) -> None:
        if self.is_numeric and self.types == {float}:
            numbers, values = np.array(self.cells), np.array(self.cells, object)
            is_whole = (np.abs(numbers) < 1e15) & (numbers == np.floor(numbers))
            values[is_whole] = numbers[is_whole].astype(np.int64)
            self.values = values.tolist()
            self.is_full = True
            return
        # True, 1 and 1.0 are one key.
        keys: list[Any] = self.cells if bool not in self.types else [(type(c), c) for c in self.cells]
        read = {}
        is_fraction, is_money = is_fraction or self.column in _FRACTIONS, self.is_money
        for key, cell in dict(zip(keys, self.cells, strict=True)).items():
            try:
                read[key] = read_cell(cell, self.kind, mark, is_fraction, is_money)
            except BadValueError as error:
                read[key], self.has_errors = error.with_traceback(None), True
        self.values = list(map(read.__getitem__, keys))
        self.is_full = not self.has_errors and None not in read.values()

    def keeping(self, records: list[int]) -> "Strand":
        def kept(items: Sequence[Any]) -> list[Any]:
            return [items[at] for at in records] if items else []

        columns = kept(self.columns) if self.columns else None
        return replace(
            self, cells=kept(self.cells), rows=kept(self.rows), columns=columns, values=kept(self.values)
        )


@dataclass(eq=False)
class Block:
    source: Source
    vocabulary: Vocabulary
    strands: list[Strand]
    is_matrix: bool = False
    header_rows: list[int] = field(default_factory=list)
    """Where the header stands, and stands again."""
    periods: list[str] = field(default_factory=list)
    """In a matrix that has them, in its order."""

    def __len__(self) -> int:
        return len(self.strands[0].cells)

    @property
    def sheet(self) -> Sheet:
        return self.source.sheet

    @property
    def table(self) -> str:
        return self.vocabulary.table.name

    @property
    def ids(self) -> list[Strand]:
        return [strand for strand in self.strands if strand.is_id]

    @property
    def columns(self) -> set[str]:
        return {strand.column for strand in self.strands}

    @property
    def only_adds(self) -> bool:
        return {strand.heading.adds for strand in self.strands if strand.is_numeric} == {True}

    def strand(self, column: str | None) -> Strand | None:
        return next((strand for strand in self.strands if strand.column == column), None)

    def place(self, record: int, strand: Strand | None = None) -> Place:
        strand = strand or self.strands[-1 if self.is_matrix else 0]
        if not strand.rows:
            return self.sheet.place()
        return self.sheet.place(
            strand.rows[record], strand.columns[record] if strand.columns else strand.heading.at
        )

    def keep(self, records: list[int]) -> None:
        self.strands = [strand.keeping(records) for strand in self.strands]

    def split_off_sites(self, sites: Vocabulary) -> "Block | None":
        """The cells that tell of a row's site, such as where it lies."""
        facts, site = [s for s in self.strands if s.column.startswith(OF_SITE)], self.strand("site")
        if not facts or not site:
            return None
        self.strands = [strand for strand in self.strands if strand not in facts]
        strands = [replace(site, column="id"), *(replace(s, column=s.column[len(OF_SITE) :]) for s in facts)]
        return Block(self.source, sites, strands)

    def values(self) -> dict[str, list[Any]]:
        """For each column, with the corners of fuzzy numbers joined and surcharges added."""
        found = {}
        for column in dict.fromkeys(strand.column for strand in self.strands):
            own = [strand for strand in self.strands if strand.column == column]
            corners = {s.heading.corner: s.values for s in own if not s.heading.adds}
            parts = [corners[""] if corners.keys() == {""} else _joined(column, corners)] if corners else []
            first, *others = parts + [strand.values for strand in own if strand.heading.adds]
            for other in others:
                first = list(map(added, first, other))
            found[column] = first
        return found

    def errors(self, values: dict[str, list[Any]]) -> Iterator[tuple[int, Strand, BadValueError]]:
        for column, own in values.items():
            strands = [strand for strand in self.strands if strand.column == column]
            if len(strands) > 1 or strands[0].has_errors or strands[0].heading.corner:
                for record, value in enumerate(own):
                    if type(value) is BadValueError:
                        yield (
                            record,
                            next((s for s in strands if s.values[record] is value), strands[0]),
                            value,
                        )


def added(one: Any, other: Any) -> Any:
    if one is None or other is None:
        return other if one is None else one
    if type(one) is not list and type(other) is not list:
        faulty = next((each for each in (one, other) if type(each) not in (int, float)), None)
        return float(f"{one + other:.15g}") if faulty is None else faulty
    lists = [each if type(each) is list else [each] for each in (one, other)]
    spread = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}
    for each in (one, other):
        if type(each) is BadValueError or (type(each) is list and len(each) not in spread):
            return each
    # Corners may be written from high to low.
    ascending = [own[::-1] if own[0] > own[-1] else own for own in lists]
    return list(map(added, *([own[at] for at in spread[len(own)]] for own in ascending)))


def _joined(name: str, corners: dict[str, list[Any]]) -> list[Any]:
    """One value from the columns of a fuzzy number's corners."""
    message = (
        f"Fill in `{name}` alone, or `{name}_low` and `{name}_high` with `{name}_likely`, "
        f"with `{name}_likely_low` and `{name}_likely_high`, or with neither."
    )
    joined = []
    for cells in zip(*corners.values(), strict=True):
        given = {corner: cell for corner, cell in zip(corners, cells, strict=True) if cell is not None}
        value: Any = next((cell for cell in cells if type(cell) is BadValueError), None)
        if given and not value:
            if shape := _SHAPES.get(frozenset(given)):
                value = [given[corner] for corner in shape] if len(shape) > 1 else given[shape[0]]
            else:
                value = BadValueError("bad_fuzzy_number", message)
        joined.append(value)
    return joined
