"""What python-calamine does not tell of a sheet. It gives an error, say, as an empty cell."""

import posixpath
import re
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from schemas.files.sheet import Unreadable

Position = tuple[int, int]
"""Row and column, from 0."""

NEVER_CALCULATED = Unreadable(
    "This formula has never been calculated. Open the workbook in a spreadsheet program, let it "
    "recalculate, and save it."
)
PADDING = re.compile("00+")
"""A number format that shows leading zeros."""
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Unseen:
    cells: dict[Position, Any] = field(default_factory=dict)
    """These stand in for what was read."""
    digits: dict[Position, int] = field(default_factory=dict)
    """How many a number is shown with."""
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    doubtful_zeros: list[Position] = field(default_factory=list)
    """Formulas that store 0, and may never have been calculated."""


def error(text_or_code: str | int) -> Unreadable:
    text = text_or_code if isinstance(text_or_code, str) else _ERRORS.get(text_or_code, "#N/A")
    return Unreadable(f"This cell holds the error {text[:20]}.")


def member(package: ZipFile, name: str) -> bytes:
    """Empty if it is missing. Names in a package have no case."""
    found = (own for own in package.namelist() if own.replace("\\", "/").lower() == name.lower())
    return next(map(package.read, found), b"")


def related(package: ZipFile, name: str) -> dict[str, str]:
    """The members that one refers to, by the id of the reference."""
    folder, file = posixpath.split(name)
    listed = member(package, posixpath.join(folder, "_rels", f"{file}.rels"))
    return {
        each.get("Id", ""): posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip("/")
        for each in (ElementTree.fromstring(listed) if listed else ())
    }
