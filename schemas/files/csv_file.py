"""A CSV file's cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from schemas.columns.faults import Place
from schemas.files.sheet import CELLS_PER_ROW, Sheet, unreadable
from schemas.request.file_options import DELIMITERS, FileOptions
from schemas.settings import Settings

_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def read_csv(
    text: str, file: str, is_header: Callable[[str], bool], options: FileOptions, settings: Settings
) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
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
            if any(map(str.strip, row)):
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


def _too_many(file: str, settings: Settings) -> Exception:
    message = f"A request may have {settings.max_rows:,} rows, of {CELLS_PER_ROW} cells on average."
    return unreadable(Place(file=file), "too_many_rows", message, 413)


def _rows(text: str, delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    spaced = delimiter != " "
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=spaced, strict=strict
    )


def _delimiter(start: str, is_header: Callable[[str], bool]) -> str:
    """The one under which some row has the most known headers."""

    def fit(delimiter: str) -> tuple[int, int]:
        best = (0, 0)
        with suppress(csv.Error):
            for row in islice(_rows(start, delimiter, strict=False), 200):
                best = max(best, (sum(map(is_header, row[:1000])), len(row)))
        return best

    return max(DELIMITERS.values(), key=fit)
