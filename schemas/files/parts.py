"""Sorts an upload's parts by what they hold, and unpacks its archives."""

import re
from dataclasses import dataclass, field

from lanewise.parts import OLE, SPARE, WORKBOOKS, ZIP, Part, part_for, stem_of, suffix_of
from schemas.columns.faults import Place, RefusedError, Remarks, shown
from schemas.files import json_body
from schemas.files.cells import LONE_POINT
from schemas.files.packages import files_in, is_archive
from schemas.files.settings_sheet import SettingsReader, find_setting, unknown_setting
from schemas.files.sheet import squashed
from schemas.files.sheets.choosing import is_whole_problem
from schemas.files.sheets.source import OUR_NAMES, names_a_table
from schemas.files.tables import TABLE_NAMES
from schemas.settings import Settings


@dataclass
class Parts:
    chosen: SettingsReader
    """The settings that came as parts of their own."""
    request: Part | None = None
    model: Part | None = None
    workbooks: list[Part] = field(default_factory=list)
    texts: list[Part] = field(default_factory=list)
    """CSV files."""
    size: int = 0


def sorted_parts(given: list[Part], settings: Settings, remarks: Remarks) -> Parts:
    parts = Parts(SettingsReader(remarks.faults))
    for part in _without_needless_spares(given):
        part = _unzipped(part, parts, settings)
        if not is_archive(part, settings):
            _sort(part, parts, remarks)
            continue
        for path, content in files_in(part, settings, parts.size - len(part.content)):
            member = _unzipped(part_for(f"{part.file}/{path}", content), parts, settings)
            if _belongs(member, settings):
                _sort(member, parts, remarks)
            else:
                message = "This is no table, workbook or `request.json`, so it is ignored."
                is_table = suffix_of(path) in (".zip", ".json", ".txt") and names_a_table(stem_of(path))
                report = remarks.doubts if is_table else remarks.warnings
                report.add("", "ignored_file", message, Place(file=member.file))
    if remarks.faults.total:
        raise RefusedError(remarks.faults)
    return parts


def _without_needless_spares(parts: list[Part]) -> list[Part]:
    """A spare workbook is read only if its name is a table that the CSV files lack."""
    given = {None, *(names_a_table(part.name) for part in parts if suffix_of(part.file) in (".csv", ".tsv"))}

    def is_needed(name: str) -> bool:
        return (table := names_a_table(name)) not in given and (
            not is_whole_problem(given) or table == name.lower()
        )

    return [
        part_for(part.file, part.content) if part.name == SPARE else part
        for part in parts
        if part.name != SPARE or is_needed(stem_of(part.file))
    ]


def _unzipped(part: Part, parts: Parts, settings: Settings) -> Part:
    content = json_body.unpacked(part.content, settings, parts.size)
    parts.size += len(content)
    return part._replace(content=content)


def _belongs(member: Part, settings: Settings) -> bool:
    if member.name == "request":
        return stem_of(member.file).lower() == "request"
    if suffix_of(member.file) == ".txt":
        return bool(re.search(rb"[\t|;]", member.content[:1000]) or names_a_table(member.name))
    return member.name != "archive" and not is_archive(member, settings)


def _sort(part: Part, parts: Parts, remarks: Remarks) -> None:
    name, content, place = part.name.lower(), part.content, Place(file=part.file)
    is_book, has_lines = content.startswith((*ZIP, OLE)), bool(re.search(rb"[\r\n]", content.strip()))
    ours = OUR_NAMES.get(squashed(name.removesuffix(".csv")))
    # `objectives` is a table, or a setting such as "cost,co2". `scenarios` may be JSON.
    is_table = is_book or (ours and has_lines and not content.lstrip().startswith(b"["))
    if name in ("request", "model"):
        if is_book:
            remarks.faults.add("", "malformed_file", "A workbook goes in the part named `workbook`.", place)
        elif getattr(parts, name):
            remarks.faults.add("", "repeated_key", f"There are two parts named {shown(name)}.", place)
        setattr(parts, name, part)
    elif find_setting(part.name) and not is_table:
        parts.chosen.read(part.name, [content.decode(errors="replace")], place, LONE_POINT)
    elif is_book:
        parts.workbooks.append(part)
    elif name in ("workbook", "archive"):
        # Some ERP systems give a text file the ending .xls.
        if has_lines and suffix_of(part.file) == ".xls" and not content.lstrip().startswith(b"<"):
            parts.texts.append(part._replace(name=stem_of(part.file)))
        else:
            message = f"This is no zip file, and no workbook: {', '.join(WORKBOOKS)}. Save it as one."
            remarks.faults.add("", "malformed_file", message, place)
    elif ours and any(text.name == ours for text in parts.texts):
        remarks.faults.add("", "repeated_key", f"There are two parts named {shown(ours)}.", place)
    elif ours or has_lines:
        parts.texts.append(part._replace(name=ours or re.sub(r"(?i)\.csv$", "", part.name)))
    else:
        remarks.faults.add("", "unknown_key", unknown_setting(part.name, list(TABLE_NAMES)), place)
