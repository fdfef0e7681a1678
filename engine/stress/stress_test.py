"""A run's stress test: which plans are tried, and for how long."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from engine.answers.on_demand import audit_stored
from engine.answers.record import Record
from engine.answers.renumbering import moved_pointers
from engine.answers.result import Yardstick, solution_id
from engine.problems.network.formulation import NetworkFormulation
from engine.solvers.interface import UnsolvedError
from engine.stress.draws import Draws
from engine.stress.trial import Trial
from schemas.answers.events import STRESS_CUT_SHORT, Kept, Logged, Revised
from schemas.columns.faults import Fault
from schemas.problems.network.hedged import Places

_TELL_EVERY_SECONDS = 2.0


def stress_test(
    formulation: NetworkFormulation, places: Places, record: Record, stop: threading.Event
) -> list[Fault]:
    """Revises the plans that stand, the recommended one first. Each has an equal share of the time left."""
    request, run = formulation.build.purpose.request, formulation.build.purpose.run
    options, deadline = request.stress_test, time.monotonic() + request.solver.time_limit
    assert options
    draws, standing = Draws(formulation.build.network, places, options), [k for k, _ in record.plans.values()]
    best = Yardstick(request.objectives, *record.scale).listed(0, standing)["recommended"]
    standing.sort(key=lambda kept: solution_id(0, kept.number) != best)
    wanted = standing if options.plans == "all" else standing[:1]
    waiting = [kept for kept in wanted if _samples_of(kept) < options.samples]

    def seconds_left() -> float:
        return 0.0 if stop.is_set() else max(deadline - time.monotonic(), 0.0)

    for at, kept in enumerate(waiting):
        if not (share := seconds_left() / (len(waiting) - at)):
            break
        began, audit = time.monotonic(), audit_stored(request, run, places, record.plans[kept.number][1])
        trial = Trial(formulation, audit, draws)
        for _ in _with_pauses(trial, options.samples, began + share, seconds_left):
            if trial.done > _samples_of(kept):
                stress = moved_pointers(trial.findings(), places)
                record.take(Revised(replace(kept, summary=kept.summary | {"stress": stress})))
        seconds = time.monotonic() - began
        record.take(Logged(f"Tried plan {kept.number} on {trial.done:,} samples in {seconds:.3f} s"))

    fewest = min(_samples_of(record.plans[kept.number][0]) for kept in wanted)
    if fewest == options.samples:
        return []
    message = (
        f"The stress test ended after {fewest:,} of {options.samples:,} samples. The plans are not affected."
        + " It has `solver.time_limit` for itself." * (not stop.is_set())
    )
    return [Fault(pointer="/stress_test/samples", code=STRESS_CUT_SHORT, message=message)]


def _with_pauses(trial: Trial, count: int, until: float, seconds_left: Callable[[], float]) -> Iterator[None]:
    """Pauses now and then, and at its end, so that what is known can be stored."""
    told = time.monotonic()
    with suppress(UnsolvedError):
        for _ in trial.steps(count, seconds_left):
            if (now := time.monotonic()) >= until or not seconds_left():
                break
            if now >= told + _TELL_EVERY_SECONDS:
                told = now
                yield
    yield


def _samples_of(kept: Kept) -> int:
    return int(kept.summary.get("stress", {}).get("samples", 0))
