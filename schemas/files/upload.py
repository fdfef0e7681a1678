"""Several files as one request."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson

from lanewise.parts import Part, stem_of
from schemas.columns.faults import Faults, Place, RefusedError, Remarks, shown
from schemas.files import json_body
from schemas.files.cells import LONE_POINT, label
from schemas.files.csv_file import read_csv
from schemas.files.isolated import read_in_child
from schemas.files.parts import Parts, sorted_parts
from schemas.files.places import Places
from schemas.files.settings_sheet import SettingsReader, find_setting
from schemas.files.sheet import Sheet, squashed, unreadable
from schemas.files.sheets.source import OUR_NAMES, Source, entry_for, folded, name_in_book
from schemas.files.sheets.table_set import TableSet
from schemas.files.sheets.words import EVERY_COLUMN_WORD
from schemas.files.tables import BESIDE_PROBLEM, COLUMN_NAMES
from schemas.files.text import decoded
from schemas.request.file_options import IGNORE, FileOptions
from schemas.request.request import Request
from schemas.request.schema import read_file_options, read_request
from schemas.settings import Settings

_HEADERS = EVERY_COLUMN_WORD | set(map(squashed, COLUMN_NAMES))


class Upload(NamedTuple):
    request: Request
    body: bytes
    """Its JSON, as it is to be stored."""
    findings: dict[str, Any]
    """What was found in each sheet, and the mapping that is proposed."""


def read_upload(parts: list[Part], settings: Settings) -> Upload:
    """Faults and warnings name their file, sheet and cell."""
    reader = _Reader(settings)
    faults = reader.remarks.faults
    try:
        document = reader.document(parts)
        request = read_request(document, settings, reader.remarks)
        if faults.total:
            raise RefusedError(faults)
    except RefusedError as error:
        refusal = RefusedError(reader.places.all_located(_with_later(faults, error.faults)), error.status)
        refusal.findings = reader.findings()
        raise refusal from None
    request.warnings[:] = map(reader.places.located, request.warnings)
    return Upload(request, _as_json(document), reader.findings())


def _with_later(faults: Faults, later: Faults) -> Faults:
    """A cell that could not be read is passed on empty, and may be reported again for that."""
    if later is not faults:
        reported = {
            fault["pointer"] for fault in faults.listed if fault["pointer"].count("/") > 2 or "cell" in fault
        }
        faults.extend([f for f in later.listed if f.get("doubt") or f["pointer"] not in reported])
    return Faults(faults.listed, max(faults.total, later.total))


def _as_json(document: dict[str, Any]) -> bytes:
    try:
        return orjson.dumps(document)
    except TypeError:
        # It takes no whole number beyond 64 bits, which an id may be.
        return json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """A method of another type takes none of the base's options."""
    result = base | over
    for key in base.keys() & over.keys():
        earlier, later = base[key], over[key]
        are_objects = type(earlier) is dict and type(later) is dict
        if are_objects and (later | earlier).get("type") == (earlier | later).get("type"):
            result[key] = _merged(earlier, later)
    return result


