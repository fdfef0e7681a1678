"""What `solve`, `validate` and `submit` take: JSON, tables in any file or folder, or a model file."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from schemas.columns.faults import Fault, RefusedError
from schemas.files import json_body
from schemas.files.exports.workbook import is_our_answer
from schemas.files.parts import WORKBOOKS, part_for, stem_of, suffix_of
from schemas.files.sheet import Part
from schemas.files.sheets.choosing import is_whole_problem
from schemas.files.sheets.source import names_a_table
from schemas.files.upload import read_upload
from schemas.request.request import Request
from schemas.settings import Settings
from service.commands.report import print_faults

SERVICE_FAILED = 1
BAD_INPUT = 2
NO_PLAN = 3


def arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    about = "A setting, over that of the files, such as uncertainty.alpha=0.8 or files.decimal=,"
    command = click.option("--set", "chosen", metavar="KEY=VALUE", multiple=True, help=about)(command)
    path = click.Path(exists=True, allow_dash=True, path_type=Path)
    return click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=path)(command)


def parts_of(paths: Sequence[Path], chosen: Sequence[str]) -> list[Part]:
    parts = [_part(file) for path in paths for file in (_files_in(path) if path.is_dir() else [path])]
    for setting in chosen:
        name, equals, value = setting.partition("=")
        if not equals:
            raise click.BadParameter("Write KEY=VALUE.", param_hint="--set")
        parts.append(Part(name, value.encode(errors="replace"), "--set"))
    return parts


def read(paths: Sequence[Path], chosen: Sequence[str], settings: Settings) -> Request:
    try:
        return read_upload(parts_of(paths, chosen), settings).request
    except RefusedError as error:
        refuse(error.faults.listed, error.faults.total)


def refuse(faults: list[Fault], total: int) -> NoReturn:
    print_faults(faults, "Error", total)
    sys.exit(BAD_INPUT)


def _files_in(folder: Path) -> list[Path]:
    """Its tables, and `request.json`. Results that were saved beside them are left alone."""
    files = [
        file for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~")) and file.is_file()
    ]
    texts = [file for file in files if suffix_of(file.name) in (".csv", ".tsv")]
    request = [file for file in files if file.name.lower() == "request.json"]
    books = [
        file for file in files if suffix_of(file.name) in (*WORKBOOKS, ".zip") and not is_our_answer(file)
    ]
    if request and b'"problem"' in _part(request[0]).content:
        books = []
    elif texts:
        # A workbook beside CSV files is most often where they came from.
        given = {None, *(names_a_table(stem_of(file.name)) for file in texts)}
        is_whole = is_whole_problem(given)
        books = [
            file
            for file in books
            if (table := names_a_table(stem_of(file.name))) not in given
            and (not is_whole or table == stem_of(file.name).lower())
        ]
    if not (texts or request or books):
        raise click.BadParameter(f"{folder} holds no CSV file, workbook or request.json.", param_hint="PATH")
    return sorted(texts + request + books)


def _part(file: Path) -> Part:
    try:
        with click.open_file(str(file), "rb") as stream:
            content = json_body.read_capped(stream, Settings.from_environment())
    except OSError as error:
        raise click.BadParameter(f"Cannot read {file}: {error.strerror}.", param_hint="PATH") from None
    except RefusedError as error:
        refuse(error.faults.listed, error.faults.total)
    return part_for(file.name.encode(errors="replace").decode(), content)
