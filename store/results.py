"""What runs have found: written as it arrives, and read for results and plans."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import orjson
import sqlalchemy as sa

from schemas.answers.events import (
    Diagnosed,
    Ended,
    Kept,
    Logged,
    Published,
    Revised,
    Scaled,
    Searched,
    Superseded,
)
from schemas.columns.faults import MOST_LISTED
from store import counters, endings, leases, logs, queue
from store.database import Database, packed_pieces, unpacked
from store.leases import Claim
from store.tables import jobs, runs, solutions

_LINES_AT_ONCE = 10_000


@dataclass(frozen=True)
class PackedPlan:
    """A published plan, with its tables as they are stored."""

    solution: Kept
    tables: bytes
    supersedes: list[int]


Storable = PackedPlan | Revised | Superseded | Scaled | Logged | Diagnosed | Searched | Ended


def packed_plan(event: Published) -> PackedPlan:
    """It takes seconds for a large plan, so it is not for the process that holds the lease."""
    return PackedPlan(event.solution, packed_pieces(_json_pieces(event.tables)), event.supersedes)


def _json_pieces(tables: dict[str, Any]) -> Iterator[bytes]:
    """The whole text would take hundreds of megabytes, and hold up other threads while it is made."""
    yield b"{"
    for at, (name, lines) in enumerate(tables.items()):
        yield b"," * (at > 0) + orjson.dumps(name) + b":"
        if not isinstance(lines, list):
            yield orjson.dumps(lines)
            continue
        yield b"["
        for start in range(0, len(lines), _LINES_AT_ONCE):
            yield b"," * (start > 0) + orjson.dumps(lines[start : start + _LINES_AT_ONCE])[1:-1]
        yield b"]"
    yield b"}"


def record(database: Database, claim: Claim, events: Sequence[Storable]) -> None:
    """Stores a run's events and renews its lease, all or nothing. Storing them twice does no harm."""
    with database.writing() as connection:
        _record(connection, claim, events)


def record_trial(database: Database, claim: Claim, size: int, events: Sequence[Storable]) -> None:
    """Takes a run and ends it in one step, unless a slot has taken it meanwhile."""
    with database.writing() as connection:
        endings.lock_job(connection, claim.serial)
        leases.take(connection, claim, sum(event.seconds for event in events if isinstance(event, Ended)))
        connection.execute(jobs.update().where(jobs.c.serial == claim.serial).values(express_size=size))
        _record(connection, claim, events)
        counters.add(connection, counters.observed(counters.WAIT, claim.waited))


def _record(connection: sa.Connection, claim: Claim, events: Sequence[Storable]) -> None:
    new = [_solution_row(claim, event) for event in events if isinstance(event, PackedPlan)]
    job, run = leases.renew(connection, claim)
    logs.append(connection, job, claim.run, [event.line for event in events if isinstance(event, Logged)])
    run_changes: dict[str, Any] = {}
    job_changes: dict[str, Any] = {}
    gone: list[int] = []
    ending = None
    for event in events:
        match event:
            case PackedPlan(supersedes=numbers) | Superseded(numbers):
                gone += numbers
            case Scaled() | Diagnosed():
                run_changes |= asdict(event)
            case Ended():
                ending = event

    if new := [row for row in new if row["number"] > run.last_number]:
        connection.execute(solutions.insert(), new)
        run_changes["last_number"] = new[-1]["number"]
    for revised in (event.solution for event in events if isinstance(event, Revised)):
        own = _of_run(claim).where(solutions.c.number == revised.number)
        connection.execute(own.values(summary=revised.summary))
    dropped = _supersede(connection, claim, gone) if gone else 0
    if len(new) != dropped:
        job_changes["solutions"] = job.solutions + len(new) - dropped
    if ending:
        run_changes |= asdict(ending) | {"status": "ended", "lease_until": None}
        known = {(warning["pointer"], warning["code"]) for warning in job.warnings}
        fresh = [warning for warning in ending.warnings if (warning["pointer"], warning["code"]) not in known]
        job_changes |= {
            "runs_done": job.runs_done + 1,
            "warnings": (job.warnings + fresh)[: 2 * MOST_LISTED],
        }
    if run_changes:
        connection.execute(runs.update().where(claim.the_run), run_changes)
    if job_changes:
        connection.execute(jobs.update().where(jobs.c.serial == claim.serial), job_changes)
    if ending:
        queue.charge(connection, claim.tenant, ending.seconds)
        endings.end_job_if_done(connection, claim.serial)
        counters.add(connection, counters.of_run(ending.outcome, ending.seconds))


def _solution_row(claim: Claim, event: PackedPlan) -> dict[str, Any]:
    own = {"job": claim.serial, "run": claim.run, "stands": True, "tables": event.tables}
    return own | vars(event.solution)


def _of_run(claim: Claim) -> sa.Update:
    return solutions.update().where(solutions.c.job == claim.serial, solutions.c.run == claim.run)


def _supersede(connection: sa.Connection, claim: Claim, numbers: list[int]) -> int:
    """They stay, unlisted, for a client that has already been given their ids."""
    own = _of_run(claim).where(solutions.c.stands)
    return connection.execute(own.where(solutions.c.number.in_(numbers)).values(stands=False)).rowcount


def runs_of(
    database: Database, serial: int, position: int | None = None
) -> list[tuple[sa.Row[Any], list[Kept]]]:
    """Each run, or just one, with its standing solutions."""
    wanted = sa.select(runs).where(runs.c.job == serial).order_by(runs.c.position)
    standing = sa.select(solutions.c.run, solutions.c.number, solutions.c.slot, solutions.c.summary).where(
        solutions.c.job == serial, solutions.c.stands
    )
    if position is not None:
        wanted, standing = (
            wanted.where(runs.c.position == position),
            standing.where(solutions.c.run == position),
        )
    by_run = defaultdict(list)
    with database.snapshot() as connection:
        for run, *kept in connection.execute(standing):
            by_run[run].append(Kept(*kept))
        return [(run, by_run[run.position]) for run in connection.execute(wanted)]


def solution(database: Database, serial: int, run: int, number: int) -> tuple[Any, Kept] | None:
    """With its run's ideal and anti-ideal."""
    query = (
        sa.select(solutions.c.slot, solutions.c.summary, runs.c.ideal, runs.c.anti_ideal)
        .where(_one(serial, run, number))
        .join(runs, (runs.c.job == solutions.c.job) & (runs.c.position == solutions.c.run))
    )
    with database.reading() as connection:
        row = connection.execute(query).first()
    return row and (row, Kept(number, row.slot, row.summary))


def tables(database: Database, serial: int, run: int, number: int) -> bytes | None:
    """A solution's, as JSON."""
    with database.reading() as connection:
        packed = connection.execute(sa.select(solutions.c.tables).where(_one(serial, run, number))).scalar()
    return packed and unpacked(packed)


def _one(serial: int, run: int, number: int) -> sa.ColumnElement[bool]:
    return (solutions.c.job == serial) & (solutions.c.run == run) & (solutions.c.number == number)


def plans_so_far(database: Database, claim: Claim) -> dict[int, bytes]:
    """The packed tables of the plans that an earlier attempt has left, by number."""
    if not claim.earlier:
        return {}
    own = sa.select(solutions.c.number, solutions.c.tables).where(
        solutions.c.job == claim.serial, solutions.c.run == claim.run, solutions.c.stands
    )
    with database.reading() as connection:
        return {row.number: row.tables for row in connection.execute(own)}
