"""Shows a board's best point while its search goes on, so that a time limit or a cancel cannot lose it."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from engine.search.board import Board
from schemas.columns.fuzzy import Floats

_LOOK_SECONDS = 0.1


@contextmanager
def shown_meanwhile(
    board: Board, show: Callable[[Floats, float | None], None], after: float
) -> Iterator[None]:
    """On a thread, since a solver may be silent for long. Showing takes a tenth of the time at most."""
    is_over = threading.Event()

    def watch() -> None:
        value, gap, shown, due = float("inf"), None, None, 0.0
        is_over.wait(after)
        while not is_over.is_set():
            began = time.monotonic()
            is_urgent = board.resources.clock.left <= 0
            if (
                board.value < value
                and (began >= due or is_urgent)
                and (best := board.settled_best()) is not None
            ):
                shown, value, gap = board.model.tidy(best), board.goal(best), None
                show(shown, None)
                due = began + 10 * (time.monotonic() - began)
            now = board.gap_at(value)
            if shown is not None and now is not None and (gap is None or now < 0.95 * gap):
                show(shown, gap := now)
            is_over.wait(_LOOK_SECONDS)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        is_over.set()
        watcher.join()
