"""A table with one key down the side and another across the top."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from schemas.columns.faults import in_words, shown, suggestion
from schemas.columns.kinds import BadValueError
from schemas.files.cells import label
from schemas.files.sheet import is_blank
from schemas.files.sheets import words
from schemas.files.sheets.block import Block, Strand
from schemas.files.sheets.headings import By, Heading, Vocabulary, headings_of, place_in_chain
from schemas.files.sheets.known_ids import KnownIds
from schemas.files.sheets.layout import TITLE_ROWS, Layout, is_nothing
from schemas.files.sheets.source import Source, folded
from schemas.files.sheets.totals import is_called_total
from schemas.files.sheets.units import split_unit
from schemas.request.file_options import MatrixOptions

_ENDS = ("origin", "destination")
# The classic tableau has supplies and demands on its margins.
_MARGINS = (("supplies", "max_quantity"), ("demands", "quantity"), ("sites", "fixed_cost"))
_MARGIN_WORDS = [words.COLUMNS[table][column] - {"quantity", "qty", "max"} for table, column in _MARGINS]


@dataclass
class Matrix:
    layout: Layout
    side: Heading | None
    """Over the labels of the rows, where no word there says what they are."""
    rows: str | None = None
    columns: str | None = None
    values: str | None = None
    constants: dict[str, str] = field(default_factory=dict)
    is_told: bool = False
    """By `files.matrices`."""
    is_settled: bool = False
    body: list[int] = field(default_factory=list)
    margin_rows: list[int] = field(default_factory=list)
    margin_columns: list[Heading] = field(default_factory=list)

    @property
    def labels(self) -> list[str]:
        return list(map(label, self.layout.sheet.column(self.side.at, self.body))) if self.side else []

    def as_options(self) -> dict[str, Any]:
        rows = {"rows": self.rows} if self.side else {}
        return (
            rows
            | {"columns": self.columns, "values": self.values}
            | ({"constants": self.constants} if self.constants else {})
        )


def find_matrix(
    source: Source, vocabulary: Vocabulary, known: KnownIds, told: MatrixOptions | None
) -> Matrix | None:
    rows = source.sheet.rows
    is_tableau = vocabulary.table.name == "lanes" and any(
        margin_of(next(filter(None, map(label, row)), "")) for row in rows[-3:]
    )
    fallback = None
    for top in range(min(TITLE_ROWS, len(rows) - 1)):
        if not (matrix := _under(top, source, vocabulary, known)):
            continue
        if matrix.columns:
            return _as_told(matrix, told)
        is_full = 2 * len(matrix.layout.across) >= sum(not is_blank(cell) for cell in rows[top + 1]) - 1
        fallback = fallback or (matrix if is_full else None)
    return _as_told(fallback, told) if fallback and (told or is_tableau) else None


def margin_of(text: str) -> tuple[str, str] | None:
    stem = split_unit(text)[0]
    return next(
        (m for m, own in zip(_MARGINS, _MARGIN_WORDS, strict=True) if words.is_among(stem, own)), None
    )


def _under(top: int, source: Source, vocabulary: Vocabulary, known: KnownIds) -> Matrix | None:
    """The matrix if this row is its header. `columns` is set where the ids show what the headers are."""
    table, row = vocabulary.table, source.sheet.rows[top]
    layout = Layout(source, vocabulary, top, [])
    first = next((at for at in range(min(len(row), 100)) if layout.sample(at)), None)
    if first is None:
        return None
    numeric = [at for at in range(first + 1, len(row)) if label(row[at]) and layout.holds_numbers(at)]
    # A site may be called "Market".
    ids = {at for at in numeric if table.name == "lanes" and known.count(known.sinks, [label(row[at])])}
    headings = headings_of(["" if at in ids else cell for at, cell in enumerate(row)], vocabulary, source)
    matrix = Matrix(layout, None)
    if table.name == "lanes" and not {h.column for h in headings} >= set(_ENDS):
        matrix.margin_columns = [h for h in headings if h.at in numeric and h.by and margin_of(h.text)]
        headings = [heading for heading in headings if heading not in matrix.margin_columns]
        side = next((h for h in headings if h.column in _ENDS), None)
        matrix.side = side or next((h for h in headings if h.at == first), Heading(first, ""))
    elif not any(heading.at == first and heading.column for heading in headings):
        matrix.side = next((h for h in headings if h.at == first), Heading(first, ""))
    spare = {h.at for h in headings if h.by is By.NOTHING and not h.is_ignored} | ids
    layout.across = [Heading(at, label(row[at])) for at in numeric if at in spare]
    taken = {heading.at for heading in layout.across}
    layout.headings = [h for h in headings if h.at not in taken and h is not matrix.side]
    if not layout.across:
        return None
    _strip_value_words(matrix)
    matrix.columns = _kind_of([heading.text for heading in layout.across], layout, known)
    return matrix


def _strip_value_words(matrix: Matrix) -> None:
    """As in "Demand W01" and "Demand W02"."""
    layout = matrix.layout
    for pattern in (
        r"(?P<word>[^\W\d]+(?: [^\W\d]+)?)[\s_:-]+(?P<id>.+)",
        r"(?P<id>.+?)[\s_:-]+(?P<word>\D+)",
    ):
        splits = [split for h in layout.across if (split := re.fullmatch(pattern, h.text[:100]))]
        if len(splits) == len(layout.across) and len({split["word"] for split in splits}) == 1:
            found = layout.vocabulary.worded(splits[0]["word"])
            if found and found[0] not in layout.vocabulary.table.id_columns and not found[1]:
                matrix.values = found[0]
                for heading, split in zip(layout.across, splits, strict=True):
                    heading.text = split["id"]
                return


def _kind_of(labels: list[str], layout: Layout, known: KnownIds, besides: str | None = None) -> str | None:
    """The one column of ids, not yet filled, that at least half of the labels fit."""
    sample = [text for text in list(dict.fromkeys(labels))[:200] if text and not is_called_total(text)]
    free = {}
    for column, of in layout.vocabulary.table.id_columns.items():
        if column not in {*layout.columns, besides} and of != "row":
            free[of] = column
    counts = {column: sum(known.has(of, text) for text in sample) for of, column in free.items()}
    best = [
        c for c, count in counts.items() if 2 * count >= max(len(sample), 1) and count == max(counts.values())
    ]
    return best[0] if len(best) == 1 else None


def _as_told(matrix: Matrix, told: MatrixOptions | None) -> Matrix:
    layout = matrix.layout
    matrix.body = layout.body
    if matrix.side and layout.vocabulary.table.name == "lanes":
        labels = dict(zip(layout.body, matrix.labels, strict=True))
        matrix.margin_rows = [row for row, text in labels.items() if margin_of(text)]
        matrix.body = [row for row in layout.body if row not in matrix.margin_rows]
    if told:
        matrix.rows, matrix.constants, matrix.is_told = told.rows, dict(told.constants), True
        matrix.values = told.values or matrix.values
        is_lane = matrix.side and layout.vocabulary.table.name == "lanes"
        matrix.columns = told.columns or (None if is_lane else matrix.columns)
    elif matrix.columns in _ENDS:
        matrix.columns = None
    return matrix


def settle(matrix: Matrix, known: KnownIds) -> None:
    """Fills in what the sheet leaves unsaid, or asks."""
    layout, table = matrix.layout, matrix.layout.vocabulary.table
    main = words.MAIN_COLUMNS.get(table.name)
    # A lane's numbers for each week may be costs as well as capacities.
    is_evident = main not in layout.columns and (table.name != "lanes" or bool(matrix.side))
    matrix.values = matrix.values or layout.source.values or (main if is_evident else None)
    if table.name == "lanes" and matrix.side:
        _orient(matrix, known)
    elif matrix.side and not matrix.rows:
        matrix.rows = _kind_of(matrix.labels, layout, known, matrix.columns)
    given = {*layout.columns, matrix.rows, matrix.columns, *matrix.constants}
    if table.name == "demands" and "site" not in given and known.lone_market:
        matrix.constants["site"] = known.lone_market
    _check(matrix)
    matrix.is_settled = True
    known.learn(table, matrix.rows or "", matrix.labels)
    known.learn(table, matrix.columns or "", [heading.text for heading in layout.across])


def _orient(matrix: Matrix, known: KnownIds) -> None:
    assert matrix.side
    if matrix.rows or matrix.columns in _ENDS:
        named = matrix.rows or matrix.columns
        other = next((end for end in _ENDS if end != named), None) if named in _ENDS else None
        matrix.rows, matrix.columns = matrix.rows or other, matrix.columns or other
        return
    down, across = matrix.labels, [heading.text for heading in matrix.layout.across]
    sources, sinks = known.sources - known.sinks, known.sinks - known.sources
    forwards = known.count(sources, down) + known.count(sinks, across)
    backwards = known.count(sources, across) + known.count(sinks, down)
    side_margins = {margin_of(heading.text) for heading in matrix.margin_columns}
    foot = matrix.layout.sheet.column(matrix.side.at, matrix.margin_rows)
    foot_margins = {margin_of(label(cell)) for cell in foot}
    forwards += (_MARGINS[0] in side_margins) + (_MARGINS[1] in foot_margins)
    backwards += (_MARGINS[1] in side_margins) + (_MARGINS[0] in foot_margins)
    by_ids = None if bool(forwards) == bool(backwards) else _ENDS[bool(backwards)]
    first, *second = re.split(r"\s*[/\\|]\s*", matrix.side.text)
    by_word = matrix.side.column if matrix.side.column in _ENDS else _end_called(first)
    # "From/To" is written over a matrix whichever way it lies.
    if by_ids and by_word not in (None, by_ids) and not second and matrix.side.by is not By.MAPPING:
        return
    matrix.rows = by_word if matrix.side.by is By.MAPPING else by_ids or by_word
    matrix.columns = matrix.rows and _ENDS[matrix.rows == "origin"]


def _end_called(text: str) -> str | None:
    if words.is_among(text, words.FROM) or place_in_chain(text) in (0, 1):
        return "origin"
    return "destination" if words.is_among(text, words.TO) or place_in_chain(text) == 3 else None


def _check(matrix: Matrix) -> None:
    vocabulary, name = matrix.layout.vocabulary, matrix.layout.source.name
    ids = list(vocabulary.table.id_columns)
    chosen = [(matrix.columns, ids, "its headers", "columns")]
    chosen += [(matrix.rows, ids, "the labels of its rows", "rows")] * bool(matrix.side)
    values = matrix.values and matrix.values.removeprefix(words.ADDS)
    chosen += [(values, [c for c in vocabulary.own if c not in ids], "its numbers", "values")]
    chosen += [(column, ids, "", "constants") for column in matrix.constants]
    for column, among, _, key in chosen:
        if column and column not in among:
            message = f"In `files.matrices`, `{key}` cannot be {shown(column)}.{suggestion(column, among)}"
            raise BadValueError("unknown_column", message)
    filled = [column for column, *_ in chosen if column] + list(matrix.layout.columns)
    if len(set(filled)) < len(filled):
        raise BadValueError("conflict", "This matrix would fill one column twice. See `files.matrices`.")
    if unsaid := [(what, key) for column, _, what, key in chosen if not column]:
        if vocabulary.table.name == "lanes" and not matrix.rows and matrix.side:
            message = (
                "The ids do not show which way round this matrix lies. Set "
                f'`files.matrices.{name}.rows` to "origin" or "destination".'
            )
        else:
            keys = in_words([f"`files.matrices.{name}.{key}`" for _, key in unsaid])
            message = (
                f"Nothing shows what {in_words([what for what, _ in unsaid])} are in this matrix. "
                f"Name the column of `{vocabulary.table.name}` in {keys}."
            )
        raise BadValueError("ambiguous_matrix", message)
    for column in sorted(vocabulary.required - set(filled)):
        message = (
            f"This matrix does not say which `{column}` it is for. "
            f"Add a column for that, or set `files.matrices.{name}.constants.{column}`."
        )
        raise BadValueError("required", message)


def unfolded(matrix: Matrix) -> Block:
    """A record for each cell that holds something."""
    layout, rows, across = matrix.layout, [], []
    is_lane = matrix.columns in _ENDS
    labels = matrix.labels if is_lane else [""] * len(matrix.body)
    for row, own in zip(matrix.body, labels, strict=True):
        cells = layout.sheet.rows[row]
        for heading in layout.across:
            cell = cells[heading.at] if heading.at < len(cells) else ""
            if not is_nothing(cell) and not (
                own == heading.text and re.fullmatch("[0.,]+|x", folded(label(cell)))
            ):
                rows.append(row)
                across.append(heading)
    columns, kinds = [heading.at for heading in across], layout.vocabulary.kinds
    side = [replace(matrix.side, column=matrix.rows)] if matrix.side else []
    strands = [layout.strand(heading, rows) for heading in (*side, *layout.headings) if heading.column]
    header, key = layout.sheet.rows[layout.top], matrix.columns or ""
    ids = [h.text if type(header[h.at]) is str else header[h.at] for h in across]
    strands.append(Strand(layout.across[0], key, kinds[key], ids, [layout.top] * len(rows), columns))
    for column, constant in matrix.constants.items():
        strands.append(Strand(Heading(0, ""), column, kinds[column], [constant] * len(rows), []))
    column = (matrix.values or "").removeprefix(words.ADDS)
    heading = Heading(0, layout.source.name, column, adds=column != matrix.values, unit=layout.source.unit)
    cells = [layout.sheet.rows[row][at] for row, at in zip(rows, columns, strict=True)]
    strands.append(Strand(heading, column, kinds[column], cells, rows, columns))
    periods = [h.text for h in layout.across] if key == "period" else []
    if matrix.rows == "period" or "period" in layout.columns:
        at = next(strand.heading.at for strand in strands if strand.column == "period")
        periods = list(map(label, layout.sheet.column(at, matrix.body)))
    periods = [period for period in dict.fromkeys(periods) if period and not is_called_total(period)]
    return Block(layout.source, layout.vocabulary, strands, True, layout.header_rows, periods)


def margins(matrix: Matrix, vocabularies: dict[str, Vocabulary]) -> Iterator[Block]:
    """What stands beside and beneath a matrix of lanes."""
    layout, sheet, side = matrix.layout, matrix.layout.sheet, matrix.side.at if matrix.side else 0
    lines = [(h, [((row, side), (row, h.at)) for row in matrix.body]) for h in matrix.margin_columns]
    for row in matrix.margin_rows:
        pairs = [((layout.top, h.at), (row, h.at)) for h in layout.across]
        lines.append((Heading(side, label(sheet.rows[row][side])), pairs))
    for heading, pairs in lines:
        table, column = margin_of(heading.text) or ("", "")
        heading.unit, vocabulary = split_unit(heading.text)[1], vocabularies[table]
        pairs = [pair for pair in pairs if not is_nothing(sheet.column(pair[1][1], [pair[1][0]])[0])]
        strands = []
        for end, name in enumerate(("id" if table == "sites" else "site", column)):
            rows, columns = [pair[end][0] for pair in pairs], [pair[end][1] for pair in pairs]
            cells = [sheet.column(at, [row])[0] for row, at in zip(rows, columns, strict=True)]
            strands.append(Strand(heading, name, vocabulary.kinds[name], cells, rows, columns))
        yield Block(layout.source, vocabulary, strands)
