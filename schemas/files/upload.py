"""Several files as one request."""

import json
import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from schemas import json_body, linear
from schemas.faults import Fault, Faults, Place, RefusedError, pointer, shown, suggestion
from schemas.files.cells import LONE_POINT
from schemas.files.csv_file import read_csv
from schemas.files.isolated import read_in_child
from schemas.files.options import FileOptions
from schemas.files.respelling import respell
from schemas.files.settings_sheet import SettingsReader, find_setting, unknown_setting
from schemas.files.sheet import Part, Sheet, squashed, unreadable
from schemas.files.table_sheet import Headers, TableSheet
from schemas.files.tables import BESIDE_PROBLEM, PERIODS, TABLE_NAMES
from schemas.files.text import decoded
from schemas.network import tables as network
from schemas.request import Request
from schemas.request_schema import read_file_options, read_request
from schemas.settings import Settings

_TABLE_NAMED = {squashed(name): name for name in (*TABLE_NAMES, "settings")}
_ROW_POINTER = re.compile(r"(/problem/\w+|/objectives|/limits)(?:/(\d+)(?:/([^/]+))?)?")


def read_upload(parts: list[Part], settings: Settings) -> tuple[Request, bytes]:
    """The request, and its JSON. Faults and warnings name their file, sheet and cell."""
    upload = _Upload(settings)
    document = upload.document(parts)
    faults = upload.faults
    try:
        request = read_request(document, settings)
    except RefusedError as error:
        reported = {fault["pointer"] for fault in faults.listed}
        faults.extend([fault for fault in error.faults.listed if fault["pointer"] not in reported])
        faults.total += error.faults.total - len(error.faults.listed)
        faults.listed = list(map(upload.located, faults.listed))
        raise RefusedError(faults, error.status) from None
    if faults.total:
        raise RefusedError(Faults(list(map(upload.located, faults.listed)), faults.total))
    request.warnings[:] = map(upload.located, upload.warnings.listed + request.warnings)
    return request, json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()


def merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """A method of another type takes none of the base's options."""
    result = base | over
    for key in base.keys() & over.keys():
        earlier, later = base[key], over[key]
        if (
            type(earlier) is dict
            and type(later) is dict
            and (later | earlier).get("type") == (earlier | later).get("type")
        ):
            result[key] = merged(earlier, later)
    return result


