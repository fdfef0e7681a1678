"""The lists that sheets in a planner's shapes leave unsaid."""

import re
from typing import Any

from schemas.columns.faults import Remarks, in_words, shown
from schemas.files.sheet import squashed
from schemas.files.sheets.block import Block


def complete(problem: dict[str, Any], blocks: list[Block], remarks: Remarks) -> None:
    if not problem.get("periods"):
        _periods_from_headers(problem, blocks, remarks)
    sites = [block for block in blocks if block.table == "sites" and len(block)]
    if sites and all(block.source.table != "sites" for block in sites):
        _list_other_sites(problem, blocks)
    if sites:
        _tag_by_sheet(problem, blocks, remarks)


def _periods_from_headers(problem: dict[str, Any], blocks: list[Block], remarks: Remarks) -> None:
    """From the widest matrix that has them. A week in which nothing is needed is a week all the same."""
    matrices = [block for block in blocks if block.periods]
    if matrices:
        widest = max(matrices, key=lambda block: len(block.periods))
        problem["periods"] = widest.periods
        message = f"There is no table `periods`, so they are {in_words(list(map(shown, widest.periods)))}."
        remarks.warnings.add("/problem/periods", "periods_taken", message, widest.sheet.place())


def _list_other_sites(problem: dict[str, Any], blocks: list[Block]) -> None:
    """Where only the sheets of other tables tell of sites, nobody meant that as a list of them all."""
    listed = {str(row.get("id")) for row in problem["sites"]}
    named = [
        value
        for block in blocks
        for strand in block.ids
        if getattr(strand.kind, "of", None) == "site"
        for value in dict.fromkeys(strand.values)
        if isinstance(value, str)
    ]
    for name in named:
        if name not in listed and not (
            type(name) is not str and any(own.lstrip("0") == name for own in listed)
        ):
            listed.add(name)
            problem["sites"].append({"id": name})


def _tag_by_sheet(problem: dict[str, Any], blocks: list[Block], remarks: Remarks) -> None:
    """A rate or a constraint may choose a sheet's sites by its name, if that means nothing else."""
    chosen = dict.fromkeys(
        name
        for table in ("rates", "constraints")
        for row in (problem[table] if isinstance(problem.get(table), list) else ())
        for column in ("site", "origin", "destination")
        if isinstance(row, dict) and isinstance(name := row.get(column), str)
    )
    sites = [site for site in problem["sites"] if isinstance(site, dict)]
    taken = (
        {str(name).strip() for s in sites for name in (s.get("id"), s.get("group"), *_tags(s))}
        if chosen
        else ()
    )
    for name in (name for name in chosen if name not in taken):
        own = [b for b in blocks if b.table == "sites" and squashed(b.source.name) == squashed(name)]
        ids = {str(value) for b in own if (strand := b.strand("id")) for value in strand.values}
        for site in (site for site in sites if str(site.get("id")) in ids):
            site["tags"] = [*_tags(site), str(name)]
        if ids:
            message = f"No site has the tag {shown(name)}, so it stands for all that are listed here."
            remarks.warnings.add("/problem/sites", "tag_taken", message, own[0].sheet.place())


def _tags(site: dict[str, Any]) -> list[Any]:
    tags = site.get("tags") or []
    return tags if isinstance(tags, list) else re.split("[,;]", str(tags))
