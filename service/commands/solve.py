"""`lanewise solve`"""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, BinaryIO

import click
import orjson
from rich.console import Console
from rich.progress import (
    BarColumn,
    MofNCompleteColumn,
    Progress,
    SpinnerColumn,
    TextColumn,
    TimeElapsedColumn,
)

from engine.chatter import chatter_dropped
from schemas import json_body
from schemas.events import Ended, Event, Published
from schemas.faults import RefusedError
from schemas.request import Request
from schemas.request_schema import read_request
from schemas.settings import Settings
from service.commands.options import core_count
from service.commands.report import print_faults, print_result

BAD_INPUT = 2
NO_PLAN = 3


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON, with each solution's whole plan."
)
def solve(file: BinaryIO, as_json: bool) -> None:
    """Solve a request in this process. Ctrl-C keeps the plans found so far.

    Exits with 0 if every run has a plan, 3 if one has none, and 2 for bad input.
    """
    settings = Settings.from_environment()
    try:
        request = read_request(json_body.parse(json_body.read_body(file, settings), settings), settings)
    except RefusedError as error:
        print_faults(error.faults.listed, "Error", error.faults.total)
        sys.exit(BAD_INPUT)
    with chatter_dropped():
        result = _with_progress(request, settings)
    if as_json:
        click.echo(orjson.dumps(result, option=orjson.OPT_INDENT_2))
    else:
        print_result(result, [objective.metric for objective in request.objectives], request.warnings)
    sys.exit(0 if all(run["solutions"] for run in result["runs"]) else NO_PLAN)


def _with_progress(request: Request, settings: Settings) -> dict[str, Any]:
    # Loading the solvers takes a moment that the other commands need not pay.
    from engine import in_process
    from engine.diagnosis import FeasibleAfterAllError
    from engine.run import UntrustedAnswerError

    console, stop, plans = Console(stderr=True), threading.Event(), 0
    columns = (
        SpinnerColumn(),
        BarColumn(),
        MofNCompleteColumn(),
        TextColumn("runs, {task.description}"),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("no plan yet", total=request.size()["runs"])

        def watch(event: Event) -> None:
            nonlocal plans
            if isinstance(event, Published):
                plans += 1 - len(event.supersedes)
                progress.update(bar, description=f"plans found: {plans:,}")
            elif isinstance(event, Ended):
                progress.advance(bar)

        # On a thread, since a signal is not handled while the solver's native code runs.
        solving = ThreadPoolExecutor(1).submit(
            in_process.solve, request, settings, watch, stop, core_count() - 1
        )
        while not solving.done():
            try:
                wait([solving], timeout=0.2)
            except KeyboardInterrupt:
                if stop.is_set():
                    progress.stop()
                    os._exit(130)
                stop.set()
    try:
        return solving.result()
    except (UntrustedAnswerError, FeasibleAfterAllError) as error:
        raise click.ClickException(str(error)) from None
