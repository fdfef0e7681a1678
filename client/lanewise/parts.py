"""Files and folders as the parts of a request."""

import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TEXT_TABLES = (".csv", ".tsv", ".txt")
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
OLE = b"\xd0\xcf\x11\xe0"
SPARE = "spare_workbook"
"""The part for one that lies beside CSV files, and is most often where they came from."""
ANSWER = "An answer of Lanewise"
"""The subject of the workbooks that come back."""
_PART_NAMES = {".json": "request", ".mps": "model", ".lp": "model", ".zip": "archive"}
_PART_NAMES |= dict.fromkeys(WORKBOOKS, "workbook")


class Part(NamedTuple):
    """One of the files that together make a request."""

    name: str
    """`request`, `workbook`, `archive`, `model`, a table's name or a setting's."""
    content: bytes
    file: str
    charset: str | None = None


def suffix_of(file: str) -> str:
    return PurePosixPath(file.lower().removesuffix(".gz")).suffix


def stem_of(file: str) -> str:
    return PurePosixPath(file.replace("\\", "/")).name.partition(".")[0]


def part_for(file: str, content: bytes) -> Part:
    """Named as its file's ending says."""
    if suffix_of(file) in TEXT_TABLES:
        return Part(stem_of(file), content, file)
    other = "workbook" if content.startswith((*ZIP, OLE)) else "request"
    return Part(_PART_NAMES.get(suffix_of(file), other), content, file)


def parts_at(path: Path, read: Callable[[Path], bytes] = Path.read_bytes) -> list[Part]:
    """Of a folder: its tables and `request.json`. Results that were saved beside them are left alone."""

    def part(file: Path) -> Part:
        return part_for(file.name.encode(errors="replace").decode(), read(file))

    if not path.is_dir():
        return [part(path)]
    files = [file for file in path.iterdir() if not file.name.startswith((".", "~")) and file.is_file()]
    texts = [part(file) for file in files if suffix_of(file.name) in (".csv", ".tsv")]
    request = [part(file) for file in files if file.name.lower() == "request.json"]
    books = [
        part(file)._replace(name=SPARE) if texts else part(file)
        for file in files
        if suffix_of(file.name) in (*WORKBOOKS, ".zip")
        and not _is_our_answer(file)
        and not (request and b'"problem"' in request[0].content)
    ]
    if not (texts or request or books):
        raise FileNotFoundError(f"{path} holds no CSV file, workbook or request.json.")
    return sorted(texts + request + books, key=lambda each: each.file)


def _is_our_answer(file: Path) -> bool:
    with suppress(Exception), zipfile.ZipFile(file) as package, package.open("docProps/core.xml") as about:
        return ANSWER.encode() in about.read(10_000)
    return False
