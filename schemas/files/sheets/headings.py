"""Which of a table's columns each cell of a header row stands for."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from schemas.columns.faults import shown, suggestion
from schemas.columns.kinds import COEFFICIENT, Fuzzy, Id, Kind
from schemas.columns.table import SHORTAGE, Table, charge_name
from schemas.files.cells import label
from schemas.files.sheet import squashed
from schemas.files.sheets import words
from schemas.files.sheets.source import Source, folded
from schemas.files.sheets.units import Unit, split_unit
from schemas.request.file_options import IGNORE

CORNERS = ("low", "likely_low", "likely", "likely_high", "high")
OF_SITE = "sites."
"""In front of a column, it says that the cell tells of the row's site."""
_SITE_FACTS = {
    "supplies": ("name", "latitude", "longitude", "fixed_cost", "status"),
    "demands": ("name", "latitude", "longitude", "single_source"),
}
_CORNER = re.compile(r"(.+?)(likelylow|likelyhigh|likely|low|high)")
_ID_WORD = re.compile(r"(.+?)(id|code|no|nr|number|name|site|location|city)")


class By(IntEnum):
    """How a header was understood. Of two that claim one column, the first in this order gets it."""

    MAPPING = 0
    NAME = 1
    NAME_WITH_UNIT = 2
    WORD = 3
    LAST_RESORT = 4
    NOTHING = 5


@dataclass(eq=False)
class Heading:
    at: int
    text: str
    column: str | None = None
    corner: str = ""
    by: By = By.NOTHING
    adds: bool = False
    unit: Unit | None = None
    is_ignored: bool = False
    trouble: tuple[str, str] | None = None
    """A fault's code and message."""

    @property
    def target(self) -> str | None:
        """As `files.columns` would say it."""
        return self.column and words.ADDS * self.adds + self.column + f"_{self.corner}" * bool(self.corner)

    def forget(self) -> None:
        self.column, self.corner, self.by, self.adds = None, "", By.NOTHING, False


class Vocabulary:
    """What a table's columns may be called."""

    def __init__(self, table: Table, metrics: Sequence[str], sites: "Vocabulary | None" = None) -> None:
        self.table = table
        self.required = {column.name for column in table.columns if column.required}
        self.kinds: dict[str, Kind] = {column.name: column.kind for column in table.columns}
        charges = {
            charge_name(per, m): COEFFICIENT for per in table.charges for m in metrics if m != SHORTAGE
        }
        self.charges = set(charges)
        self.kinds |= charges
        self.own = list(self.kinds)
        self._words = {
            word: column
            for column, listed in words.columns_of(table.name).items()
            for word in listed
            if column.removeprefix(words.ADDS) in self.kinds
        }
        if table.name in ("lanes", "supplies"):
            self._words |= {squashed(m): f"unit_{m}" for m in metrics[4:] if f"unit_{m}" in charges}
        if sites and table.name in _SITE_FACTS:
            self.kinds |= {OF_SITE + name: kind for name, kind in sites.kinds.items() if name != "id"}
            for fact in _SITE_FACTS[table.name]:
                listed = words.columns_of("sites").get(fact, frozenset()) | {squashed(fact)}
                self._words |= dict.fromkeys(listed, OF_SITE + fact)
        fuzzy = [name for name, kind in self.kinds.items() if isinstance(kind, Fuzzy)]
        self._exact = {f"{name}_{corner}": (name, corner) for name in fuzzy for corner in CORNERS}
        self._exact |= {name: (name, "") for name in self.kinds}
        if table.name == "periods":
            self._exact["period"] = ("id", "")
        alike = Counter(map(squashed, self._exact))
        self._loose = {squashed(n): found for n, found in self._exact.items() if alike[squashed(n)] == 1}

    def named(self, header: str) -> tuple[str, str] | None:
        """The column, and the corner of it or ""."""
        return self._exact.get(header.strip()) or self._loose.get(squashed(header))

    def worded(self, header: str) -> tuple[str, str] | None:
        for form in words.forms(header):
            if column := self._words.get(form) or (self._loose.get(form) or [None])[0]:
                return column, self._loose.get(form, ("", ""))[1]
            if (split := _CORNER.fullmatch(form)) and (column := self._words.get(split[1])):
                corner = next(corner for corner in CORNERS if squashed(corner) == split[2])
                return (column, corner) if isinstance(self.kinds.get(column), Fuzzy) else None
            if (split := _ID_WORD.fullmatch(form)) and (column := self._words.get(split[1])):
                return (column, "") if isinstance(self.kinds.get(column), Id) else None
        return None


def headings_of(row: list[Any], vocabulary: Vocabulary, source: Source) -> list[Heading]:
    """One for each cell that is filled."""
    headings = [Heading(at, text) for at, cell in enumerate(row) if (text := label(cell))]
    for heading in headings[:1000]:
        if target := source.mapping.get(folded(heading.text)):
            _map(heading, target, vocabulary)
        else:
            _understand(heading, vocabulary, source)
    if vocabulary.table.name == "lanes":
        _place_in_chain(headings)
    _resort(headings, vocabulary, source)
    claims = defaultdict(list)
    for heading in headings:
        if heading.column:
            claims[heading.column, heading.corner].append(heading)
    for rivals in claims.values():
        _settle(rivals, vocabulary)
    return headings


