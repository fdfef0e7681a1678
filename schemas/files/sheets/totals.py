"""Rows and columns that only add up the others."""

import math
import re
from collections import defaultdict
from typing import Any

from schemas.columns.faults import Remarks, pointer, shown
from schemas.files.sheets.block import Block, Strand

_WORD = r"(?:(?:grand|sub)[\s-]?)?(?:totals?|totale|totaal|sum|summe|gesamt\w*|ergebnis|suma|somme|итого|جمع)"
_TOTAL = re.compile(rf"\*+|[Σ∑]|{_WORD}:?|(?P<before>.+) {_WORD}|{_WORD}:? (?P<after>.+)", re.IGNORECASE)
# A report rounds each line, and adds up what it had before rounding.
_ROUNDING = 2e-3


def drop_totals(blocks: list[Block], in_request: set[str], remarks: Remarks) -> None:
    """A customer may be called Total. Then it has a lane, or it stands somewhere without being a sum."""
    called = {block: _called_totals(block) for block in blocks}
    sums = {block: _sums(block, own) for block, own in called.items()}
    homes: dict[str, set[Block]] = defaultdict(set)
    real = set(in_request)
    for block, own in called.items():
        for record, (_, name) in own.items():
            is_lane = block.table == "lanes" and not block.is_matrix
            if is_lane and all(s.values[record] for s in block.ids if s.column in ("origin", "destination")):
                real.add(name)
            if record not in sums[block]:
                homes[name].add(block)
    for block, own in called.items():
        dropped, said = set(), set()
        for record, (strand, name) in own.items():
            is_sum, is_id = record in sums[block], name and (name in real or homes[name] - {block})
            place, where = block.place(record, strand), pointer("problem", block.table)
            what = f"{shown(name)} is" if name else "This row has no id, and is"
            if is_sum and not is_id:
                dropped.add(record)
                report, message = remarks.warnings, f"{what} a total of the others, so it is left out."
            elif is_sum and sums[block][record]:
                report, message = remarks.doubts, f"{what} taken as an id, but it is the sum of the others."
            elif name and not is_id and not is_sum:
                report = remarks.doubts
                message = (
                    f"{what} taken as an id, since it is not the sum of the others. If a total, delete it."
                )
            else:
                continue
            if message not in said:
                said.add(message)
                report.add(where, "total_row", message, place)
        if dropped:
            block.keep([record for record in range(len(block)) if record not in dropped])


def is_called_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text))


def _called_totals(block: Block) -> dict[int, tuple[Strand, str]]:
    """By record. A last row without any id counts too."""
    found: dict[int, tuple[Strand, str]] = {}
    for strand in block.ids:
        names = {value for value in set(strand.values) if isinstance(value, str) and _TOTAL.fullmatch(value)}
        for record, value in enumerate(strand.values) if names else ():
            if value in names:
                found.setdefault(record, (strand, value))
    if len(block) > 2 and block.ids and not any(strand.values[-1] for strand in block.ids):
        found[len(block) - 1] = block.ids[0], ""
    return found


def _sums(block: Block, called: dict[int, tuple[Strand, str]]) -> dict[int, bool]:
    """Those that are the sum of the others: True, or False where they hold no number to compare."""
    found: dict[int, bool] = {}
    numeric = [strand for strand in block.strands if strand.is_numeric]
    if not called or not numeric:
        return found
    plain = [record for record in range(len(block)) if record not in called]
    groups: dict[tuple[Strand, ...], dict[tuple[Any, ...], list[float]]] = {}
    names = {strand: set(strand.values) for strand in block.ids}
    previous = -1
    for record in sorted(called):
        stated = [_number(strand.values[record]) for strand in numeric]
        key = {s: own for s in block.ids if (own := _group(s.values[record], names[s]))}
        if tuple(key) not in groups:
            groups[tuple(key)] = _sums_by(list(key), numeric, plain)
        since = _sums_by([], numeric, range(previous + 1, record))
        candidates = [*since.values(), groups[tuple(key)].get(tuple(key.values()), [])]
        pairs = [pair for own in candidates for pair in zip(stated, own, strict=False)]
        if any(one and math.isclose(one, other, rel_tol=_ROUNDING) for one, other in pairs):
            found[record] = True
        elif called[record][1] and not any(stated):
            found[record] = False
        previous = record
    return found


def _group(value: Any, names: set[Any]) -> Any:
    """The id that a total is for: "X" in "X Total", and nothing in "Total"."""
    if not isinstance(value, str) or not (match := _TOTAL.fullmatch(value)):
        return value
    return name if (name := match["before"] or match["after"]) in names else None


def _sums_by(keys: list[Strand], numeric: list[Strand], records: Any) -> dict[tuple[Any, ...], list[float]]:
    sums: dict[tuple[Any, ...], list[float]] = defaultdict(lambda: [0.0] * len(numeric))
    for record in records:
        own = sums[tuple(strand.values[record] for strand in keys)]
        for at, strand in enumerate(numeric):
            own[at] += _number(strand.values[record])
    return sums


def _number(value: Any) -> float:
    return value if type(value) in (int, float) else 0.0