class _Reader:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.remarks = Remarks()
        self._tables = TableSet(settings, self.remarks)
        self.places = Places(self._tables.assemblies)
        self._files: dict[str, Any] = {}
        self._rows = 0

    def findings(self) -> dict[str, Any]:
        return self._tables.findings.as_json(self._files)

    def document(self, given_parts: list[Part]) -> dict[str, Any]:
        parts = sorted_parts(given_parts, self._settings, self.remarks)
        self.places.others |= parts.chosen.places
        given = _merged(self._request_part(parts.request), parts.chosen.values)
        options = read_file_options(given.get("files"), self._settings)
        books = self._workbooks(parts)
        texts = dict(zip(parts.texts, decoded(parts.texts, options, self.remarks.warnings), strict=True))
        given = _merged(self._settings_sheet(books, texts, options), given)
        files = given.pop("files", None)
        options, self._files = read_file_options(files, self._settings), files or {}
        sources = list(self._sources(parts, books, texts, options))
        self._doubt_idle_mapping(sources, options)
        if parts.model:
            given = self._model(parts.model, given.pop("problem", None) or {}, sources) | given
        if sources:
            self._tables.add_to(given, sources, options)
            self.places.others |= self._tables.places
        return given

    def _request_part(self, part: Part | None) -> dict[str, Any]:
        if not part:
            return {}
        self.places.others[""] = place = Place(file=part.file)
        document = json_body.parse(json_body.as_utf8(part.content), self._settings)
        if type(document) is not dict or type(document.get("problem") or {}) is not dict:
            raise unreadable(place, "wrong_type", "The request and its `problem` are objects.")
        return {key: value for key, value in document.items() if value is not None}

    def _workbooks(self, parts: Parts) -> list[list[Sheet]]:
        read = read_in_child("schemas.files.workbooks.reader", parts.workbooks, self._settings)
        return [[self._counted(sheet) for sheet in sheets if sheet.rows] for sheets in read]

    def _csv(self, part: Part, text: str, options: FileOptions) -> Sheet:
        mapped = {folded(header) for name, own in options.columns.items() for header in (name, *own)} - {""}

        def is_header(cell: str) -> bool:
            is_setting = part.name == "settings" and find_setting(cell)
            return bool(is_setting) or squashed(cell) in _HEADERS or folded(label(cell)) in mapped

        sheet = read_csv(text, part.file, is_header, options, self._settings)
        if not sheet.rows:
            message = "The file is empty. A table without rows still has its header."
            raise unreadable(sheet.place(), "empty_file", message)
        return self._counted(sheet)

    def _counted(self, sheet: Sheet) -> Sheet:
        self._rows += len(sheet.rows)
        if self._rows > self._settings.max_rows + 1000:
            message = f"A request may have {self._settings.max_rows:,} rows."
            raise unreadable(sheet.place(), "too_many_rows", message, 413)
        return sheet

    def _settings_sheet(
        self, books: list[list[Sheet]], texts: dict[Part, str], options: FileOptions
    ) -> dict[str, Any]:
        """It is taken out first, since it may say how the others are to be read."""
        found = [self._csv(p, texts.pop(p), options) for p in list(texts) if p.name == "settings"]
        for sheets in books:
            found += [sheet for sheet in sheets if squashed(sheet.name) == "settings"]
            sheets[:] = [sheet for sheet in sheets if squashed(sheet.name) != "settings"]
        reader = SettingsReader(self.remarks.faults)
        for sheet in found:
            reader.read_sheet(sheet, options.decimal or LONE_POINT)
        self.places.others = reader.places | self.places.others
        return reader.values

    def _sources(
        self, parts: Parts, books: list[list[Sheet]], texts: dict[Part, str], options: FileOptions
    ) -> Iterator[Source]:
        sources = []
        for part, sheets in zip(parts.workbooks, books, strict=True):
            book: str | None = part.name
            if part.name.lower() in ("workbook", "archive"):
                book = stem_of(part.file) if len(books) + len(texts) > 1 or parts.request else None
            sources += [
                Source(name_in_book(sheet, book, len(sheets) == 1, options), sheet) for sheet in sheets
            ]
        for part, text in texts.items():
            if entry_for(part.name, options.tables) != IGNORE:
                sources.append(Source(part.name, self._csv(part, text, options)))
        for source in sources:
            source.name_table(options)
            yield source

    def _doubt_idle_mapping(self, sources: list[Source], options: FileOptions) -> None:
        """An export may have changed since its mapping was written."""
        names = [source.name for source in sources]
        for key, table in options.tables.items():
            if table != IGNORE and not any(entry_for(name, {key: table}) for name in names):
                message = (
                    f"`files.tables` takes {shown(key)} as `{table}`, but no sheet or file has that name."
                )
                self.remarks.doubts.add("/files/tables", "unused_mapping", message)

    def _model(self, part: Part, problem: dict[str, Any], sources: list[Source]) -> dict[str, Any]:
        self.places.others["/problem"] = place = Place(file=part.file)
        tables = {source.table for source in sources if source.how != "worded"} & set(OUR_NAMES.values())
        if problem.keys() - {"type"} or tables - BESIDE_PROBLEM.keys():
            raise unreadable(place, "conflict", "A model file is a whole problem, and takes no tables.")
        ((model, remarks),) = read_in_child("schemas.files.models.reader", [part], self._settings)
        self.remarks.doubts.include(remarks.doubts)
        self.remarks.warnings.include(remarks.warnings)
        filled = {source.table for source in sources if len(source.sheet.rows) > 1}
        return {key: value for key, value in model.items() if key not in filled}
