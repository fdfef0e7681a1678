"""What is wrong with a request, and where. Warnings take the same form."""

import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypedDict

from rapidfuzz import process
from rapidfuzz.distance import OSA

MOST_LISTED = 100


class Place(TypedDict, total=False):
    """Where in the files that were sent."""

    file: str
    sheet: str
    cell: str


class Fault(Place):
    pointer: str
    code: str
    message: str


@dataclass
class Faults:
    """Lists the first hundred and counts the rest."""

    listed: list[Fault] = field(default_factory=list)
    total: int = 0

    def add(self, where: str, code: str, message: str, place: Place | None = None) -> None:
        self.extend(
            [{"pointer": _encodable(where), "code": code, "message": _encodable(message), **(place or {})}]
        )

    def extend(self, faults: list[Fault]) -> None:
        self.total += len(faults)
        self.listed += faults[: MOST_LISTED - len(self.listed)]

    def add_each(self, items: Collection[Any], code: str, describe: Callable[[Any], tuple[str, str]]) -> None:
        """Describes only those that get listed, so that a million faults cost no more than a hundred."""
        self.total += len(items)
        for item in islice(items, MOST_LISTED - len(self.listed)):
            where, message = describe(item)
            self.listed.append(Fault(pointer=_encodable(where), code=code, message=_encodable(message)))


class RefusedError(Exception):
    """The request cannot be taken. `status` is the HTTP status that says why."""

    def __init__(self, faults: Faults, status: int = 422) -> None:
        super().__init__(faults.listed[0]["message"])
        self.faults = faults
        self.status = status


def refusal(where: str, code: str, message: str, status: int = 422) -> RefusedError:
    faults = Faults()
    faults.add(where, code, message)
    return RefusedError(faults, status)


def pointer(*parts: object) -> str:
    """A JSON Pointer (RFC 6901)."""
    return "".join("/" + str(part)[:1000].replace("~", "~0").replace("/", "~1") for part in parts)


def whereabouts(fault: Fault) -> str:
    """A fault's place, for a sentence."""
    sheet = f"sheet {fault['sheet']}" if "sheet" in fault else ""
    if "cell" in fault:
        return ", ".join(filter(None, [fault["file"], sheet, f"cell {fault['cell']}"]))
    return ", ".join(filter(None, [fault.get("file"), sheet, fault["pointer"]]))


def shown(value: Any) -> str:
    """A user's value as it reads in a message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value[:81] if isinstance(value, str) else value, ensure_ascii=False)
    return text if len(text) <= 80 else text[:79] + "…"


def amount(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1e10 else f"{number:,.10g}"


def suggestion(unknown: str, known: Collection[str]) -> str:
    """A sentence, with its leading space, that names the nearest known word."""
    nearest = process.extractOne(
        unknown[:100], known, scorer=OSA.normalized_similarity, processor=str.casefold
    )
    return f" Did you mean {shown(nearest[0])}?" if nearest else ""


def _encodable(text: str) -> str:
    # JSON can spell half a surrogate pair, which UTF-8 cannot.
    return text.encode(errors="backslashreplace").decode()
