"""Requests by route and status. A process counts its own, and adds them to the store's now and then."""

import threading
import time
from collections import Counter
from contextlib import suppress

from store import counters
from store.database import Database
from store.errors import UnavailableError

_PAUSE_SECONDS = 2


class RequestCounts:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._unstored: Counter[str] = Counter()
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def count(self, method: str, route: str, status: int) -> None:
        with self._lock:
            self._unstored[f"requests {method} {route} {status}"] += 1
            # Started here, since a thread does not survive gunicorn's fork.
            if self._thread is None:
                self._thread = threading.Thread(target=self._keep_storing, daemon=True)
                self._thread.start()

    def store(self) -> None:
        """What cannot be stored now is kept for the next time."""
        with self._lock:
            taken, self._unstored = self._unstored, Counter()
        with suppress(UnavailableError):
            if taken:
                with self._database.writing() as connection:
                    counters.add(connection, taken)
            return
        with self._lock:
            self._unstored += taken

    def _keep_storing(self) -> None:
        while True:
            time.sleep(_PAUSE_SECONDS)
            self.store()
