"""A model file's text as HiGHS is to get it, and what HiGHS is not trusted with."""

from dataclasses import dataclass, field

GUARD = "§"
"""In front of a name that HiGHS would take for a keyword or a number."""


@dataclass
class Mended:
    text: str
    maximize: bool | None = None
    integers: set[str] = field(default_factory=set)
    binaries: set[str] = field(default_factory=set)
    """Between 0 and 1, whatever their bounds say."""
    unbounded_integers: set[str] = field(default_factory=set)
    """Some programs take these for binary, and others do not."""
    lacks_sense: bool = False
