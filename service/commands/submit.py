"""`lanewise submit`"""

import re
import sys
from pathlib import Path
from typing import Any

import click
import orjson

from schemas.answers.outcomes import ENDED
from service.client import Client, ServiceError
from service.commands import inputs
from service.commands.report import print_faults, print_result, progress_bar

_REFUSALS = (400, 404, 409, 413, 415, 422)


@click.command()
@inputs.arguments
@click.option("--url", envvar="LANEWISE_URL", default="http://127.0.0.1:8000", show_default=True)
@click.option("--wait", is_flag=True, help="Wait for the job, and print its result. Otherwise print its id.")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Wait, and save the result: as JSON, or as a workbook if the name ends in .xlsx.",
)
@click.option(
    "--plan",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Wait, and save the recommended plan in the same way.",
)
@click.option(
    "--idempotency-key", "key", help="Makes a second call give the first one's job. Random if absent."
)
@click.option(
    "--retry-for",
    type=click.FloatRange(min=0),
    default=60,
    show_default=True,
    help="Seconds to keep trying while the service is down or busy.",
)
def submit(
    paths: tuple[Path, ...],
    chosen: tuple[str, ...],
    url: str,
    wait: bool,
    out: Path | None,
    plan: Path | None,
    key: str | None,
    retry_for: float,
) -> None:
    """Post a request to a service. LANEWISE_API_KEY is sent if it is set.

    Exits with 0 if every run has a plan, 3 if one has none, 2 for bad input, and 1 if the service failed or
    the job was cancelled.
    """
    if not re.match("https?://[^/]", url):
        raise click.BadParameter("It starts with http:// or https://.", param_hint="--url")
    if key and not re.fullmatch("[ -~]+", key):
        raise click.BadParameter("Use ASCII letters, digits and signs.", param_hint="--idempotency-key")
    for file in filter(None, (out, plan)):
        if not file.absolute().parent.is_dir():
            raise click.BadParameter(f"There is no folder {file.parent}.")
    client = Client(url, retry_for, lambda note: click.echo(note, err=True))
    try:
        job = _posted(client, inputs.parts_of(paths, chosen), key)
        if wait or out or plan:
            click.echo(f"Posted as job {job['id']}.", err=True)
            sys.exit(_collect(client, _ended(client, job), out, plan))
        print_faults(job["warnings"], "Warning")
        click.echo(job["id"])
    except (ServiceError, OSError) as error:
        raise click.ClickException(str(error)) from None


def _posted(client: Client, parts: list[Any], key: str | None) -> Any:
    try:
        return client.post(parts, key)
    except ServiceError as error:
        if error.status not in _REFUSALS or not error.problem or error.problem["code"] == "not_found":
            raise
        faults = error.problem.get("errors") or [{"pointer": "", "code": "", "message": str(error)}]
        inputs.refuse(faults, error.problem.get("total", 1))


def _path(job: Any) -> str:
    """Its links start at the host, and --url may have a path already."""
    return f"/v1/jobs/{job['id']}"


def _ended(client: Client, job: Any) -> Any:
    with progress_bar(job["progress"]["runs_total"]) as show:
        while job["status"] not in ENDED:
            job = client.get(f"{_path(job)}?wait={1 if sys.stderr.isatty() else 25}")
            show(job["progress"]["runs_done"], job["progress"]["solutions"])
    return job


def _collect(client: Client, job: Any, out: Path | None, plan: Path | None) -> int:
    result = client.get(f"{_path(job)}/result")
    print_result(result, [objective["metric"] for objective in job["objectives"]], job["warnings"])
    if out:
        _save(client, f"{_path(job)}/result", out)
    if plan and result["runs"][0]["recommended"]:
        _save(client, f"{_path(job)}/solutions/recommended", plan)
    if job["status"] != "completed":
        raise ServiceError(
            f"The job failed. {job['error']['message']}" if job["error"] else "The job was cancelled."
        )
    return 0 if all(run["solutions"] for run in result["runs"]) else inputs.NO_PLAN


def _save(client: Client, path: str, file: Path) -> None:
    """Whole or not at all, since another program may be watching for it."""
    if file.suffix.lower() == ".xlsx":
        content = client.fetch(f"{path}?format=xlsx")
    else:
        content = orjson.dumps(client.get(path), option=orjson.OPT_INDENT_2)
    if file.exists() and not file.is_file():
        file.write_bytes(content)
        return
    unfinished = file.with_name(f".{file.name}.part")
    unfinished.write_bytes(content)
    unfinished.replace(file)
