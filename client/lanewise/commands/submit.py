"""`lanewise submit`"""

import os
import sys
from pathlib import Path

import click

from lanewise.commands import inputs
from lanewise.commands.report import print_faults, print_result
from lanewise.connection import Connection, over_http
from lanewise.errors import JobFailedError, LanewiseError, RefusedError
from lanewise.job import Job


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
    for file in filter(None, (out, plan)):
        if not file.absolute().parent.is_dir():
            raise click.BadParameter(f"There is no folder {file.parent}.")
    try:
        send = over_http(url.rstrip("/"), os.environ.get("LANEWISE_API_KEY", "").strip())
        connection = Connection(url, send, retry_for, lambda note: click.echo(note, err=True))
        job = Job(connection, connection.post("/v1/jobs", inputs.parts_of(paths, chosen), key), "rows")
        if wait or out or plan:
            click.echo(f"Posted as job {job.id}.", err=True)
            sys.exit(_collect(job, out, plan))
        print_faults(job.state["warnings"], "Warning")
        click.echo(job.id)
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    except RefusedError as error:
        inputs.refuse(error.problem.get("errors") or [{"message": error.faults[0].message}], error.total)
    except (LanewiseError, OSError) as error:
        raise click.ClickException(str(error)) from None


def _collect(job: Job, out: Path | None, plan: Path | None) -> int:
    """A job that has failed still has the plans that it found."""
    try:
        result, failure = job.wait(), "The job was cancelled." * (job.status == "cancelled")
    except JobFailedError as error:
        result, failure = job.result(), str(error)
    print_result(
        result.runs, [objective["metric"] for objective in job.state["objectives"]], job.state["warnings"]
    )
    if out:
        result.save(out)
    if plan and result.runs[0]["recommended"]:
        result.plan().save(plan)
    if failure:
        raise click.ClickException(failure)
    return 0 if all(run["solutions"] for run in result.runs) else inputs.NO_PLAN
