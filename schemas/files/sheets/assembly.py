"""One table from the blocks of one or more sheets, and the cell that each of its values came from."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from lanewise.words import whereabouts
from schemas.columns.faults import MOST_LISTED, Place, Remarks, pointer, shown
from schemas.columns.kinds import BadValueError
from schemas.files.cells import label
from schemas.files.sheets.block import Block, added
from schemas.files.sheets.words import MAIN_COLUMNS

Record = dict[str, Any]


class Assembly:
    """A block either brings rows of its own, or fills columns of the rows that have its ids."""

    def __init__(self, root: str, blocks: list[Block], remarks: Remarks) -> None:
        self.root = root
        """The table's pointer in the request."""
        self.records: list[Record] = []
        self.table = blocks[0].table
        self._remarks = remarks
        self._parts: list[tuple[Block, range | dict[int, int]]] = []
        for block in sorted(blocks, key=_precedence):
            values = block.values()
            row_of = self._stack(block, values) if self._brings_rows(block) else self._join(block, values)
            self._report_errors(block, values, row_of)

    def _brings_rows(self, block: Block) -> bool:
        if self.table == "sites":
            return not self._parts and block.source.table == "sites"
        main = MAIN_COLUMNS.get(self.table)
        if not self._parts or main is None:
            return True
        return not block.only_adds and main in block.columns & self._parts[0][0].columns

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(strand.column for block, _ in self._parts for strand in block.strands))

    def place(self, row: int | None, column: str | None = None) -> Place:
        homes = [(block, rows) for block, rows in self._parts if row in rows]
        if row is None or not homes:
            return self._parts[0][0].sheet.place()
        block, rows = next((home for home in homes if column in home[0].columns), homes[0])
        return block.place(row - rows.start if isinstance(rows, range) else rows[row], block.strand(column))

    def in_words(self, row: int) -> str | None:
        if "cell" not in (place := self.place(row)):
            return None
        if len(self._parts) > 1:
            return whereabouts(place)
        return f"cell {place['cell']}" if self._parts[0][0].is_matrix else f"row {_line(place)}"

    def _stack(self, block: Block, values: dict[str, list[Any]]) -> range:
        rows = range(len(self.records), len(self.records) + len(block))
        if self.records and self.table != "lanes" and block.ids:
            self._doubt_overlap(block)
        self.records += _records(block, values)
        self._parts.append((block, rows))
        return rows

    def _doubt_overlap(self, block: Block) -> None:
        known = {_key(record, block) for record in self.records}
        for at, key in enumerate(zip(*(map(_id, strand.values) for strand in block.ids), strict=True)):
            if key in known:
                message = f"Another sheet has `{self.table}` for the same ids, and both count in full."
                self._remarks.doubts.add(self.root, "repeated_block", message, block.place(at))
                return

    def _join(self, block: Block, values: dict[str, list[Any]]) -> dict[int, int]:
        ids, by_key = [strand.column for strand in block.ids if strand.column != "group"], defaultdict(list)
        for row, record in enumerate(self.records):
            by_key[tuple(_id(record.get(column)) for column in ids)].append(row)
        adding = {strand.column for strand in block.strands if strand.heading.adds}
        record_of: dict[int, int] = {}
        row_of, strays = {}, []
        self._parts.append((block, record_of))
        for at, record in enumerate(_records(block, values)):
            key = tuple(_id(record.get(column)) for column in ids)
            if not by_key[key] and (block.is_matrix or block.only_adds) and self.table != "sites":
                strays.append(at)
                continue
            # A row twice in one sheet stays twice, for the table's own checks to judge.
            is_again = bool(by_key[key]) and by_key[key][0] in record_of and block.source.table == self.table
            if not by_key[key] or is_again:
                by_key[key] = [len(self.records)]
                self.records.append({column: record[column] for column in ids if column in record})
            for row in by_key[key]:
                row_of[at], record_of[row] = row, at
                for column in record.keys() - ids:
                    self._fill(
                        row, column, record[column], column in adding, block.place(at, block.strand(column))
                    )
        if strays:
            message = (
                f"{len(strays):,} of these numbers are for rows that `{self.table}` does not have, "
                "so they are not used."
            )
            report = self._remarks.warnings if row_of else self._remarks.doubts
            report.add(self.root, "unmatched_rows", message, block.place(strays[0]))
        return row_of

    def _fill(self, row: int, column: str, value: Any, adds: bool, place: Place) -> None:
        record = self.records[row]
        if adds or record.get(column) is None:
            record[column] = added(record.get(column), value)
        elif value is not None and record[column] != value:
            message = (
                f"`{column}` is {shown(value)} here, and {shown(record[column])} in {self.in_words(row)}."
            )
            self._remarks.faults.add(self.root + pointer(row, column), "conflict", message, place)

    def _report_errors(self, block: Block, values: dict[str, list[Any]], row_of: Any) -> None:
        faults, seen = self._remarks.faults, set()
        for record, strand, error in block.errors(values):
            row = row_of[record] if isinstance(row_of, range) else row_of.get(record)
            if row is None:
                continue
            # It is passed on empty, so that the other cells can still be checked.
            self.records[row][strand.column] = None
            if len(faults.listed) >= MOST_LISTED:
                faults.total += 1
            elif (cell := (place := block.place(record, strand)).get("cell")) not in seen:
                seen.add(cell)
                faults.add(self.root + pointer(row, strand.column), error.code, error.message, place)


def _precedence(block: Block) -> tuple[bool, ...]:
    """The first block says which rows there are."""
    source, main = block.source, MAIN_COLUMNS.get(block.table)
    is_aside = source.table != block.table or source.values not in (None, main)
    return block.only_adds, is_aside, source.how != "named", block.is_matrix, main not in block.columns


def _records(block: Block, values: dict[str, list[Any]]) -> Iterator[Record]:
    rows = zip(*values.values(), strict=True)
    records: Iterator[Record] = map(dict, map(zip, repeat(list(values)), rows))
    if all(strand.is_full and not strand.heading.corner for strand in block.strands):
        return records
    return (
        {name: None if type(v) is BadValueError else v for name, v in record.items() if v is not None}
        for record in records
    )


def _key(record: Record, block: Block) -> tuple[str, ...]:
    return tuple(_id(record.get(strand.column)) for strand in block.ids)


def _id(value: Any) -> str:
    """One sheet may hold as a number what another holds with leading zeros."""
    text = label(str(value)) if isinstance(value, str) else ""
    return text.lstrip("0") or text if text.isdecimal() else text


def _line(place: Place) -> str:
    return place["cell"].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