def columns_in(headings: list[Heading]) -> set[str]:
    return {heading.column for heading in headings if heading.column}


def _map(heading: Heading, target: str, vocabulary: Vocabulary) -> None:
    heading.by, heading.unit = By.MAPPING, split_unit(heading.text)[1]
    name = target.strip().removeprefix(words.ADDS)
    if name == IGNORE:
        heading.is_ignored = True
    elif (found := vocabulary.named(name)) and (name == target.strip() or found[0] in vocabulary.charges):
        (heading.column, heading.corner), heading.adds = found, name != target.strip()
    else:
        message = (
            f"`files.columns` maps {shown(heading.text)} to {shown(target)}, "
            f"which is no column of `{vocabulary.table.name}`.{suggestion(name, vocabulary.own)}"
        )
        heading.trouble = "unknown_column", message


def _understand(heading: Heading, vocabulary: Vocabulary, source: Source) -> None:
    stem, heading.unit = split_unit(heading.text)
    # A per cent sign, or an unknown word in brackets, changes what a word means.
    is_plain = not re.search(r"[%/(\[]", stem)
    hinted = (source.values, "") if source.values and squashed(stem) in ("value", "amount") else None
    for by, found in (
        (By.NAME, vocabulary.named(heading.text)),
        (By.NAME_WITH_UNIT, is_plain and vocabulary.named(stem)),
        (By.WORD, is_plain and (hinted or vocabulary.worded(stem))),
    ):
        if found:
            column = found[0].removeprefix(words.ADDS)
            heading.column, heading.corner, heading.by = column, found[1], by
            heading.adds = words.ADDS + column in (found[0], source.values)
            return
    heading.is_ignored = words.is_among(heading.text, words.NOTES)


def place_in_chain(text: str) -> int | None:
    split = _ID_WORD.fullmatch(squashed(text))
    stems = [text, *([split[1]] if split else ())]
    return next(
        (at for at, own in enumerate(words.CHAIN) if any(words.is_among(s, own) for s in stems)), None
    )


def _place_in_chain(headings: list[Heading]) -> None:
    """A warehouse is a lane's destination beside a plant, and its origin beside a customer."""
    ends = [end for end in ("origin", "destination") if end not in columns_in(headings)]
    places = {h: at for h in headings if h.by is By.NOTHING and (at := place_in_chain(h.text)) is not None}
    if len(places) == len(set(places.values())) == len(ends):
        for heading, end in zip(sorted(places, key=places.__getitem__), ends, strict=True):
            heading.column, heading.by = end, By.WORD


def _resort(headings: list[Heading], vocabulary: Vocabulary, source: Source) -> None:
    for column, listed in words.LAST_RESORTS.get(vocabulary.table.name, {}).items():
        if column in columns_in(headings):
            continue
        # In a list of customers, the id is the customer's.
        own_id = [h for h in headings if h.column == "id" and h.by is By.NAME and source.how == "worded"]
        for heading in own_id or [
            h for h in headings if h.by > By.MAPPING and words.is_among(h.text, listed)
        ]:
            heading.column, heading.by = column, By.LAST_RESORT


def _settle(rivals: list[Heading], vocabulary: Vocabulary) -> None:
    """Leaves one header for a column, with those that add to it, or says that it cannot."""
    plain = [heading for heading in rivals if not heading.adds]
    best = min((heading.by for heading in plain), default=By.NOTHING)
    winners = [heading for heading in plain if heading.by is best]
    if best is By.WORD and len(winners) > 1:
        # Beside "Customer ID", "Customer name" is for people.
        names = [heading for heading in winners if squashed(heading.text).endswith("name")]
        for heading in names if len(names) < len(winners) else ():
            heading.is_ignored = True
            winners.remove(heading)
    # Duty comes on top of freight, but a "Cost" may have it inside.
    is_freight = all(squashed(heading.text).startswith(tuple(words.FREIGHT)) for heading in winners)
    for heading in rivals:
        if heading not in winners and not (heading.adds and (is_freight or heading.by is By.MAPPING)):
            heading.forget()
    for heading in winners[1:]:
        first, column = winners[0], heading.target
        if best is By.NAME:
            heading.trouble = "repeated_key", f"The column {shown(heading.text)} is there twice."
        else:
            advice = f', or as "+{column}" if it comes on top' * (heading.column in vocabulary.charges)
            message = (
                f"Both {shown(first.text)} and {shown(heading.text)} may be `{column}`. "
                f'In `files.columns`, give the other one as what it is, or as "ignore"{advice}.'
            )
            heading.trouble = "ambiguous_column", message
        heading.column = None
