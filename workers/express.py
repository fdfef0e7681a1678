"""The express lane: `python -m workers.express`. It tries small jobs while every slot holds a long run.

A trial holds no lease, and nothing of it is stored unless the run ends. So a job that turns out long is back
in line as if nothing had happened, and no other run is stopped for it.
"""

import logging
import time

from schemas.answers.events import Ended
from schemas.settings import Settings
from store import jobs, leases, results
from store.database import Database
from store.errors import UnavailableError
from store.leases import Claim, LeaseLostError
from store.results import Storable
from workers.json_logs import log_as_json
from workers.memory import prepare_to_fork
from workers.solver_process import Failed, SolverProcess, warm_up

_PAUSE_SECONDS = 0.1
# A trial gives way after the first if another job waits for one, and ends after the second.
_SURE_SECONDS = 0.7
_MOST_SECONDS = 3

log = logging.getLogger("workers.express")


def main() -> None:
    settings = Settings.from_environment()
    log_as_json(settings.log_level)
    warm_up()
    prepare_to_fork()
    database = Database(settings.database_url)
    while True:
        try:
            if trial := leases.trial_next(database, settings.lease_seconds):
                _try(database, *trial, settings)
                continue
        except LeaseLostError:
            continue
        except UnavailableError:
            # The reaper tells of it.
            time.sleep(1)
        time.sleep(_PAUSE_SECONDS)


def _try(database: Database, trial: Claim, size: int, settings: Settings) -> None:
    began = time.monotonic()
    if not (stored := jobs.stored_request(database, trial.serial)):
        return
    solver = SolverProcess(trial, stored, {}, began, settings.max_solutions, lambda: 0, niceness=0)
    events: list[Storable] = []
    try:
        while not (events and isinstance(events[-1], Ended)):
            seconds, until = time.monotonic() - began, time.monotonic() + _PAUSE_SECONDS
            is_too_large = 0 < settings.solver_memory_mb < solver.megabytes()
            if solver.is_silent or is_too_large or seconds > _MOST_SECONDS:
                return
            if seconds > _SURE_SECONDS and leases.has_trial_waiting(database):
                return
            while not solver.is_silent and time.monotonic() < until:
                for event in solver.receive(until - time.monotonic()):
                    if isinstance(event, Failed):
                        return
                    events.append(event)
    finally:
        solver.end()
    ending = events[-1]
    assert isinstance(ending, Ended)
    results.record_trial(database, trial, size, events)
    log.info(
        f"The run has ended: {ending.outcome}.",
        extra=trial.for_log | {"outcome": ending.outcome, "seconds": ending.seconds},
    )


if __name__ == "__main__":
    main()
