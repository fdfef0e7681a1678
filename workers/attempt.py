"""One attempt at a run: watches the solver's process, stores what it finds, and keeps the lease."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from schemas.answers.events import (
    STRESS_CUT_SHORT,
    Diagnosed,
    Ended,
    Logged,
    Searched,
    Superseded,
    no_plan_in_time,
)
from schemas.columns.faults import Fault
from schemas.settings import Settings
from store import jobs, leases, results
from store.database import Database
from store.errors import UnavailableError
from store.leases import Claim, LeaseLostError
from store.results import PackedPlan, Storable
from workers.solver_process import Failed, SolverProcess

_TICK_SECONDS = 0.1
# CBC hears a request to stop only once it has an incumbent. Before that, there is nothing to lose.
_STOP_SECONDS = 1.4
# A time limit holds to within 2 s or 2%. What is left of that is for the kill and the last write.
_OVERRUN_SECONDS = 1.7
_OVERRUN_SHARE = 0.017

log = logging.getLogger(__name__)


def attempt(
    database: Database,
    claim: Claim,
    settings: Settings,
    is_stopping: Callable[[], bool],
    spare_cores: Callable[[], int],
) -> None:
    ids = claim.for_log
    log.info("The run starts.", extra=ids)
    began = time.monotonic()
    stored = jobs.stored_request(database, claim.serial)
    if stored is None:
        return
    plans = results.plans_so_far(database, claim)
    solver = SolverProcess(claim, stored, plans, began, settings.max_solutions, spare_cores)
    try:
        outcome, message = _Attempt(database, claim, settings, is_stopping, solver, began).see_through()
        ending = {"outcome": outcome, "seconds": round(time.monotonic() - began, 3)}
        log.log(
            logging.WARNING if outcome in ("failed", "lost") else logging.INFO, message, extra=ids | ending
        )
    except LeaseLostError:
        log.warning("The run is no longer this worker's.", extra=ids)
    except UnavailableError:
        raise
    except Exception:
        log.exception("The worker has a fault of its own.", extra=ids)
        leases.report_crash(database, claim, "internal_error", "The worker has a fault of its own.")
    finally:
        solver.end()


class _Attempt:
    def __init__(
        self,
        database: Database,
        claim: Claim,
        settings: Settings,
        is_stopping: Callable[[], bool],
        solver: SolverProcess,
        began: float,
    ) -> None:
        self._database = database
        self._claim = claim
        self._settings = settings
        self._is_stopping = is_stopping
        self._solver = solver
        self._began = self._renewed = began
        self._allowed = claim.time_limit + max(_OVERRUN_SECONDS, _OVERRUN_SHARE * claim.time_limit)
        self._kill_at = began + self._allowed
        self._is_asked_to_stop = False
        self._searched: Ended | None = None
        """How the search ended, while its plans are being stress tested."""
        self._diagnosis: dict[str, Any] | None = None
        self._unstored: list[Storable] = []
        self._standing = {kept.number for kept in claim.earlier}
        self._last: Ended | Failed | None = None
        self._hands_back = False

    def see_through(self) -> tuple[str, str]:
        """Says how it ended, in a word and in a sentence."""
        solver, most_memory = self._solver, self._settings.solver_memory_mb
        while True:
            self._listen()
            if most_memory and not self._last and solver.megabytes() > most_memory:
                self._kill()
                return self._crashed(
                    "out_of_memory", f"The solver passed its memory cap of {most_memory:,} MB."
                )
            if self._last or solver.is_silent or time.monotonic() >= self._kill_at:
                break
            self._keep_in_touch()

        has_died = solver.is_silent
        self._kill()
        if isinstance(self._last, Failed):
            log.error(self._last.message, extra=self._claim.for_log | self._last.for_log)
            if self._searched:
                return self._ended(self._cut_short(self._searched, self._last.message))
            self._finish(partial(leases.report_failure, code=self._last.code, cause=self._last.message))
            return "failed", "The run failed."
        if self._hands_back and (self._last is None or _is_unfinished(self._last)):
            self._finish(leases.hand_back)
            return "handed_back", "The run is handed back."
        if self._last is None and has_died:
            return self._crashed(*solver.cause_of_death())
        if self._last:
            return self._ended(self._last)
        self._unstored.append(Logged(cause := "The solver did not stop by itself, and was killed."))
        if self._searched:
            return self._ended(self._cut_short(self._searched, cause))
        if self._standing or self._diagnosis:
            outcome = "feasible" if self._standing else "infeasible"
            return self._ended(Ended(outcome, None, self._seconds, self._diagnosis))
        return self._ended(
            Ended("no_solution", None, self._seconds, None, [no_plan_in_time(self._is_asked_to_stop)])
        )

    @property
    def _seconds(self) -> float:
        return round(time.monotonic() - self._began, 3)

    def _ended(self, ending: Ended) -> tuple[str, str]:
        self._unstored.append(ending)
        self._finish()
        return ending.outcome, f"The run has ended: {ending.outcome}."

    def _cut_short(self, searched: Ended, cause: str) -> Ended:
        message = f"The stress test did not end. The plans are not affected. {cause}"
        warning = Fault(pointer="/stress_test/samples", code=STRESS_CUT_SHORT, message=message)
        return replace(searched, seconds=self._seconds, warnings=[*searched.warnings, warning])

    def _listen(self) -> None:
        """For one tick, so that what arrives together is stored together."""
        until = min(time.monotonic() + _TICK_SECONDS, self._kill_at)
        while not self._last and not self._solver.is_silent and (left := until - time.monotonic()) > 0:
            self._take(self._solver.receive(left))

    def _kill(self) -> None:
        """Keeps all that the solver had finished sending."""
        self._solver.end()
        self._take(self._solver.receive(0))

    def _take(self, events: list[Storable | Failed]) -> None:
        for event in events:
            if isinstance(event, Ended | Failed):
                self._last = event
                continue
            if isinstance(event, Searched):
                self._searched = event.ending
                if not self._is_asked_to_stop:
                    self._kill_at = time.monotonic() + self._allowed
                continue
            self._unstored.append(event)
            if isinstance(event, PackedPlan):
                self._standing = self._standing - set(event.supersedes) | {event.solution.number}
            elif isinstance(event, Superseded):
                self._standing -= set(event.numbers)
            elif isinstance(event, Diagnosed):
                self._diagnosis = event.diagnosis

    def _keep_in_touch(self) -> None:
        if self._is_stopping() and not self._hands_back:
            self._hands_back = True
            self._stop()
        try:
            if self._unstored or time.monotonic() > self._renewed + self._claim.lease_seconds / 5:
                self._store()
            if leases.is_cancelled(self._database, self._claim):
                self._stop()
        except UnavailableError as error:
            # The solver goes on. Its findings wait here until the database is back.
            log.warning("The database does not answer: %s", error, extra=self._claim.for_log)
            time.sleep(0.5)

    def _stop(self) -> None:
        self._solver.ask_to_stop()
        self._is_asked_to_stop = True
        self._kill_at = min(self._kill_at, time.monotonic() + _STOP_SECONDS)

    def _store(self) -> None:
        results.record(self._database, self._claim, self._unstored)
        self._unstored, self._renewed = [], time.monotonic()

    def _crashed(self, code: str, cause: str) -> tuple[str, str]:
        self._unstored += map(Logged, self._solver.output.decode(errors="replace").splitlines()[-10:])
        # One more crash would fail the job, for the sake of its stress test.
        if self._searched and self._claim.is_last_chance:
            return self._ended(self._cut_short(self._searched, cause))
        self._finish(partial(leases.report_crash, code=code, cause=cause))
        return "lost", cause

    def _finish(self, report: Callable[[Database, Claim], None] | None = None) -> None:
        """Waits out a database that is down, since the alternative is to solve the run again."""
        while True:
            try:
                if self._unstored:
                    self._store()
                if report:
                    report(self._database, self._claim)
                return
            except UnavailableError:
                if self._is_stopping():
                    raise
                time.sleep(0.5)


def _is_unfinished(ending: Ended) -> bool:
    """Another attempt might do better."""
    codes = {warning["code"] for warning in ending.warnings}
    return ending.outcome in ("feasible", "no_solution") or STRESS_CUT_SHORT in codes