class _Upload:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.faults, self.warnings = Faults(), Faults()
        self._files: dict[str, Part] = {}
        self._sheets: dict[str, Sheet] = {}
        self._tables: dict[str, TableSheet] = {}
        self._places: dict[str, Place] = {}

    def document(self, parts: list[Part]) -> dict[str, Any]:
        fields = self._sort(parts)
        given = merged(self._request_part(), fields)
        extra_sheets = self._read_workbook()
        options = self._options(given)
        tables = {name: part for name, part in self._files.items() if name in _TABLE_NAMED.values()}
        texts = dict(zip(tables, decoded(list(tables.values()), options, self.warnings), strict=True))
        if "settings" in texts:
            self._add_csv("settings", texts.pop("settings"), lambda cell: bool(find_setting(cell)), options)
        if sheet := self._sheets.pop("settings", None):
            reader = SettingsReader(self.faults)
            reader.read_sheet(sheet, options.decimal or LONE_POINT)
            given, self._places = merged(reader.values, given), reader.places | self._places
        options = self._options(given)
        given.pop("files", None)
        self._report_extra(extra_sheets, options)
        if model := self._files.get("model"):
            if given.get("problem") or (texts.keys() | self._sheets.keys()) - BESIDE_PROBLEM.keys():
                raise unreadable(
                    Place(file=model.file),
                    "conflict",
                    "A model file is a whole problem, and takes no tables.",
                )
            given = read_in_child("schemas.files.model_file", model, self._settings) | given
            self._places["/problem"] = Place(file=model.file)
            given.pop("objectives" if "objectives" in texts.keys() | self._sheets.keys() else "", None)
        if texts or self._sheets:
            self._add_tables(given, texts, options)
        return given

    def _sort(self, parts: list[Part]) -> dict[str, Any]:
        """Keeps the files by name, and gives the settings that came as parts of their own."""
        reader, size = SettingsReader(self.faults), 0
        for part in parts:
            part = part._replace(content=json_body.unpacked(part.content, self._settings, size))
            size += len(part.content)
            name = _TABLE_NAMED.get(squashed(part.name.lower().removesuffix(".csv")), part.name.lower())
            place, is_one_line = (
                Place(file=part.file),
                not re.search(rb"[\r\n]", part.content.strip()[:10_000]),
            )
            is_file = name in (*_TABLE_NAMED.values(), "request", "workbook", "model")
            if find_setting(part.name) and (is_one_line or not is_file):
                reader.read(part.name, [part.content.decode(errors="replace")], place, ".")
            elif not is_file:
                self.faults.add("", "unknown_key", unknown_setting(part.name, list(TABLE_NAMES)), place)
            elif name in self._files:
                self.faults.add("", "repeated_key", f"There are two parts named {shown(name)}.", place)
            elif name != "workbook" and part.content.startswith(b"PK\x03\x04"):
                self.faults.add("", "malformed_file", "A workbook goes in the part named `workbook`.", place)
            else:
                self._files[name] = part
        if self.faults.total:
            raise RefusedError(self.faults)
        self._places = reader.places
        return reader.values

    def _request_part(self) -> dict[str, Any]:
        if not (part := self._files.get("request")):
            return {}
        self._places[""] = Place(file=part.file)
        try:
            document = json_body.parse(json_body.as_utf8(part.content), self._settings)
        except RefusedError as error:
            error.faults.listed = list(map(self.located, error.faults.listed))
            raise
        if type(document) is not dict or type(document.get("problem") or {}) is not dict:
            raise unreadable(
                Place(file=part.file), "wrong_type", "The request and its `problem` are objects."
            )
        return {key: value for key, value in document.items() if value is not None}

    def _options(self, given: dict[str, Any]) -> FileOptions:
        try:
            return read_file_options(given.get("files"), self._settings)
        except RefusedError as error:
            error.faults.listed = list(map(self.located, error.faults.listed))
            raise

    def _read_workbook(self) -> list[Sheet]:
        """Gives the sheets that are no table."""
        part = self._files.get("workbook")
        sheets = read_in_child("schemas.files.workbook", part, self._settings) if part else []
        for sheet in sheets:
            if sheet.rows and (name := _TABLE_NAMED.get(squashed(sheet.name))):
                self._add_sheet(name, sheet)
        return [sheet for sheet in sheets if sheet.rows and squashed(sheet.name) not in _TABLE_NAMED]

    def _report_extra(self, sheets: list[Sheet], options: FileOptions) -> None:
        for sheet in sheets:
            what = f"There is no table {shown(sheet.name)}"
            advice = suggestion(sheet.name or "", list(_TABLE_NAMED.values()))
            if options.extra_sheets == "ignore":
                self.warnings.add(
                    "", "ignored_sheet", f"{what}, so the sheet is ignored.{advice}", sheet.place()
                )
            else:
                option = 'To ignore such sheets with a warning, set `files.extra_sheets` to "ignore".'
                self.faults.add("", "unknown_sheet", f"{what}.{advice} {option}", sheet.place())

    def _add_sheet(self, name: str, sheet: Sheet) -> None:
        # The template has a header for every table, and a table without rows gives way to one with some.
        earlier = self._sheets.get(name)
        if earlier and len(earlier.rows) > 1:
            raise unreadable(
                sheet.place(), "conflict", f"`{name}` is given twice, here and in {earlier.file}."
            )
        self._sheets[name] = sheet
        if sum(len(sheet.rows) for sheet in self._sheets.values()) > self._settings.max_rows + 1000:
            message = f"A request may have {self._settings.max_rows:,} rows."
            raise unreadable(sheet.place(), "too_many_rows", message, 413)

    def _add_csv(self, name: str, text: str, is_header: Callable[[str], bool], options: FileOptions) -> None:
        sheet = read_csv(text, self._files[name].file, is_header, options, self._settings)
        if not sheet.rows:
            raise unreadable(
                sheet.place(), "empty_file", "The file is empty. A table without rows still has its header."
            )
        self._add_sheet(name, sheet)

    def _add_tables(self, given: dict[str, Any], texts: dict[str, str], options: FileOptions) -> None:
        problem = given["problem"] = dict(given.get("problem") or {})
        names = texts.keys() | self._sheets.keys()
        is_linear = problem.get("type") == "linear" or "variables" in names | problem.keys()
        declared = list(linear.TABLES if is_linear else (PERIODS, *network.TABLES))
        problem.setdefault("type", "linear" if is_linear else "network")
        metrics = list(network.STANDING_METRICS)
        for table in [*declared, *BESIDE_PROBLEM.values()]:
            if table.name in names:
                headers = Headers(table, metrics[: self._settings.max_metrics])
                if table.name in texts:
                    self._add_csv(table.name, texts[table.name], headers.knows, options)
                root = pointer(table.name) if table.name in BESIDE_PROBLEM else pointer("problem", table.name)
                self._tables[root] = TableSheet(self._sheets[table.name], headers, root)
            if table.name == "metrics":
                own = self._tables.get("/problem/metrics")
                rows = own.records({}, Faults()) if own and not is_linear else problem.get("metrics")
                metrics += (
                    [str(row.get("id")).strip() for row in rows if type(row) is dict]
                    if type(rows) is list
                    else []
                )
        for name in sorted(names - {table.name for table in declared} - BESIDE_PROBLEM.keys()):
            place = self._sheets[name].place() if name in self._sheets else Place(file=self._files[name].file)
            self.faults.add(
                "/problem", "conflict", f"A {problem['type']} problem has no table `{name}`.", place
            )
        for root, sheet in self._tables.items():
            sheet.check_extra_columns(options, self.faults, self.warnings)
            records: list[Any] = sheet.records(self._marks(sheet, options), self.faults)
            name = root.rpartition("/")[2]
            if name in BESIDE_PROBLEM:
                plain = [{k: str(v) if isinstance(v, str) else v for k, v in row.items()} for row in records]
                given.update({name: plain} if records and name not in given else {})
            elif records and problem.get(name):
                self.faults.add(root, "conflict", f"`{name}` is given in the request too.", sheet.place(None))
            elif records:
                problem[name] = [record.get("id") for record in records] if name == "periods" else records
        respell(
            problem,
            [table for table in declared if table is not PERIODS],
            options,
            self.faults,
            self.warnings,
        )

    def _marks(self, table: TableSheet, options: FileOptions) -> dict[str, str | None]:
        """Each column's decimal mark: as it shows it, or else as its sheet or like sheets do."""

        def shown_by(sheets: list[TableSheet]) -> Counter[str]:
            return sum((marks for sheet in sheets for marks in sheet.marks.values()), Counter())

        delimiter = table.sheet.delimiter
        alike = [other for other in self._tables.values() if other.sheet.delimiter == delimiter]
        around = shown_by([table]) or shown_by(alike)
        usual = next(iter(around)) if len(around) == 1 else None
        # Where commas part the cells, a lone point is a decimal point. A comma within a cell stays in doubt.
        if not around and delimiter == ",":
            usual = LONE_POINT
        return {
            name: options.decimal or (own.most_common(1)[0][0] if own else usual)
            for name, own in table.marks.items()
        }

    def located(self, fault: Fault) -> Fault:
        def in_words(match: re.Match[str]) -> str:
            table = self._tables.get(match[1])
            return f"row {table.line(int(match[2]))}" if table and match[2] and not match[3] else match[0]

        where = fault["pointer"]
        if "file" in fault:
            return fault
        if (match := _ROW_POINTER.match(where)) and (table := self._tables.get(match[1])):
            column = match[3] and match[3].replace("~1", "/").replace("~0", "~")
            message = _ROW_POINTER.sub(in_words, fault["message"])
            place = table.place(int(match[2]) if match[2] else None, column)
            return {**fault, "message": message[:1].upper() + message[1:], **place}
        nearest = max(
            (known for known in self._places if f"{where}/".startswith(f"{known}/")), key=len, default=None
        )
        return fault if nearest is None else {**fault, **self._places[nearest]}
