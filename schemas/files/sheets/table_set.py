"""The steps from sheets to the request's tables: name, lay out, read, doubt and assemble."""

from collections import defaultdict
from typing import Any

from schemas.columns.faults import Place, RefusedError, Remarks, in_words, pointer, refusal, shown, suggestion
from schemas.columns.kinds import BadValueError
from schemas.columns.table import Table
from schemas.files.cells import FromNumber, label
from schemas.files.respelling import respell
from schemas.files.sheets import choosing, doubts, implied, leftovers, notation
from schemas.files.sheets.assembly import Assembly
from schemas.files.sheets.block import Block
from schemas.files.sheets.findings import Findings, tell_how_taken
from schemas.files.sheets.headings import Vocabulary
from schemas.files.sheets.known_ids import KnownIds
from schemas.files.sheets.layout import Layout, list_layout
from schemas.files.sheets.matrix import Matrix, find_matrix, margins, settle, unfolded
from schemas.files.sheets.scenarios import scenarios_of
from schemas.files.sheets.source import Source, entry_for
from schemas.files.sheets.totals import drop_totals
from schemas.files.tables import BESIDE_PROBLEM, PERIODS, TABLE_NAMES
from schemas.problems import linear
from schemas.problems.network import tables as network
from schemas.request.file_options import IGNORE, FileOptions
from schemas.settings import Settings


