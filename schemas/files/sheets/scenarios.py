"""The table `scenarios` as the request's list of them."""

import re
from typing import Any

from schemas.columns.faults import Faults, Place, pointer, shown, suggestion
from schemas.columns.kinds import BadValueError, Kind, Text
from schemas.files.cells import LONE_POINT, json_in, read_cell
from schemas.files.sheets.assembly import Assembly, Record
from schemas.files.sheets.block import Block
from schemas.files.sheets.headings import Vocabulary
from schemas.files.sheets.source import names_a_table
from schemas.files.tables import FILTERS


def scenarios_of(
    block: Block,
    assembly: Assembly,
    vocabularies: dict[str, Vocabulary],
    decimal: str | None,
    faults: Faults,
) -> tuple[list[dict[str, Any]], dict[str, Place]]:
    """With the place of each pointer."""
    changes: dict[str, list[Record]] = {}
    chances: dict[str, Record] = {}
    places: dict[str, Place] = {}
    mark = decimal or (LONE_POINT if block.sheet.delimiter == "," else None)
    for row, record in enumerate(assembly.records):
        name = record.get("name")
        if name is None:
            faults.add("/scenarios", "required", "Each row needs its scenario's name.", assembly.place(row))
            continue
        own = changes.setdefault(str(name), [])
        where = pointer("scenarios", list(changes).index(name))
        places.setdefault(where, assembly.place(row))
        if "probability" in record:
            given, record = {"probability": record["probability"]}, dict(record)
            places.setdefault(f"{where}/probability", place := assembly.place(row, "probability"))
            if chances.setdefault(str(name), given) != given:
                message = f"The scenario {shown(name)} has another probability on an earlier row."
                faults.add(f"{where}/probability", "conflict", message, place)
            del record["probability"]
        if len(record) > 1 and None not in record.values():
            places[where + pointer("changes", len(own))] = assembly.place(row)
            cells = {strand.column: strand.cells[row] for strand in block.strands}
            try:
                own.append(_change(record, cells, vocabularies, mark))
            except BadValueError as error:
                faults.add(where, error.code, error.message, assembly.place(row, *map(str, error.below)))
    return [
        {"name": name} | chances.get(name, {}) | ({"changes": own} if own else {})
        for name, own in changes.items()
    ], places


def _change(record: Record, cells: Record, vocabularies: dict[str, Vocabulary], mark: str | None) -> Record:
    given = str(record.get("table", ""))
    if not (vocabulary := vocabularies.get(names_a_table(given) or given)):
        message = f"A change needs one of the problem's tables, not {shown(given)}."
        raise BadValueError("unknown_key", message + suggestion(given, list(vocabularies)), "table")

    def column(header: str) -> tuple[str, Kind]:
        name = (vocabulary.named(header) or vocabulary.worded(header) or [header])[0]
        return name, vocabulary.kinds.get(name, Text())

    def entry(header: str, cell: Any, below: str) -> tuple[str, Any]:
        name, kind = column(header)
        try:
            value = read_cell(cell, kind, mark, name in ("rate", "share"), is_money=True)
        except BadValueError as error:
            raise BadValueError(error.code, error.explain, below) from None
        return name, str(value) if isinstance(value, str) else value

    where = dict(entry(name, cells[name], name) for name in FILTERS if name in record)
    if (condition := str(record.get("where", ""))).startswith("{"):
        where |= json_in(condition, "site=Lyon; product=resin")
    else:
        for pair in filter(str.strip, condition.split(";")):
            header, equals, value = pair.partition("=")
            if not equals:
                raise BadValueError("wrong_type", "Write a condition as site=Lyon; product=resin.", "where")
            where.update([entry(header.strip(), value, "where")])
    change: Record = {"table": vocabulary.table.name} | ({"where": where} if where else {})
    if "column" not in record and record.keys() & {"set", "scale"}:
        raise BadValueError("required", "Name the `column` to set or to scale.", "column")
    if "set" in record:
        change["set"] = dict([entry(record["column"], cells["set"], "set")])
    if "scale" in record:
        if re.fullmatch(r"\s*[+−-].*%\s*", str(cells["scale"])):
            raise BadValueError("ambiguous_number", "Write a factor, such as 1.1 for a tenth more.", "scale")
        change["scale"] = {column(record["column"])[0]: record["scale"]}
    return change | ({"remove": record["remove"]} if record.get("remove") else {})
