"""Shows a board's best point while its search goes on, so that a time limit or a cancel cannot lose it."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from engine.search.board import Board
from engine.search.solving import LARGE_PROGRAM
from schemas.columns.fuzzy import Floats

_LOOK_SECONDS = 0.1
# A point that gains less than this share waits several times as long, since each one is stored.
_SLIGHT = 1e-3


@contextmanager
def shown_meanwhile(
    board: Board, show: Callable[[Floats, float | None], None], after: float
) -> Iterator[None]:
    """On a thread, since a solver may be silent for long. Showing takes a tenth of the time at most."""
    is_over = threading.Event()

    def watch() -> None:
        value, gap, shown, last, cost = float("inf"), None, None, 0.0, 0.0
        is_over.wait(after)
        while not is_over.is_set():
            began, gain = time.monotonic(), value - board.value
            pause = cost * (10 if gain > _SLIGHT * abs(board.value) else 40)
            if gain > 0 and (began >= last + pause or board.resources.clock.left <= 0):
                best = board.settled_best() if board.size < LARGE_PROGRAM else board.best
                assert best is not None
                shown, value = board.model.tidy(best), board.goal(best)
                show(shown, gap := board.gap_at(value))
                last, cost = began, time.monotonic() - began
            now = board.gap_at(value)
            if shown is not None and now is not None and (gap is None or now < 0.95 * gap):
                show(shown, gap := now)
            is_over.wait(_LOOK_SECONDS)

    with ThreadPoolExecutor(1) as thread:
        watching = thread.submit(watch)
        try:
            yield
        finally:
            is_over.set()
        watching.result()
