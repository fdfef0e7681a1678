"""Several files as one request."""

import json
import re
from typing import Any

from schemas.columns.faults import Faults, Place, RefusedError, shown, suggestion
from schemas.files import json_body
from schemas.files.cells import LONE_POINT
from schemas.files.isolated import read_in_child
from schemas.files.places import Places
from schemas.files.settings_sheet import SettingsReader, find_setting, unknown_setting
from schemas.files.sheet import Part, Sheet, squashed, unreadable
from schemas.files.table_set import TableSet
from schemas.files.tables import BESIDE_PROBLEM, TABLE_NAMES
from schemas.files.text import decoded
from schemas.request.request import Request
from schemas.request.schema import read_file_options, read_request
from schemas.settings import Settings

_SHEET_NAMES = {squashed(name): name for name in (*TABLE_NAMES, "settings")}
_FILE_NAMES = (*_SHEET_NAMES.values(), "request", "workbook", "model")


def read_upload(parts: list[Part], settings: Settings) -> tuple[Request, bytes]:
    """The request, and its JSON. Faults and warnings name their file, sheet and cell."""
    upload = _Upload(settings)
    faults, located = upload.faults, upload.places.located
    try:
        document = upload.document(parts)
        request = read_request(document, settings)
    except RefusedError as error:
        # A cell that could not be read is passed on empty, and may be reported again for that.
        reported = {fault["pointer"] for fault in faults.listed if "cell" in fault}
        faults.extend([fault for fault in error.faults.listed if fault["pointer"] not in reported])
        total = max(faults.total, error.faults.total)
        raise RefusedError(Faults(list(map(located, faults.listed)), total), error.status) from None
    if faults.total:
        raise RefusedError(Faults(list(map(located, faults.listed)), faults.total))
    request.warnings[:] = map(located, upload.warnings.listed + request.warnings)
    return request, json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """A method of another type takes none of the base's options."""
    result = base | over
    for key in base.keys() & over.keys():
        earlier, later = base[key], over[key]
        are_objects = type(earlier) is dict and type(later) is dict
        if are_objects and (later | earlier).get("type") == (earlier | later).get("type"):
            result[key] = _merged(earlier, later)
    return result


class _Upload:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._files: dict[str, Part] = {}
        self.faults, self.warnings = Faults(), Faults()
        self._tables = TableSet(settings, self.faults, self.warnings)
        self.places = Places(self._tables.read)

    def document(self, parts: list[Part]) -> dict[str, Any]:
        tables, single_settings = self._tables, self._sort(parts)
        given = _merged(self._request_part(), single_settings)
        tables.options = read_file_options(given.get("files"), self._settings)
        extra_sheets = self._read_workbook()
        self._decode_csv_files()
        given = _merged(self._settings_sheet(), given)
        tables.options = read_file_options(given.pop("files", None), self._settings)
        self._report_extra(extra_sheets)
        if "model" in self._files:
            model = self._model(given.pop("problem", None) or {})
            given = model | given
        if tables.names:
            tables.add_to(given)
        return given

    def _sort(self, parts: list[Part]) -> dict[str, Any]:
        """Keeps the files by name, and gives the settings that came as parts of their own."""
        faults, size = Faults(), 0
        reader = SettingsReader(faults)
        for part in parts:
            content = json_body.unpacked(part.content, self._settings, size)
            size += len(content)
            name = _SHEET_NAMES.get(squashed(part.name.lower().removesuffix(".csv")), part.name.lower())
            place = Place(file=part.file)
            # `objectives` is a table, or a setting such as "cost,co2".
            if find_setting(part.name) and not (
                name in _FILE_NAMES and re.search(rb"[\r\n]", content.strip())
            ):
                reader.read(part.name, [content.decode(errors="replace")], place, LONE_POINT)
            elif name not in _FILE_NAMES:
                faults.add("", "unknown_key", unknown_setting(part.name, list(TABLE_NAMES)), place)
            elif name in self._files:
                faults.add("", "repeated_key", f"There are two parts named {shown(name)}.", place)
            elif name != "workbook" and content.startswith(b"PK\x03\x04"):
                faults.add("", "malformed_file", "A workbook goes in the part named `workbook`.", place)
            else:
                self._files[name] = part._replace(content=content)
        if faults.total:
            raise RefusedError(faults)
        self.places.others |= reader.places
        return reader.values

    def _request_part(self) -> dict[str, Any]:
        if not (part := self._files.get("request")):
            return {}
        self.places.others[""] = place = Place(file=part.file)
        document = json_body.parse(json_body.as_utf8(part.content), self._settings)
        if type(document) is not dict or type(document.get("problem") or {}) is not dict:
            raise unreadable(place, "wrong_type", "The request and its `problem` are objects.")
        return {key: value for key, value in document.items() if value is not None}

    def _read_workbook(self) -> list[Sheet]:
        """Gives the sheets that are no table."""
        part, extra = self._files.get("workbook"), []
        for sheet in read_in_child("schemas.files.workbook", part, self._settings) if part else []:
            if sheet.rows and (name := _SHEET_NAMES.get(squashed(sheet.name))):
                self._tables.add_sheet(name, sheet)
            elif sheet.rows:
                extra.append(sheet)
        return extra

    def _decode_csv_files(self) -> None:
        parts = {name: part for name, part in self._files.items() if name in _SHEET_NAMES.values()}
        texts = decoded(list(parts.values()), self._tables.options, self.warnings)
        for (name, part), text in zip(parts.items(), texts, strict=True):
            self._tables.texts[name] = part.file, text

    def _settings_sheet(self) -> dict[str, Any]:
        reader = SettingsReader(self.faults)
        if self._tables.take("settings", lambda cell: bool(find_setting(cell))):
            reader.read_sheet(self._tables.sheets.pop("settings"), self._tables.options.decimal or LONE_POINT)
        self.places.others = reader.places | self.places.others
        return reader.values

    def _report_extra(self, sheets: list[Sheet]) -> None:
        for sheet in sheets:
            what, place = f"There is no table {shown(sheet.name)}", sheet.place()
            advice = suggestion(sheet.name or "", list(_SHEET_NAMES.values()))
            if self._tables.options.extra_sheets == "ignore":
                self.warnings.add("", "ignored_sheet", f"{what}, so the sheet is ignored.{advice}", place)
            else:
                option = 'To ignore such sheets with a warning, set `files.extra_sheets` to "ignore".'
                self.faults.add("", "unknown_sheet", f"{what}.{advice} {option}", place)

    def _model(self, problem: dict[str, Any]) -> dict[str, Any]:
        part = self._files["model"]
        self.places.others["/problem"] = place = Place(file=part.file)
        if problem.keys() - {"type"} or self._tables.names - BESIDE_PROBLEM.keys():
            raise unreadable(place, "conflict", "A model file is a whole problem, and takes no tables.")
        model: dict[str, Any] = read_in_child("schemas.files.model_file", part, self._settings)
        return {key: value for key, value in model.items() if key not in self._tables.names}