class TableSet:
    def __init__(self, settings: Settings, remarks: Remarks) -> None:
        self.assemblies: dict[str, Assembly] = {}
        """By the table's pointer."""
        self.places: dict[str, Place] = {}
        self.findings = Findings()
        self._settings = settings
        self._remarks = remarks
        self._options = FileOptions()
        self._known = KnownIds()
        self._vocabularies: dict[str, Vocabulary] = {}
        self._problem: dict[str, Any] = {}
        self._is_whole = True
        """False once a table cannot be read. The problem's own checks would then mislead."""

    def add_to(self, request: dict[str, Any], sources: list[Source], options: FileOptions) -> None:
        self._options = options
        problem = self._problem = dict(request.get("problem") or {})
        named = {source.table for source in sources}
        is_network = problem.get("type") != "linear" and "variables" not in named | problem.keys()
        declared: list[Table] = [*network.TABLES] if is_network else [*linear.TABLES]
        self._learn_metrics(sources, [*declared, *BESIDE_PROBLEM.values(), *[PERIODS] * is_network])
        layouts = self._chosen_layouts(sources, is_network)
        if not (layouts or problem):
            return
        problem.setdefault("type", "network" if is_network else "linear")
        request["problem"] = problem
        blocks = self._blocks(layouts)
        notation.read_cells(blocks, options.decimal, self._remarks)
        if is_network:
            blocks = self._tidied(blocks)
        self._assemble(blocks, request, is_network)
        if not self._is_whole:
            raise RefusedError(self._remarks.faults)
        numbered = {
            getattr(strand.kind, "of", "")
            for block in blocks
            for strand in block.ids
            if strand.types != {str} and FromNumber in set(map(type, strand.values))
        }
        respell(problem, declared, numbered, options, self._remarks)

    def _learn_metrics(self, sources: list[Source], tables: list[Table]) -> None:
        """A network's `metrics` come first, since they name the other tables' columns."""
        metrics, listed = list(network.STANDING_METRICS), self._problem.get("metrics")
        if network.METRICS in tables:
            for source in (source for source in sources if source.table == "metrics"):
                layout = list_layout(source, Vocabulary(network.METRICS, ()))
                metrics += [label(c) for h in layout.headings if h.column == "id" for c in layout.cells(h.at)]
            rows = listed if type(listed) is list else []
            metrics += [str(row.get("id")).strip() for row in rows if type(row) is dict]
        metrics = metrics[: self._settings.max_metrics]
        sites = None if self._problem.get("sites") else Vocabulary(network.SITES, metrics)
        self._vocabularies = {table.name: Vocabulary(table, metrics, sites) for table in tables}

    def _chosen_layouts(self, sources: list[Source], is_network: bool) -> list[Layout]:
        for source in sources:
            if source.table not in (None, IGNORE, *self._vocabularies) and source.how != "worded":
                self._refuse_table(source, is_network)
        layouts, unknown = choosing.chosen(sources, self._vocabularies, self._problem, self._options)
        given = {layout.source.table for layout in layouts} | {n for n, rows in self._problem.items() if rows}
        guesses = {source: choosing.guess(source, self._vocabularies, self._options) for source in unknown}
        tables = {source: guess.source.table if guess else None for source, guess in guesses.items()}
        for source, guess in guesses.items():
            self.findings.propose_table(source, tables[source])
            if guess:
                self.findings.propose_columns(guess, leftovers.leftovers_of(guess, set(), self._known))
        for source in sources:
            self.findings.note_sheet(source)
            if source.table == IGNORE and source.how == "worded":
                message = f"{shown(source.name)} is taken as notes."
                self.findings.propose_table(source, IGNORE)
                self._remarks.warnings.add("", "ignored_sheet", message, source.sheet.place())
        if unknown and not given - BESIDE_PROBLEM.keys() - {"type"}:
            message, place = leftovers.no_table_message(unknown), Place(file=unknown[0].sheet.file)
            self._remarks.faults.add("/problem", "required", message, place)
            self._is_whole = False
        if self._is_whole or self._options.extra_sheets != "ignore":
            leftovers.report_sheets(tables, self._vocabularies.keys() - given, self._options, self._remarks)
        if self._remarks.faults.total and not self._is_whole and not layouts:
            raise RefusedError(self._remarks.faults)
        # What a missing table causes would only bury the fault that names it.
        self._is_whole &= self._options.extra_sheets == "ignore" or not any(
            map(leftovers.holds_figures, unknown)
        )
        return layouts

    def _refuse_table(self, source: Source, is_network: bool) -> None:
        table = source.table or ""
        message = f"A {'network' if is_network else 'linear'} problem has no table `{table}`."
        if table not in TABLE_NAMES:
            advice = suggestion(table, list(self._vocabularies))
            message = (
                f"`files.tables` maps {shown(source.name)} to {shown(table)}, which is no table.{advice}"
            )
        self._remarks.faults.add("/problem", "conflict", message, source.sheet.place())

    def _blocks(self, layouts: list[Layout]) -> list[Block]:
        matrices = self._matrices(layouts)
        blocks, unread = [], []
        for layout in layouts:
            matrix = matrices.get(layout.source)
            layout = matrix.layout if matrix else layout
            beside = [*layout.across, *matrix.margin_columns, *filter(None, [matrix.side])] if matrix else []
            own = leftovers.leftovers_of(layout, {heading.at for heading in beside}, self._known)
            self.findings.note_layout(layout, matrix, own)
            unread += own
            if self._is_sound(layout) and (matrix is None or matrix.is_settled):
                tell_how_taken(layout, matrix, self._remarks)
                blocks += (
                    [unfolded(matrix), *margins(matrix, self._vocabularies)] if matrix else [layout.as_list()]
                )
            else:
                self._is_whole = False
        leftovers.report_columns(unread, self._options, self._remarks)
        if sum(map(len, blocks)) > self._settings.max_rows + 1000:
            message = f"A request may have {self._settings.max_rows:,} rows. Each cell of a matrix is one."
            raise refusal("/problem", "too_many_rows", message, 413)
        return blocks

    def _matrices(self, layouts: list[Layout]) -> dict[Source, Matrix]:
        told = {layout: entry_for(layout.source.name, self._options.matrices) for layout in layouts}
        wide = [
            layout
            for layout in layouts
            if len(layout.vocabulary.table.id_columns) > 1 and (told[layout] or not layout.is_plain_list)
        ]
        if wide or any(layout.unknown for layout in layouts):
            self._known.learn_from(layouts, self._problem)
        found = {}
        # Which way round the lanes lie is told from the sites of the others.
        for layout in sorted(wide, key=lambda layout: layout.source.table == "lanes"):
            if not (matrix := find_matrix(layout.source, layout.vocabulary, self._known, told[layout])):
                continue
            try:
                settle(matrix, self._known)
            except BadValueError as error:
                if self._options.extra_columns == "ignore" and layout.has_our_names and not told[layout]:
                    continue
                place = layout.sheet.place(matrix.layout.top, matrix.layout.across[0].at)
                self._remarks.faults.add(_root(layout.source.table or ""), error.code, error.message, place)
            found[layout.source] = matrix
        return found

    def _is_sound(self, layout: Layout) -> bool:
        table, faults = layout.vocabulary.table.name, self._remarks.faults
        troubles = [(heading.at, heading.trouble) for heading in layout.headings if heading.trouble]
        for at, (code, message) in troubles:
            faults.add(_root(table), code, message, layout.sheet.place(layout.top, at))
        if layout.missing:
            lacks = in_words([f"`{name}`" for name in sorted(layout.missing)])
            has = in_words([shown(heading.text) for heading in layout.headings])
            message = f"The header of `{table}` lacks {lacks}. It has {has}."
            faults.add(_root(table), "required", message, layout.sheet.place(layout.top))
        return not troubles and not layout.missing

    def _tidied(self, blocks: list[Block]) -> list[Block]:
        own = [block for block in blocks if block.table not in BESIDE_PROBLEM]
        drop_totals(own, self._ids_in_request(), self._remarks)
        notation.check_units(own, self._remarks)
        return blocks + [
            sites for block in own if (sites := block.split_off_sites(self._vocabularies["sites"]))
        ]

    def _ids_in_request(self) -> set[str]:
        tables = [rows for rows in self._problem.values() if type(rows) is list]
        cells = (
            cell for rows in tables for row in rows for cell in (row.values() if type(row) is dict else [row])
        )
        return {cell for cell in cells if type(cell) is str}

    def _assemble(self, blocks: list[Block], request: dict[str, Any], is_network: bool) -> None:
        by_table, problem = defaultdict(list), self._problem
        for block in (block for block in blocks if len(block)):
            by_table[block.table].append(block)
        for name in (name for name in self._vocabularies if name in by_table):
            holder, root = request if name in BESIDE_PROBLEM else problem, _root(name)
            if holder.get(name):
                if holder is problem:
                    message, place = f"`{name}` is in the request too.", by_table[name][0].sheet.place()
                    self._remarks.faults.add(root, "conflict", message, place)
                continue
            assembly = self.assemblies[root] = Assembly(root, by_table[name], self._remarks)
            for block in by_table[name]:
                doubts.doubt_block(block, root, is_network and holder is problem, self._remarks)
            if name == "scenarios":
                holder[name], self.places = scenarios_of(
                    by_table[name][0],
                    self.assemblies.pop(root),
                    self._vocabularies,
                    self._options.decimal,
                    self._remarks.faults,
                )
            elif holder is request:
                holder[name] = [
                    {k: str(v) if isinstance(v, str) else v for k, v in r.items()} for r in assembly.records
                ]
            else:
                holder[name] = (
                    [r.get("id") for r in assembly.records] if name == "periods" else assembly.records
                )
                if is_network:
                    doubts.doubt_blanks(assembly, self._remarks)
        if is_network:
            implied.complete(problem, blocks, self._remarks)


def _root(table: str) -> str:
    return pointer(table) if table in BESIDE_PROBLEM else pointer("problem", table)
