"""Cells that can be read, but that probably do not mean what they say. A function for each kind."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise, repeat
from operator import contains
from typing import Any

import numpy as np

from lanewise.words import amount
from schemas.columns.faults import Place, Remarks, pointer, shown
from schemas.files.sheet import column_letters
from schemas.files.sheets.assembly import Assembly, Record
from schemas.files.sheets.block import Block, Strand

Doubt = tuple[Place, str]
_ADDING_UP = ("demands", "supplies", "outlets", "processes")
_UNSCALED = ("latitude", "longitude", "consumes", "produces", "elasticity", "share", "rate", "scale")
_FAR_ABOVE, _FAR_BELOW = 100, 300


def _blank_under_label(block: Block) -> Iterator[Doubt]:
    """A pivot table writes a label once for its block, where an empty cell means "every"."""
    leftmost = min(strand.heading.at for strand in block.strands)
    for strand in block.ids:
        values = strand.values
        if strand.column not in ("period", "product", "mode") or not values or not values[0] or all(values):
            continue
        filled = list({row: value for row, value in zip(strand.rows, values, strict=True) if value}.values())
        starts = [at for at in range(1, len(values)) if values[at] is None and values[at - 1]]
        is_once = all(one != other for one, other in pairwise(filled))
        if starts and is_once and (len(starts) > 1 or strand.heading.at == leftmost):
            meaning = "no mode" if strand.column == "mode" else f"every {strand.column}"
            message = (
                f"The {strand.column} seems to be written once for each block, but an empty cell means "
                f"{meaning}. If this one is {shown(values[starts[0] - 1])}, fill the column down."
            )
            yield block.place(starts[0], strand), message


def _repeated_block(block: Block) -> Iterator[Doubt]:
    if block.table not in _ADDING_UP or not block.ids or len(block) < 2:
        return
    keys = list(zip(*(strand.values for strand in block.ids), strict=True))
    if len(set(keys)) == len(keys):
        return
    advice = "Both count in full. If one is a copy or another version, delete it."
    rows, lines, headers = block.strands[0].rows, block.sheet.lines, set(block.header_rows)
    after_header = [at for at in range(1, len(rows)) if rows[at] - 1 in headers and rows[at] != rows[at - 1]]
    after_gap = [at for at in range(1, len(rows)) if lines[rows[at]] - lines[rows[at - 1]] > 1]
    seen, done = set(), 0
    for start, end in pairwise([*(after_header or after_gap), len(keys)]):
        seen.update(keys[done:start])
        own, done = set(keys[start:end]), start
        if 2 * len(own & seen) >= len(own) if after_header else len(own) > 1 and own <= seen:
            cause = "The header comes again" if after_header else "A second block starts here"
            yield block.place(start), f"{cause}, over ids that stand above it too. {advice}"
            return
    cells = list(zip(*(strand.cells for strand in block.strands), strict=True))
    first: dict[Any, int] = {}
    for at, record in enumerate(cells):
        earlier = first.setdefault(record, at)
        length = max(2, min(3, at)) if earlier == 0 else 3
        run = cells[at : at + length]
        if at - earlier >= length == len(set(run)) and cells[earlier : earlier + length] == run:
            yield (
                block.place(at),
                f"From here on, the rows repeat those from row {lines[rows[earlier]]}. {advice}",
            )
            return


def _out_of_scale(block: Block) -> Iterator[Doubt]:
    """A few numbers beyond a gap that is wider than all the others span."""
    for strand in (s for s in block.strands if s.is_numeric and s.column not in _UNSCALED):
        numbers = _sizes(strand)
        ranked = np.sort(numbers[numbers > 0])
        if len(ranked) < 4:
            continue
        few, steps = max(1, len(ranked) // 20), ranked[1:] / ranked[:-1]
        spread = ranked[-few - 1] / ranked[few]
        for at in (len(steps) - 1 - int(steps[::-1][:few].argmax()), int(steps[:few].argmax())):
            is_high = at >= len(steps) - few
            odd, usual = (ranked[at + 1], ranked[at]) if is_high else (ranked[at], ranked[at + 1])
            is_far = steps[at] >= max(_FAR_ABOVE if is_high else _FAR_BELOW, spread)
            if is_far and not (is_high and _stands_for_no_limit(strand.column, odd)):
                message = (
                    f"{amount(odd)} is far out of scale with its column, where the next is {amount(usual)}. "
                    "It may be in another unit, or have its decimal mark in the wrong place."
                )
                yield block.place(int((numbers == odd).argmax()), strand), message


def _sizes(strand: Strand) -> Any:
    if strand.types == {float}:
        return np.abs(np.nan_to_num(np.array(strand.cells), posinf=0, neginf=0))
    plain = (value[0] if type(value) is list else value for value in strand.values)
    sizes = np.array([abs(value) if type(value) in (int, float) else 0 for value in plain], float)
    return np.where((sizes > 1e-30) & (sizes < 1e30), sizes, 0)


def _stands_for_no_limit(column: str, number: float) -> bool:
    digits = f"{number:.0f}"
    return column in ("max_quantity", "capacity") and (digits.rstrip("0") == "1" or set(digits) == {"9"})


def _zero_among_prices(block: Block) -> Iterator[Doubt]:
    prices = block.strands[-1]
    is_freight = block.table == "lanes" and prices.column == "unit_cost" and not block.only_adds
    if block.is_matrix and is_freight and 0 in prices.values and any(prices.values):
        message = "A 0 in this matrix is a lane that costs nothing. For no lane, leave the cell empty."
        yield block.place(prices.values.index(0), prices), message


def _hidden_rows(block: Block) -> Iterator[Doubt]:
    lines = block.sheet.lines
    if hidden := set(block.sheet.hidden_lines):
        records = [at for at, row in enumerate(block.strands[0].rows) if lines[row] in hidden]
        for record in records[:1]:
            count = len({block.strands[0].rows[at] for at in records})
            message = f"Hidden rows count like any other, and this sheet has {count:,}. Delete or show them."
            yield block.place(record), message


def _formula_with_zero(block: Block) -> Iterator[Doubt]:
    read = {at for strand in block.strands for at in strand.columns or [strand.heading.at]}
    for line, column in [zero for zero in block.sheet.doubtful_zeros if zero[1] in read][:1]:
        message = (
            "This formula stores 0, and the workbook asks to be calculated anew. "
            "Open it in a spreadsheet program, let it recalculate, and save it."
        )
        yield {**block.sheet.place(), "cell": f"{column_letters(column)}{line}"}, message


_OF_BLOCKS: dict[str, Callable[[Block], Iterator[Doubt]]] = {
    "label_not_filled_down": _blank_under_label,
    "repeated_block": _repeated_block,
    "out_of_scale": _out_of_scale,
    "zero_among_prices": _zero_among_prices,
}
_OF_SHEETS = {"hidden_rows": _hidden_rows, "formula_not_calculated": _formula_with_zero}


def doubt_block(block: Block, root: str, is_network: bool, remarks: Remarks) -> None:
    """A linear problem's numbers and rows follow no pattern."""
    for code, find in (_OF_SHEETS | (_OF_BLOCKS if is_network else {})).items():
        for place, message in find(block):
            remarks.doubts.add(root, code, message, place)


