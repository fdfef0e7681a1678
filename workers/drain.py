"""A worker that is told to stop takes no more runs, and gives those that it has some time to end."""

import math
import mmap
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

HURRY = signal.SIGUSR2
"""Ends a drain at once."""


class Drain:
    """Made before the pool forks, since Celery does not tell the pool's processes that it is stopping."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._shared = np.frombuffer(mmap.mmap(-1, 8), float)
        self._shared[0] = self._own = math.inf

    def begin(self, hurries: bool = False) -> None:
        self._shared[0] = min(self._shared[0], time.monotonic() + self._seconds * (not hurries))

    @property
    def has_begun(self) -> bool:
        return bool(min(self._shared[0], self._own) < math.inf)

    @property
    def is_over(self) -> bool:
        return bool(min(self._shared[0], self._own) <= time.monotonic())

    @contextmanager
    def putting_off_sigterm(self) -> Iterator[None]:
        """In a pool's process. systemd sends the signal to every process, and not only to the first."""

        def put_off(*_: object) -> None:
            self._own = min(self._own, time.monotonic() + self._seconds)

        before = signal.signal(signal.SIGTERM, put_off)
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, before)
            if self._own < math.inf:
                signal.raise_signal(signal.SIGTERM)
