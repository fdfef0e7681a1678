"""Which of a worker's slots are busy, so that a run can use the cores of the idle ones."""

import mmap
import time

import numpy as np

# A slot that is killed stops reporting, and so counts as idle again.
_SILENT_SECONDS = 1.0


class Slots:
    """Made before the pool forks, and shared by all that is forked from it."""

    def __init__(self, count: int) -> None:
        self._busy_until = np.frombuffer(mmap.mmap(-1, 8 * count), float)

    def report(self, slot: int, is_busy: bool) -> None:
        self._busy_until[slot % len(self._busy_until)] = time.monotonic() + _SILENT_SECONDS * is_busy

    def spare(self) -> int:
        """The idle slots that fall to one busy one."""
        busy = max(1, int((self._busy_until > time.monotonic()).sum()))
        return (len(self._busy_until) - busy) // busy