def doubt_blanks(assembly: Assembly, remarks: Remarks) -> None:
    """An empty charge is zero, and an empty limit is none."""
    for column in assembly.columns:
        for peers in _peers(assembly, column):
            blank = [row for row, record in peers if column not in record]
            is_limit = column == "max_quantity"
            if not 0 < len(blank) <= (len(peers) // 5 if is_limit else len(peers) - 1):
                continue
            effect, filler = ("sets no limit", "a large number") if is_limit else ("counts as 0", "0")
            message = (
                f"`{column}` is empty in {len(blank):,} of {len(peers):,} like rows, and so {effect} there. "
                f"Fill it in, with {filler} if that is meant, or delete the rows."
            )
            where, place = assembly.root + pointer(blank[0], column), assembly.place(blank[0], column)
            remarks.doubts.add(where, "blank_among_values", message, place)


def _peers(assembly: Assembly, column: str) -> list[list[tuple[int, Record]]]:
    """The rows of which all should have the column, if one does."""
    table, records = assembly.table, assembly.records
    is_charge = column.startswith("fixed_" if table in ("sites", "site_options") else "unit_")
    if not (is_charge or (table, column) in (("supplies", "max_quantity"), ("outlets", "price"))):
        return []
    if all(map(contains, records, repeat(column))):
        return []
    if table == "sites":
        kinds = defaultdict(list)
        for row, record in enumerate(records):
            if kind := record.get("group") or (record.get("status") == "candidate"):
                kinds[kind].append((row, record))
        return list(kinds.values())
    # A lane may be priced by the trip, and an outlet may pay or charge.
    instead = {column.replace("unit_", "fixed_"), *(("price", "unit_cost") if table == "outlets" else ())} - {
        column
    }
    return [[(row, own) for row, own in enumerate(records) if column in own or instead.isdisjoint(own)]]
