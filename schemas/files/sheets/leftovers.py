"""The sheets and columns that were not understood. No advice here may lead to a plan without its costs."""

from dataclasses import dataclass

from schemas.columns.faults import Remarks, in_words, nearest, pointer, shown, suggestion
from schemas.files.cells import is_number, label
from schemas.files.sheet import is_blank, squashed
from schemas.files.sheets import words
from schemas.files.sheets.headings import By, Heading
from schemas.files.sheets.known_ids import KnownIds
from schemas.files.sheets.layout import Layout
from schemas.files.sheets.source import OUR_NAMES, Source
from schemas.request.file_options import FileOptions

_WEIGHTY = ("cost", "price", "freight", "capacity", "demand", "supply")


@dataclass
class Leftover:
    layout: Layout
    heading: Heading
    row: int
    """The header's, or that of the first cell where there is no header."""
    has_numbers: bool = False
    may_matter: bool = False
    """It looks like something that the table lacks."""

    @property
    def is_harmless(self) -> bool:
        return not (self.has_numbers or self.may_matter)


def leftovers_of(layout: Layout, taken: set[int], known: KnownIds) -> list[Leftover]:
    """The columns that hold something, and that nothing reads."""
    by_place = {heading.at: heading for heading in layout.headings}
    taken = taken | {h.at for h in layout.headings if h.column or h.trouble or h.by is By.MAPPING}
    rows, found = layout.sheet.rows, []
    for at in sorted(set(range(max(map(len, rows)))) - taken)[:1000]:
        first = next((r for r in layout.body if at < len(rows[r]) and not is_blank(rows[r][at])), None)
        if first is not None:
            heading = by_place.get(at, Heading(at, ""))
            leftover = Leftover(layout, heading, layout.top if heading.text else first)
            leftover.has_numbers = is_number(rows[first][at]) and layout.holds_numbers(at)
            leftover.may_matter = not heading.is_ignored and _may_matter(leftover, known)
            found.append(leftover)
    return found


def _may_matter(leftover: Leftover, known: KnownIds) -> bool:
    layout, text = leftover.layout, leftover.heading.text
    vocabulary = layout.vocabulary
    lacking = [column for column in vocabulary.own if column not in layout.columns]
    if nearest(text, lacking):
        return True
    if leftover.has_numbers:
        main = words.MAIN_COLUMNS.get(vocabulary.table.name)
        is_priced = "unit_cost" in layout.columns or not vocabulary.charges
        is_weighty = not is_priced and any(word in squashed(text) for word in _WEIGHTY)
        return (main in lacking and not layout.across) or is_weighty
    ids = [label(cell) for cell in layout.sample(leftover.heading.at)]
    return any(of in lacking and ids and known.lists(of, ids) for of in ("period", "product"))


def report_columns(leftovers: list[Leftover], options: FileOptions, remarks: Remarks) -> None:
    is_all_harmless = all(leftover.is_harmless for leftover in leftovers)
    overlong = set()
    for leftover in leftovers:
        layout, heading, sheet = leftover.layout, leftover.heading, leftover.layout.sheet
        table, place = layout.vocabulary.table.name, sheet.place(leftover.row, heading.at)
        where = pointer("problem", table)
        if sheet.delimiter and heading.at >= len(sheet.rows[layout.top]):
            if layout not in overlong:
                advice = f"Put quotation marks around a cell that holds {shown(sheet.delimiter)}."
                message = f"This row has more cells than the header. {advice}"
                remarks.faults.add(where, "malformed_csv", message, place)
            overlong.add(layout)
            continue
        what = (
            f"`{table}` has no column {shown(heading.text)}" if heading.text else "This column has no header"
        )
        near = suggestion(heading.text, [c for c in layout.vocabulary.own if c not in layout.columns])
        if heading.is_ignored and not leftover.has_numbers:
            remarks.warnings.add(where, "ignored_column", f"{shown(heading.text)} is taken as a note.", place)
        elif options.extra_columns != "ignore":
            advice = 'Say in `files.columns` which column it is, or "ignore" if no plan should depend on it.'
            if is_all_harmless:
                advice = 'To ignore such columns with a warning, set `files.extra_columns` to "ignore".'
            elif not heading.text:
                advice = "Give it one, or delete the column."
            remarks.faults.add(where, "unknown_column", f"{what}.{near} {advice}", place)
        elif leftover.may_matter:
            advice = 'Say in `files.columns` which column it is, or "ignore" to be rid of this doubt.'
            message = f"{what}, so it is ignored, though the plan may depend on it.{near} {advice}"
            remarks.doubts.add(where, "ignored_column", message, place)
        else:
            remarks.warnings.add(where, "ignored_column", f"{what}, so it is ignored.", place)


def holds_figures(source: Source) -> bool:
    rows = source.sheet.rows[:50]
    return sum(len(row) > 1 and any(map(is_number, row[:50])) for row in rows) > 0 and len(rows) > 1


def report_sheets(
    guesses: dict[Source, str | None], lacking: set[str], options: FileOptions, remarks: Remarks
) -> None:
    """`guesses` has the table that each looks like, and `lacking` the tables that nothing gives."""
    for source, guess in guesses.items():
        place, is_file = source.sheet.place(), source.sheet.name is None
        near = suggestion(source.name, list(OUR_NAMES.values()))
        near = near or (f" It looks like `{guess}`." if guess else "")
        what = f"There is no table {'or setting ' * is_file}{shown(source.name)}"
        advice = 'Say in `files.tables` which table it is, or "ignore" if no plan should depend on it.'
        if options.extra_sheets != "ignore":
            if not is_file and not any(map(holds_figures, guesses)):
                advice = 'To ignore such sheets with a warning, set `files.extra_sheets` to "ignore".'
            remarks.faults.add(
                "", "unknown_key" if is_file else "unknown_sheet", f"{what}.{near} {advice}", place
            )
        elif guess in lacking:
            remarks.doubts.add("", "ignored_sheet", f"{what}, so the sheet is ignored.{near} {advice}", place)
        else:
            remarks.warnings.add("", "ignored_sheet", f"{what}, so the sheet is ignored.{near}", place)


def no_table_message(sources: list[Source]) -> str:
    theirs = in_words([shown(source.name) for source in sources])
    return (
        f"No sheet is named after a table. The sheets are {theirs}. The tables are "
        f"{', '.join(f'`{name}`' for name in OUR_NAMES.values())}. Rename the sheets, or use `files.tables`."
    )
