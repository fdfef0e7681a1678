"""`lanewise solve`"""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import click
import orjson

from engine import in_process
from engine.search.cpu_quota import core_count
from engine.solvers.silence import solvers_silenced
from lanewise.commands import inputs
from lanewise.commands.report import print_result
from lanewise.progress import progress_bar
from schemas.answers.events import Ended, Event, Published, Superseded
from schemas.columns.faults import Fault, RefusedError
from schemas.request.request import Request
from schemas.settings import Settings
from service.commands.reading import read


@click.command()
@inputs.arguments
@click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON, with each solution's whole plan."
)
def solve(paths: tuple[Path, ...], chosen: tuple[str, ...], as_json: bool) -> None:
    """Solve a request in this process. Ctrl-C keeps the plans found so far.

    PATH is a JSON file, a workbook, a folder of CSV files or a model file. Exits with 0 if every run has a
    plan, 3 if one has none, and 2 for bad input.
    """
    settings = Settings.from_environment()
    try:
        request = read(paths, chosen, settings).request
    except RefusedError as error:
        inputs.refuse(error.faults.listed, error.faults.total)
    if request.start_from:
        message = "Earlier jobs are kept by a service. Use `lanewise submit`."
        inputs.refuse([Fault(pointer="/start_from", code="needs_service", message=message)], 1)
    with solvers_silenced():
        result = _with_progress(request, settings)
    if as_json:
        click.echo(orjson.dumps(result, option=orjson.OPT_INDENT_2))
    else:
        print_result(result["runs"], [objective.metric for objective in request.objectives], request.warnings)
    sys.exit(0 if all(run["solutions"] for run in result["runs"]) else inputs.NO_PLAN)


def _with_progress(request: Request, settings: Settings) -> dict[str, Any]:
    stop, done, plans = threading.Event(), 0, 0

    def watch(event: Event) -> None:
        nonlocal done, plans
        match event:
            case Published(supersedes=numbers) | Superseded(numbers):
                plans += isinstance(event, Published) - len(numbers)
            case Ended():
                done += 1

    # On a thread, since a signal is not handled while the solver's native code runs.
    solving = ThreadPoolExecutor(1).submit(in_process.solve, request, settings, watch, stop, core_count() - 1)
    with progress_bar(request.run_count) as show:
        while not solving.done():
            try:
                wait([solving], timeout=0.2)
                show(done, plans)
            except KeyboardInterrupt:
                if stop.is_set():
                    break
                stop.set()
    if not solving.done():
        os._exit(130)
    return solving.result()
