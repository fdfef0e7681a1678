"""The cores that a run may use beside its own, and work spread over them. Solvers release the GIL."""

import threading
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

    def side_by_side(self, next_work: Callable[[], Callable[[], T] | None]) -> Iterator[T]:
        """Yields results as they come. Ends when nothing runs, and `next_work` has nothing either."""
        running: set[Future[T]] = set()
        borrowed = 0
        try:
            with ThreadPoolExecutor(_MOST_THREADS) as threads:
                while True:
                    for _ in range(borrowed - max(len(running) - 1, 0)):
                        self.give_back()
                        borrowed -= 1
                    while not running or self.borrow():
                        borrowed += bool(running)
                        if (work := next_work()) is None:
                            break
                        running.add(threads.submit(work))
                    if not running:
                        return
                    if borrowed == len(running):
                        self.give_back()
                        borrowed -= 1
                    done, running = wait(running, 0.2, FIRST_COMPLETED)
                    for future in done:
                        yield future.result()
        finally:
            for _ in range(borrowed):
                self.give_back()

    def each(self, works: list[Callable[[], T]]) -> Iterator[T]:
        waiting = iter(works)
        return self.side_by_side(lambda: next(waiting, None))
