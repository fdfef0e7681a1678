"""The lists that sheets in a planner's shapes leave unsaid."""

from typing import Any

from schemas.columns.faults import Remarks, in_words, shown
from schemas.files.sheets.block import Block


def complete(problem: dict[str, Any], blocks: list[Block], remarks: Remarks) -> None:
    if not problem.get("periods"):
        _periods_from_headers(problem, blocks, remarks)
    sites = [block for block in blocks if block.table == "sites" and len(block)]
    if sites and all(block.source.table != "sites" for block in sites):
        _list_other_sites(problem, blocks)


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
