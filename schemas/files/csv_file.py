"""A CSV file's cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from schemas.columns.faults import Place
from schemas.files.sheet import CELLS_PER_ROW, Sheet, unreadable
from schemas.request.file_options import DELIMITERS, FileOptions
from schemas.settings import Settings

_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


# A printed list, such as SAP's, has bars around its cells and rules between its parts.
_RULE = re.compile(r"(?=.*---)[-=:|+ \t]++[,;]*")
_BARRED = re.compile(r"[ \t]*\|.*\|[,;\t ]*")


def read_csv(
    text: str, file: str, is_header: Callable[[str], bool], options: FileOptions, settings: Settings
) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if _is_printed_list(text[:100_000]):
        return _printed_list(text, file, settings)
    if stated := _SEP_LINE.match(text):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = DELIMITERS.get(options.delimiter or "") or _delimiter(text[:100_000], is_header)
    lines = max(text.count("\n"), text.count("\r"))
    if lines > 2 * settings.max_rows + 100 or text.count(delimiter) > CELLS_PER_ROW * settings.max_rows:
        raise _too_many(file, settings)
    sheet, line = Sheet(file, delimiter=delimiter), 0
    try:
        for line, row in enumerate(_rows(text, delimiter), 1):
            if any(map(str.strip, row)) and not (row[0].startswith("---") and _is_rule(row)):
                sheet.rows.append(row)
                sheet.lines.append(line)
                if len(sheet.rows) > settings.max_rows + 100:
                    raise _too_many(file, settings)
    except csv.Error as error:
        message = (
            f"This row is not CSV ({error}). Look for a quotation mark that is not closed or not doubled."
        )
        raise unreadable(Place(file=file, cell=f"A{line + 1}"), "malformed_csv", message) from None
    return sheet


def _is_rule(row: list[str]) -> bool:
    return all(_RULE.fullmatch(cell) for cell in row if cell)


def _is_printed_list(start: str) -> bool:
    lines = [line for line in start.splitlines()[:200] if len(line) < 2000]
    rules = [line for line in lines if _RULE.fullmatch(line)]
    return bool(rules) and any(_BARRED.fullmatch(line) for line in lines if line not in rules)


def _printed_list(text: str, file: str, settings: Settings) -> Sheet:
    """A line that does not start with a bar is a page's title or foot."""
    if text.count("|") > CELLS_PER_ROW * settings.max_rows:
        raise _too_many(file, settings)
    sheet = Sheet(file, delimiter="|")
    for line, printed in enumerate(io.StringIO(text, newline=None), 1):
        if printed.lstrip().startswith("|") and printed.strip("-=:|+ \t\n"):
            sheet.rows.append([cell.strip() for cell in printed.strip().rstrip(",;").split("|")[1:]])
            sheet.lines.append(line)
            if len(sheet.rows) > settings.max_rows + 100:
                raise _too_many(file, settings)
    return sheet


def _too_many(file: str, settings: Settings) -> Exception:
    message = f"A request may have {settings.max_rows:,} rows, of {CELLS_PER_ROW} cells on average."
    return unreadable(Place(file=file), "too_many_rows", message, 413)


def _rows(text: str, delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    spaced = delimiter != " "
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=spaced, strict=strict
    )


def _delimiter(start: str, is_header: Callable[[str], bool]) -> str:
    """The one under which some row has the most known headers. A matrix may have none, but even rows."""

    def fit(delimiter: str) -> tuple[int, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(islice(_rows(start, delimiter, strict=False), 200))
        known, width = max(((sum(map(is_header, row[:100])), len(row)) for row in rows[:60]), default=(0, 0))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return known, 0 if known else max(widths.values(), default=0), width

    return max(DELIMITERS.values(), key=fit)
