"""Where a sheet's header is, and what lies beneath it."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

from schemas.files.cells import is_number, label
from schemas.files.sheet import Sheet, is_blank
from schemas.files.sheets import words
from schemas.files.sheets.block import Block, Strand
from schemas.files.sheets.headings import By, Heading, Vocabulary, columns_in, headings_of
from schemas.files.sheets.source import Source

TITLE_ROWS = 50
_DASHES = {"-", "--", "---", "–", "—", "−", "n/a", "n.a.", "na", "none", "inf", "∞"}
_SAMPLE = 200


@dataclass(eq=False)
class Layout:
    source: Source
    vocabulary: Vocabulary
    top: int
    headings: list[Heading]
    across: list[Heading] = field(default_factory=list)
    """In a matrix, the headers that are ids. They are not among `headings`."""

    @property
    def sheet(self) -> Sheet:
        return self.source.sheet

    @property
    def columns(self) -> set[str]:
        return columns_in(self.headings)

    @property
    def missing(self) -> set[str]:
        return set() if self.across else self.vocabulary.required - self.columns

    @property
    def has_our_names(self) -> bool:
        """Whether it would be read without any of the planner's own words."""
        named = {heading.column for heading in self.headings if heading.by is By.NAME}
        return self.source.how == "named" and named >= self.vocabulary.required

    @cached_property
    def header_rows(self) -> list[int]:
        """Printed reports repeat the header on each page."""
        rows, header = self.sheet.rows, self.sheet.rows[self.top]
        return [at for at in range(self.top, len(rows)) if rows[at] == header]

    @cached_property
    def body(self) -> list[int]:
        again = set(self.header_rows)
        return [at for at in range(self.top, len(self.sheet.rows)) if at not in again]

    @property
    def unknown(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.by is By.NOTHING and not heading.is_ignored]

    def cells(self, at: int) -> list[Any]:
        return self.sheet.column(at, self.body)

    def sample(self, at: int) -> list[Any]:
        """Some of the cells that are filled."""
        rows = islice(self.sheet.rows, self.top + 1, self.top + 1 + _SAMPLE)
        return [row[at] for row in rows if at < len(row) and not is_nothing(row[at])]

    def holds_numbers(self, at: int) -> bool:
        """True of an empty column too."""
        sample = self.sample(at)[:20]
        return 2 * sum(type(cell) is not str or is_number(cell) for cell in sample) >= len(sample)

    @property
    def is_plain_list(self) -> bool:
        main = words.MAIN_COLUMNS.get(self.vocabulary.table.name)
        is_whole = main in self.columns or not any(self.holds_numbers(h.at) for h in self.unknown[:100])
        return is_whole and not self.missing

    def strand(self, heading: Heading, rows: list[int]) -> Strand:
        column = heading.column or ""
        return Strand(
            heading, column, self.vocabulary.kinds[column], self.sheet.column(heading.at, rows), rows
        )

    def as_list(self) -> Block:
        strands = [self.strand(heading, self.body) for heading in self.headings if heading.column]
        return Block(self.source, self.vocabulary, strands, header_rows=self.header_rows)


def list_layout(source: Source, vocabulary: Vocabulary) -> Layout:
    """The first row with our names for all that is required, or else the one that is best understood."""
    layouts = []
    for top, row in enumerate(source.sheet.rows[:TITLE_ROWS]):
        layouts.append(layout := Layout(source, vocabulary, top, headings_of(row, vocabulary, source)))
        if {h.column for h in layout.headings if h.by <= By.NAME} >= vocabulary.required:
            return layout

    def fit(layout: Layout) -> tuple[bool, int, int]:
        texts = sum(not is_number(heading.text) for heading in layout.headings[:100])
        return not layout.missing and len(layout.headings) > 1, len(layout.columns), texts

    return max(layouts, key=fit)


def is_nothing(cell: Any) -> bool:
    """In a matrix."""
    return is_blank(cell) or (type(cell) is str and label(cell).casefold() in _DASHES)
