"""What is learned while one request is read: its ids, faults and warnings."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field

from schemas.columns.faults import Remarks
from schemas.settings import Settings


def canonical(name: str) -> str:
    """The form in which two spellings of one id are equal."""
    return unicodedata.normalize("NFC", name.strip())


@dataclass
class Names:
    """The ids of one kind of thing, numbered in order of appearance and kept as first spelled."""

    spellings: list[str] = field(default_factory=list)
    numbers: dict[str, int] = field(default_factory=dict)
    complete: bool = False

    def number(self, name: str) -> int | None:
        """The id's number. A new id gets the next one, unless a table has listed them all."""
        key = canonical(name)
        if key not in self.numbers and not self.complete:
            self.add(name)
        return self.numbers.get(key)

    def add(self, name: str) -> None:
        if self.numbers.setdefault(canonical(name), len(self.spellings)) == len(self.spellings):
            self.spellings.append(name.strip())


@dataclass
class Reading(Remarks):
    settings: Settings
    sorts_corners: bool = False
    is_hedged: bool = False
    is_variant: bool = False
    """A scenario may remove the very rows that something else in the request is there for."""
    base_metrics: Sequence[str] = ()
    """In a scenario, those of the request, which its objectives may name."""
    sorted_numbers: int = 0
    names: defaultdict[str, Names] = field(default_factory=lambda: defaultdict(Names))
    whole_checks: list[Callable[[Sequence[float]], None]] = field(default_factory=list)
    """Checks that wait until every cell is known to be sound. Each takes the levels of α."""


current_reading: ContextVar[Reading] = ContextVar("current_reading")
