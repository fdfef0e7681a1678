"""Which sheets and columns are read by the planner's own words, and which are left to ask about."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from schemas.columns.faults import nearest
from schemas.columns.kinds import Id
from schemas.files.sheet import squashed, unreadable
from schemas.files.sheets import words
from schemas.files.sheets.headings import OF_SITE, By, Vocabulary, place_in_chain
from schemas.files.sheets.layout import Layout, list_layout
from schemas.files.sheets.source import Source, names_a_table
from schemas.problems.network.tables import CALENDAR, CONSTRAINTS, DISTANCES, RATES, ROUTINGS
from schemas.request.file_options import FileOptions

_RARE = (CALENDAR, CONSTRAINTS, DISTANCES, RATES, ROUTINGS)


def is_whole_problem(tables: Set[str | None]) -> bool:
    return "variables" in tables or ({"supplies", "demands"} <= tables and bool({"lanes", "rates"} & tables))


def chosen(
    sources: list[Source], vocabularies: dict[str, Vocabulary], problem: dict[str, Any], options: FileOptions
) -> tuple[list[Layout], list[Source]]:
    """The layout of each sheet that is read, and the sheets that are not understood."""
    layouts = {s: list_layout(s, vocabularies[s.table]) for s in sources if s.table in vocabularies}
    _drop_bare_headers(layouts)
    stated = {s.table for s in layouts if s.how != "worded"} | {
        name for name, rows in problem.items() if rows
    }
    # Whoever has a whole problem under our names, and asks to ignore the rest, means it.
    keeps_to_ours = options.extra_sheets == "ignore" and is_whole_problem(stated)
    worded = [source for source in sources if source.how == "worded" and source.table in vocabularies]
    for source in worded:
        if (
            not keeps_to_ours
            and "sites" in vocabularies
            and _is_list_of_places(layouts[source], layouts, stated)
        ):
            source.table = "sites"
            source.map_columns(options)
            layouts[source] = list_layout(source, vocabularies["sites"])
    unknown = [
        s
        for s in sources
        if s.table is None or (s.how == "worded" and s.table != "ignore" and s not in layouts)
    ]
    unknown += [s for s in worded if keeps_to_ours or _is_rivalled(layouts[s], layouts, stated)]
    if options.extra_sheets == "ignore":
        unknown += [s for s, own in layouts.items() if s not in unknown and _is_a_namesake(own)]
    kept = [layout for source, layout in layouts.items() if source not in unknown]
    if options.extra_columns == "ignore":
        _keep_ignoring(kept, problem)
    return kept, unknown


def _drop_bare_headers(layouts: dict[Source, Layout]) -> None:
    """The template has a header for every table, and a table without rows gives way to one with some."""
    first: dict[str | None, Source] = {}
    for source, layout in list(layouts.items()):
        if source.how == "named" and not layout.body and not layout.missing:
            del layouts[source]
        elif source.how == "named" and first.setdefault(source.table, source) is not source:
            message = f"`{source.table}` is given here and in {first[source.table].sheet.file}."
            raise unreadable(source.sheet.place(), "conflict", message)


def _is_a_namesake(layout: Layout) -> bool:
    """A sheet of one's own that only shares its name with a table that few requests have."""
    if layout.vocabulary.table.name == "scenarios":
        return bool(layout.missing) or "table" not in layout.columns
    return layout.vocabulary.table in _RARE and (bool(layout.missing) or not layout.has_our_names)


def _figures(layout: Layout) -> set[str]:
    ids = layout.vocabulary.table.id_columns
    return {column for column in layout.columns if column not in ids and not column.startswith(OF_SITE)}


def _is_list_of_places(layout: Layout, layouts: dict[Source, Layout], stated: set[Any]) -> bool:
    """ "Customers" without demands, or "Plants" beside the supplies, say only where things are."""
    source = layout.source
    site = next((heading.text for heading in layout.headings if heading.column == "site"), "")
    if words.is_among(source.name, frozenset(["capacity"])):
        return place_in_chain(site) == 2
    if place_in_chain(source.name) is None or _figures(layout) or not layout.is_plain_list:
        return False
    has_other = source.table in stated or any(s.table == source.table and s is not source for s in layouts)
    return source.table == "demands" or has_other


def _is_rivalled(layout: Layout, layouts: dict[Source, Layout], stated: set[Any]) -> bool:
    """Two sheets that both look like the demands may be two parts of them, or two versions."""
    source, table = layout.source, layout.source.table
    if words.is_among(source.name, frozenset(["capacity"])) and table == "supplies":
        # The capacity of a "site" may be what it supplies, or what it lets through.
        site = next((heading.text for heading in layout.headings if heading.column == "site"), "")
        if place_in_chain(site) not in (0, 1):
            return True
    if table == "sites":
        return False
    others = [own for other, own in layouts.items() if other.table == table and other is not source]
    if table in stated and not others:
        return True
    filled = _figures(layout) | {source.values or ""} - {""}
    if table == "lanes":
        adds = source.values == "+unit_cost"
        return not adds and any(
            o.source.how != "worded" and _figures(o) & (filled or {"unit_cost"}) for o in others
        )
    return any(not filled or not _figures(other) or filled & _figures(other) for other in others)


def _keep_ignoring(layouts: list[Layout], problem: dict[str, Any]) -> None:
    """Beside our own names, an ignored "Date" or "Material" counts only if the other tables call for it."""
    tables = {layout.source.table for layout in layouts} | problem.keys()
    with_products = {layout.source.table for layout in layouts if "product" in layout.columns}
    called_for = {
        "period": "periods" in tables,
        "product": "demands" in with_products and bool(with_products & {"supplies", "recipes"}),
    }
    for layout in (layout for layout in layouts if layout.has_our_names):
        for heading in (h for h in layout.headings if h.by >= By.WORD):
            column = heading.column or ""
            is_id = isinstance(layout.vocabulary.kinds.get(column), Id)
            if heading.trouble or column.startswith(OF_SITE) or (is_id and not called_for.get(column)):
                heading.forget()
                heading.trouble = None


def guess(source: Source, vocabularies: dict[str, Vocabulary], options: FileOptions) -> Layout | None:
    """The one table that a sheet's name or header points to. It is proposed, and never taken."""
    pieces = source.name.replace("_", " ").replace("-", " ").split()
    by_name = {names_a_table(piece) for piece in pieces} | set(
        nearest(squashed(source.name), list(vocabularies))
    )
    fits = {}
    for table in (table for table in vocabularies if table in by_name or table in words.MAIN_COLUMNS):
        trial = replace(source, table=table, how="mapped")
        trial.map_columns(options)
        layout = list_layout(trial, vocabularies[table])
        sure = sum(heading.by <= By.WORD for heading in layout.headings if heading.column)
        if table in by_name or (not layout.missing and sure > 1):
            fits[layout] = not layout.missing and sure, table in by_name
    best = [layout for layout, fit in fits.items() if fit == max(fits.values())]
    return best[0] if len(best) == 1 else None
