"""What was found in each sheet, and the `files` that would say so outright."""

from typing import Any

from schemas.columns.faults import Remarks, in_words, nearest, shown
from schemas.files.cells import label
from schemas.files.sheets.headings import By, Heading
from schemas.files.sheets.layout import Layout
from schemas.files.sheets.leftovers import Leftover, holds_figures
from schemas.files.sheets.matrix import Matrix, margin_of
from schemas.files.sheets.source import Source, entry_for
from schemas.request.file_options import IGNORE

Json = dict[str, Any]


class Findings:
    def __init__(self) -> None:
        self._found: dict[Source, Json] = {}
        self._proposed: dict[str, Json] = {"tables": {}, "columns": {}, "matrices": {}}

    def as_json(self, given: Json) -> Json:
        """What `given` says stands, and the proposal goes on from there."""
        if not self._found:
            return {}
        files = dict(given)
        for key, proposed in self._proposed.items():
            merged = _stated(given.get(key))
            for name, entry in proposed.items():
                if key == "columns" and entry:
                    merged[name] = entry | _stated(entry_for(name, merged))
                elif key == "matrices" or (key == "tables" and not entry_for(name, merged)):
                    merged[name] = entry
            files |= {key: merged} if merged else {}
        return {"found": list(self._found.values()), "files": files}

    def note_sheet(self, source: Source) -> None:
        """Until its layout is known, if ever."""
        sheet = source.sheet
        header = max(
            range(min(10, len(sheet.rows))), key=lambda at: sum(map(bool, map(label, sheet.rows[at][:100])))
        )
        headings = [
            Heading(at, label(cell)) for at, cell in enumerate(sheet.rows[header][:100]) if label(cell)
        ]
        self._describe(source, None, header, headings, "list")

    def propose_table(self, source: Source, guess: str | None) -> None:
        self._proposed["tables"][source.name] = guess or (None if holds_figures(source) else IGNORE)

    def note_layout(self, layout: Layout, matrix: Matrix | None, leftovers: list[Leftover]) -> None:
        source, headings = layout.source, list(layout.headings)
        if matrix:
            self._proposed["matrices"][source.name] = matrix.as_options()
            headings += [Heading(h.at, h.text, matrix.values) for h in layout.across[:100]]
            headings += [Heading(matrix.side.at, matrix.side.text, matrix.rows)] if matrix.side else []
            headings += [
                Heading(h.at, h.text, ".".join(margin_of(h.text) or ())) for h in matrix.margin_columns
            ]
        headings.sort(key=lambda heading: heading.at)
        self._describe(source, source.table, layout.top, headings, "matrix" if matrix else "list")
        if source.how == "worded":
            self.propose_table(source, source.table)
        self.propose_columns(layout, leftovers)

    def propose_columns(self, layout: Layout, leftovers: list[Leftover]) -> None:
        columns = self._proposed["columns"].setdefault(layout.source.name, {})
        columns |= {h.text: h.target for h in layout.headings if h.by > By.NAME and (h.column or h.trouble)}
        lacking = [column for column in layout.vocabulary.own if column not in layout.columns]
        for leftover in (leftover for leftover in leftovers if leftover.heading.text):
            near = nearest(leftover.heading.text, lacking)
            is_idle = leftover.is_harmless and not layout.missing
            columns[leftover.heading.text] = near[0] if len(near) == 1 else IGNORE if is_idle else None

    def _describe(
        self, source: Source, table: str | None, top: int, headings: list[Heading], shape: str
    ) -> None:
        sheet = source.sheet
        below = range(top + 1, min(top + 20, len(sheet.rows)))
        self._found[source] = {
            "name": source.name,
            "file": sheet.file,
            "sheet": sheet.name,
            "table": table,
            "shape": shape,
            "rows": len(sheet.rows) - top - 1,
            "columns": [
                {
                    "header": heading.text[:200],
                    "cell": sheet.place(top, heading.at)["cell"],
                    "column": heading.target,
                    "example": next(
                        (text[:80] for c in sheet.column(heading.at, below) if (text := label(c))), None
                    ),
                }
                for heading in headings[:100]
            ],
        }


def _stated(entry: Any) -> Json:
    return {key: value for key, value in entry.items() if value is not None} if type(entry) is dict else {}


def tell_how_taken(layout: Layout, matrix: Matrix | None, remarks: Remarks) -> None:
    """One warning for a sheet, about all that was neither in our words nor mapped."""
    source = layout.source
    said = [f"{shown(source.name)} as the table `{source.table}`"] * (source.how == "worded")
    for heading in (heading for heading in layout.headings if heading.column and heading.by > By.NAME):
        said.append(f"{shown(heading.text)} {'on top of' if heading.adds else 'as'} `{heading.column}`")
    if matrix and not matrix.is_told:
        values = matrix.values or ""
        said += [f"the labels of the rows as `{matrix.rows}`"] * bool(matrix.side)
        said += [f"the headers from {shown(layout.across[0].text)} on as `{matrix.columns}`"]
        said += [f"the cells {'on top of' if values[0] == '+' else 'as'} `{values.lstrip('+')}`"]
        said += [f"{shown(value)} as the `{column}` of all" for column, value in matrix.constants.items()]
    if matrix and matrix.side:
        feet = layout.sheet.column(matrix.side.at, matrix.margin_rows)
        for text in [heading.text for heading in matrix.margin_columns] + list(map(label, feet)):
            said.append(f"{shown(text)} as `{'.'.join(margin_of(text) or ())}`")
    if said:
        remarks.warnings.add("", "names_taken", f"Took {in_words(said)}.", layout.sheet.place())
