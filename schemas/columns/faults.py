"""What is wrong with a request, and where. Warnings take the same form."""

import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NotRequired, TypedDict, cast

from rapidfuzz import process
from rapidfuzz.distance import OSA

MOST_LISTED = 100
_NEAR = 0.6


class Place(TypedDict, total=False):
    """Where in the files that were sent."""

    file: str
    sheet: str
    cell: str


class Fault(Place):
    pointer: str
    code: str
    message: str
    doubt: NotRequired[bool]
    """The input can be read, but probably does not mean what it says."""


def placed(fault: Fault, place: Place | None) -> Fault:
    return cast(Fault, {**fault, **(place or {})})


@dataclass
class Faults:
    """Lists the first hundred and counts the rest."""

    listed: list[Fault] = field(default_factory=list)
    total: int = 0

    def add(self, where: str, code: str, message: str, place: Place | None = None) -> None:
        self.extend([placed(Fault(pointer=_encodable(where), code=code, message=_encodable(message)), place)])

    def extend(self, faults: list[Fault]) -> None:
        self.total += len(faults)
        self.listed += faults[: MOST_LISTED - len(self.listed)]

    def include(self, other: "Faults") -> None:
        self.extend(other.listed)
        self.total += other.total - len(other.listed)

    def add_each(self, items: Collection[Any], code: str, describe: Callable[[Any], tuple[str, str]]) -> None:
        """Describes only those that get listed, so that a million faults cost no more than a hundred."""
        self.total += len(items)
        for item in islice(items, MOST_LISTED - len(self.listed)):
            where, message = describe(item)
            self.listed.append(Fault(pointer=_encodable(where), code=code, message=_encodable(message)))


@dataclass(kw_only=True)
class Remarks:
    """All that there is to say of a request. Doubts stand apart, so that no flood of warnings hides one."""

    faults: Faults = field(default_factory=Faults)
    doubts: Faults = field(default_factory=Faults)
    warnings: Faults = field(default_factory=Faults)

    def as_warnings(self) -> list[Fault]:
        """Doubts first."""
        listed: list[Fault] = [{**doubt, "doubt": True} for doubt in self.doubts.listed]
        listed += self.warnings.listed
        if (more := self.doubts.total + self.warnings.total - MOST_LISTED) <= 0:
            return listed
        message = f"There are {more + 1:,} more warnings."
        return [*listed[: MOST_LISTED - 1], Fault(pointer="", code="more_warnings", message=message)]


def doubts_among(warnings: list[Fault]) -> list[Fault]:
    return [warning for warning in warnings if warning.get("doubt")]


class RefusedError(Exception):
    """The request cannot be taken. `status` is the HTTP status that says why."""

    def __init__(self, faults: Faults, status: int = 422) -> None:
        super().__init__(faults.listed[0]["message"])
        self.faults = faults
        self.status = status
        self.findings: dict[str, Any] = {}
        """What was found in the files, as far as they were read."""


def refusal(where: str, code: str, message: str, status: int = 422) -> RefusedError:
    faults = Faults()
    faults.add(where, code, message)
    return RefusedError(faults, status)


def pointer(*parts: object) -> str:
    """A JSON Pointer (RFC 6901)."""
    return "".join("/" + str(part)[:1000].replace("~", "~0").replace("/", "~1") for part in parts)


def shown(value: Any) -> str:
    """A user's value as it reads in a message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value[:81] if isinstance(value, str) else value, ensure_ascii=False)
    return text if len(text) <= 80 else text[:79] + "…"


def suggestion(unknown: str, known: Collection[str]) -> str:
    """A sentence, with its leading space, that names the nearest known word. Empty if none is near."""
    words = nearest(unknown, known)
    return f" Did you mean {' or '.join(map(shown, words))}?" if words else ""


def nearest(unknown: str, known: Collection[str]) -> list[str]:
    """Several if they are equally near."""
    found = process.extract(unknown[:100], known, scorer=OSA.normalized_similarity, processor=_plain, limit=3)
    return [word for word, score, _ in found if score == found[0][1] and score > _NEAR]


def in_words(items: list[str]) -> str:
    """As "a, b and c", and no more than a dozen."""
    if len(items) > 12:
        items = [*items[:10], f"{len(items) - 10:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _plain(word: str) -> str:
    return word.casefold().replace("_", " ").replace("-", " ")


def _encodable(text: str) -> str:
    # JSON can spell half a surrogate pair, which UTF-8 cannot.
    return text.encode(errors="backslashreplace").decode()
