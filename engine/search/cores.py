"""The cores that a run may use beside its own, and work spread over them. Solvers release the GIL."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")
_MOST_THREADS = 16


class Cores:
    def __init__(self, spare: Callable[[], int] = lambda: 0) -> None:
        """`spare` tells how many are idle at the moment, which changes as other jobs come and go."""
        self.spare = spare
        self._borrowed = 0
        self._lock = threading.Lock()

    def borrow(self) -> bool:
        with self._lock:
            granted = self._borrowed < min(self.spare(), _MOST_THREADS - 1)
            self._borrowed += granted
            return granted

    def give_back(self) -> None:
        with self._lock:
            self._borrowed -= 1

    @property
    def are_wanted_back(self) -> bool:
        return self._borrowed > self.spare()

    def side_by_side(self, next_work: Callable[[], Callable[[], T] | None], hold: float = 0) -> Iterator[T]:
        """Yields results as they come. Ends when nothing runs, and `next_work` has nothing either.

        A result waits up to `hold` seconds for earlier work, so that quick work always comes in one order.
        """
        started: list[Future[T]] = []
        ended_at: dict[Future[T], float] = {}
        borrowed = 0

        def running() -> list[Future[T]]:
            return [future for future in started if future not in ended_at]

        try:
            with ThreadPoolExecutor(_MOST_THREADS) as threads:
                while True:
                    # The first thread works on the run's own core.
                    while not running() or self.borrow():
                        borrowed = len(running())
                        if (work := next_work()) is None:
                            break
                        started.append(threads.submit(work))
                    borrowed = self._keep(borrowed, len(running()) - 1)
                    if not started:
                        return
                    ended_at |= dict.fromkeys(wait(running(), 0.2, FIRST_COMPLETED).done, time.monotonic())
                    borrowed = self._keep(borrowed, len(running()) - 1)
                    for future in [future for future in started if future in ended_at]:
                        if future is started[0] or time.monotonic() >= ended_at[future] + hold:
                            started.remove(future)
                            del ended_at[future]
                            yield future.result()
        finally:
            self._keep(borrowed, 0)

    def each(self, works: list[Callable[[], T]]) -> Iterator[T]:
        waiting = iter(works)
        return self.side_by_side(lambda: next(waiting, None), hold=1)

    def _keep(self, borrowed: int, needed: int) -> int:
        for _ in range(borrowed - max(needed, 0)):
            self.give_back()
        return max(needed, 0)
