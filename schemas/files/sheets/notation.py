"""What the cells of several sheets must agree on: the decimal mark, the currency and the units."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from lanewise.words import amount
from schemas.columns.faults import Place, Remarks, pointer, shown
from schemas.columns.kinds import Choice
from schemas.files import numbers
from schemas.files.cells import CHOICE_WORDS, LONE_POINT, numbers_in
from schemas.files.sheets.block import Block, Strand

_OF_GOODS = ("quantity", "min_quantity", "max_quantity", "capacity", "initial")
_NEVER_THOUSANDS = ("latitude", "longitude", "share", "rate", "elasticity", "weight", "slack", "scale")


def read_cells(blocks: list[Block], decimal: str | None, remarks: Remarks) -> None:
    """A column's decimal mark is as it shows it, or else as its sheet or like sheets do."""
    by_block = {block: sum((s.marks for s in block.strands), Counter[str]()) for block in blocks}
    for block in blocks:
        alike = [marks for other, marks in by_block.items() if other.sheet.delimiter == block.sheet.delimiter]
        around = by_block[block] or sum(alike, Counter())
        usual = next(iter(around)) if len(around) == 1 else None
        # Where commas part the cells, a lone point is a decimal point. A comma within a cell stays in doubt.
        if not around and block.sheet.delimiter == ",":
            usual = LONE_POINT
        for strand in block.strands:
            own = sum((s.marks for s in block.strands if s.column == strand.column), Counter[str]())
            strand.read(decimal or (own.most_common(1)[0][0] if own else usual), block.table == "scenarios")
            if strand.is_numeric and usual and not (decimal or own):
                _doubt_thousands(block, strand, usual == LONE_POINT, remarks)
            if isinstance(strand.kind, Choice):
                _tell_choices(block, strand, remarks)


def _doubt_thousands(block: Block, strand: Strand, is_unshown: bool, remarks: Remarks) -> None:
    """Where another column shows the mark, 1.200 is in doubt only beside far larger whole numbers."""
    if strand.column.endswith(_NEVER_THOUSANDS) or not strand.texts:
        return
    largest = max((abs(value) for value in strand.values if type(value) in (int, float)), default=0)
    for text in strand.texts:
        for number, _ in numbers_in(text):
            values = sorted(set(numbers.readings(number).values()), key=abs)
            if len(values) > 1 and (
                (is_unshown and "." in number) or 20 * abs(values[0]) < largest < abs(values[1]) * 20
            ):
                record = strand.cells.index(text)
                read = strand.values[record]
                if values[0] not in (read if type(read) is list else [read]):
                    continue
                message = (
                    f"{shown(number)} is read as {amount(values[0])}, but may be {amount(values[1])}. "
                    'Set `files.decimal` to "." or ",".'
                )
                where = pointer("problem", block.table)
                remarks.doubts.add(where, "thousands_or_decimal", message, block.place(record, strand))
                return


def _tell_choices(block: Block, strand: Strand, remarks: Remarks) -> None:
    for text in (text for text in strand.texts if text.strip().casefold() in CHOICE_WORDS):
        record = strand.cells.index(text)
        if (value := strand.values[record]) != text.strip():
            message = f"{shown(text.strip())} is taken as `{value}`."
            remarks.warnings.add("", "word_taken", message, block.place(record, strand))


def check_units(blocks: list[Block], remarks: Remarks) -> None:
    """Nothing is converted, so all must be in one currency, and goods in one unit."""
    seen: dict[str, dict[str, tuple[str, Place]]] = defaultdict(dict)
    for block in blocks:
        for strand in (strand for strand in block.strands if strand.is_numeric and len(block)):
            for dimension, name, shown_as, place in _units(block, strand):
                seen[dimension].setdefault(name, (shown_as, place))
    for dimension, units in seen.items():
        if len(units) > 1:
            # The plain one, where there is one, is what the other is held against.
            (one, _), (other, place) = [units[name] for name in sorted(units, key=bool)][:2]
            message = (
                f"{other} and {one} differ in their {dimension.partition(' of ')[0]}, and nothing is "
                "converted. Give both in the same."
            )
            remarks.doubts.add("/problem", "mixed_units", message, place)


def _units(block: Block, strand: Strand) -> Iterator[tuple[str, str, str, Place]]:
    """What is measured, the unit's name, how the sheet says it, and where."""
    header, unit = shown(strand.heading.text), strand.heading.unit
    is_top = block.header_rows and not block.is_matrix
    place = block.sheet.place(block.header_rows[0], strand.heading.at) if is_top else block.place(0, strand)
    above, below = (unit.above, unit.below) if unit else ({}, {})
    per, _, metric = strand.column.partition("_")
    is_charge = strand.column in block.vocabulary.charges
    if strand.column in _OF_GOODS:
        named = {"unit of goods": above.get("measure"), "span of time": below.get("time")}
        yield "scale of goods", above.get("scale", ""), header, place
    elif strand.is_money or is_charge:
        named = {
            "currency": above.get("currency"),
            f"unit of {metric}": above.get("measure", above.get("time")),
        }
        named["unit of goods"] = below.get("measure") if per != "fixed" else None
        yield f"scale of {'cost' if strand.is_money else metric}", above.get("scale", ""), header, place
    else:
        return
    yield from ((dimension, name, header, place) for dimension, name in named.items() if name)
    signs: dict[str, str] = {}
    for text in strand.texts if strand.is_money else ():
        for _, currency in numbers_in(text):
            if currency and signs.setdefault(currency, text) is text:
                yield "currency", currency, shown(text), block.place(strand.cells.index(text), strand)
