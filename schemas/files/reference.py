"""Writes the page of tables from their declarations: `python -m schemas.files.reference FILE`."""

import sys
from pathlib import Path

from schemas.columns.kinds import Choice, Flag, Fuzzy, Id, LinearSum, Number, Tags
from schemas.columns.table import Column, Table, charge_name, charge_note
from schemas.problems import linear
from schemas.problems.network import tables as network

_START, _END = "<!-- generated: {} -->\n", "<!-- end -->"


def updated(page: str) -> str:
    """The page, with what lies between each pair of marks written anew."""
    for name, tables in (("network", network.TABLES), ("linear", linear.TABLES)):
        before, mark, rest = page.partition(_START.format(name))
        page = before + mark + "".join(map(_section, tables)) + "\n" + rest[rest.index(_END) :]
    return page


def _section(table: Table) -> str:
    lines = [f"| {_name(column)} | {_kind(column)} | {column.note} |\n" for column in table.columns]
    lines += [f"| `{charge_name(per, '<metric>')}` | fuzzy | {charge_note(per)} |\n" for per in table.charges]
    head = "| Column | Takes | Meaning |\n| --- | --- | --- |\n"
    return f"\n### {table.name}\n\n{table.note}\n\n{head}{''.join(lines)}"


def _name(column: Column) -> str:
    return f"**`{column.name}`**" if column.required else f"`{column.name}`"


def _kind(column: Column) -> str:
    match column.kind:
        case Choice(options):
            return ", ".join(f"`{option}`" + " (default)" * (option == column.default) for option in options)
        case Number(whole=whole):
            return ("whole number" if whole else "number") + (
                "" if column.default is None else f" ({column.default:g})"
            )
    return {Fuzzy: "fuzzy", Flag: "true or false", Id: "id", LinearSum: "terms", Tags: "list"}.get(
        type(column.kind), "text"
    )


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(updated(path.read_text(encoding="utf-8")), encoding="utf-8")
