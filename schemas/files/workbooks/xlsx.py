"""Errors, formulas, leading zeros and hidden rows in an .xlsx file.

To parse a sheet here would take far longer than to read it, so the few cells in question are searched for.
"""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from schemas.files.workbooks.unseen import (
    NEVER_CALCULATED,
    PADDING,
    Position,
    Unseen,
    error,
    member,
    related,
)

_ADDRESS = re.compile(rb"""\sr=["']([A-Z]*)(\d+)""")


def unseen_in(package: ZipFile) -> dict[str, Unseen]:
    main = next((name for name in related(package, "").values() if "workbook" in name), "xl/workbook.xml")
    book, parts = ElementTree.fromstring(member(package, main)), related(package, main)
    styles = _padding_styles(member(package, "xl/styles.xml"))
    found, has_results = {}, False
    for listed in book.iterfind(".//{*}sheet"):
        reference = next((value for key, value in listed.items() if key.endswith("}id")), "")
        search = _Search(member(package, parts.get(reference, "")))
        found[listed.get("name", "")] = search.unseen(styles)
        has_results |= search.has_results
    # A program that writes formulas cannot calculate them. It stores 0, and asks whoever opens the file to.
    is_pending = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    for unseen in found.values():
        if is_pending and not has_results:
            unseen.cells |= dict.fromkeys(unseen.doubtful_zeros, NEVER_CALCULATED)
        if not (is_pending and has_results):
            unseen.doubtful_zeros = []
    return found


def _padding_styles(xml: bytes) -> dict[int, int]:
    """For each style that shows leading zeros, its digits."""
    if b"00" not in xml:
        return {}
    styles = ElementTree.fromstring(xml)
    digits = {
        each.get("numFmtId"): len(code)
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if PADDING.fullmatch(code := each.get("formatCode", ""))
    }
    formats = (each.get("numFmtId") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {at: digits[number] for at, number in enumerate(formats) if number in digits}


class _Search:
    def __init__(self, xml: bytes) -> None:
        root = re.search(rb"<(\w+:)?worksheet\b", xml[:10_000])
        self._prefix = (root and root[1]) or b""
        self._xml = xml
        self._value = re.compile(rb"<%sv(?:\s[^>]*?)?(?:/>|>([^<]*))|<%sis>" % (self._prefix, self._prefix))
        self._counted: dict[int, Position] = {}
        self.has_results = False

    def unseen(self, styles: dict[int, int]) -> Unseen:
        unseen = Unseen()
        for formula in re.finditer(rb"<%sf[\s>/]" % self._prefix, self._xml):
            self._note_formula(self._xml.rfind(b"<", 0, formula.start()), unseen)
        for start, _ in self._tags_with(rb"""t=["']e["']""", b"c"):
            stored = self._stored(start)
            text = (stored and stored[1]) or b"#N/A"
            unseen.cells[self._position(start)] = error(text.decode(errors="replace"))
        numbers = b"|".join(b"%d" % style for style in styles)
        for start, match in self._tags_with(rb"""s=["'](%s)["']""" % numbers, b"c") if styles else ():
            unseen.digits[self._position(start)] = styles[int(match[1])]
        for start, _ in self._tags_with(rb"""hidden=["'](?:1|true)""", b"row"):
            unseen.hidden_rows.append(self._position(start)[0])
        return unseen

    def _note_formula(self, start: int, unseen: Unseen) -> None:
        if not self._is_tag(start, b"c"):
            return
        stored = self._stored(start)
        if stored and stored[1] == b"0":
            unseen.doubtful_zeros.append(self._position(start))
        elif stored and (stored[1] or stored[0].endswith(b"is>")):
            self.has_results = True
        elif not (stored and re.search(rb"""t=["']str""", self._tag(start))):
            unseen.cells[self._position(start)] = NEVER_CALCULATED

    def _tags_with(self, attribute: bytes, name: bytes) -> Iterator[tuple[int, re.Match[bytes]]]:
        for match in re.finditer(attribute, self._xml):
            start = self._xml.rfind(b"<", 0, match.start())
            if self._xml[match.start() - 1 : match.start()].isspace() and self._is_tag(start, name):
                yield start, match

    def _is_tag(self, start: int, name: bytes) -> bool:
        return self._xml[start : start + len(self._prefix + name) + 2].rstrip(b"> \t\r\n") == (
            b"<" + self._prefix + name
        )

    def _tag(self, start: int) -> bytes:
        return self._xml[start : self._xml.find(b">", start)]

    def _stored(self, start: int) -> re.Match[bytes] | None:
        return self._value.search(self._xml, start, self._xml.find(b"</%sc>" % self._prefix, start))

    def _position(self, start: int) -> Position:
        if address := _ADDRESS.search(self._tag(start)):
            return _position_of(address)
        if not self._counted:
            self._count()
        return self._counted[start]

    def _count(self) -> None:
        """A row or a cell without an address follows the one before it."""
        row = column = -1
        for tag in re.finditer(rb"<%s(row|c)(?:\s[^>]*)?/?>" % self._prefix, self._xml):
            if address := _ADDRESS.search(tag[0]):
                row, column = _position_of(address)
            else:
                row, column = (row + 1, -1) if tag[1] == b"row" else (row, column + 1)
            self._counted[tag.start()] = row, column


def _position_of(address: re.Match[bytes]) -> Position:
    column = 0
    for letter in address[1]:
        column = 26 * column + letter - ord("A") + 1
    return int(address[2]) - 1, column - 1
