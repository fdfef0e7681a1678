"""A sheet or a CSV file, and which table its name says that it is."""

import re
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Literal, TypeVar

from schemas.files.sheet import Sheet, squashed
from schemas.files.sheets import words
from schemas.files.sheets.units import Unit, split_unit
from schemas.files.tables import TABLE_NAMES
from schemas.request.file_options import IGNORE, FileOptions

T = TypeVar("T")
OUR_NAMES = {squashed(name): name for name in (*TABLE_NAMES, "settings")}
_UNNAMED = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|blad|planilha|arkusz|лист|list|data|export)\d*")


@dataclass(eq=False)
class Source:
    name: str
    sheet: Sheet
    table: str | None = None
    how: Literal["named", "mapped", "worded"] = "named"
    """By our name, by `files.tables`, or by a word of the planner's."""
    values: str | None = None
    """The column that its name says that its numbers fill."""
    unit: Unit | None = None
    mapping: dict[str, str] = field(default_factory=dict)
    """From `files.columns`, by folded header."""

    def name_table(self, options: FileOptions) -> None:
        stem, self.unit = split_unit(self.name)
        meaning = words.sheet_meaning(stem)
        if mapped := entry_for(self.name, options.tables):
            self.table, self.how = OUR_NAMES.get(squashed(mapped), mapped), "mapped"
        elif ours := OUR_NAMES.get(squashed(self.name)):
            self.table, self.how = ours, "named"
        elif words.is_among(self.name, words.NOTES):
            self.table, self.how = IGNORE, "worded"
        elif meaning:
            self.table, self.how = meaning[0], "worded"
        self.values = meaning[1] if meaning and meaning[0] == self.table else None
        self.map_columns(options)

    def map_columns(self, options: FileOptions) -> None:
        general = {header: own[""] for header, own in options.columns.items() if "" in own}
        scoped = {name: own for name, own in options.columns.items() if "" not in own}
        own = (entry_for(self.table or "", scoped) or {}) | (entry_for(self.name, scoped) or {})
        self.mapping = {folded(header): column for header, column in (general | own).items()}


def name_in_book(sheet: Sheet, book: str | None, is_alone: bool, options: FileOptions) -> str:
    """A workbook that is named for a table lends that name to its one sheet."""
    own = sheet.name or ""
    if book is None or entry_for(own, options.tables) is not None or squashed(own) in OUR_NAMES:
        return own
    is_telling = entry_for(book, options.tables) is not None or names_a_table(book)
    return book if is_alone and (is_telling or _UNNAMED.fullmatch(squashed(own))) else own


def names_a_table(name: str) -> str | None:
    meaning = words.sheet_meaning(split_unit(name)[0])
    return OUR_NAMES.get(squashed(name)) or (meaning[0] if meaning else None)


def entry_for(name: str, entries: dict[str, T]) -> T | None:
    """A `*` in a key stands for anything, such as the date in a nightly export's name."""
    by_key = {folded(key): entry for key, entry in entries.items()}
    patterns = (key for key in by_key if "*" in key)
    fits = (key for key in patterns if fnmatchcase(folded(name), re.sub(r"([?\[])", r"[\1]", key)))
    return by_key.get(folded(name) if folded(name) in by_key else next(fits, folded(name)))


def folded(text: str) -> str:
    return " ".join(text.casefold().split())
