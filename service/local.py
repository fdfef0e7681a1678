"""The API and one worker inside a program, with no port and no broker.

`python -m service.local` answers pickled calls on its input, for a program that cannot import this.
"""

import atexit
import logging
import os
import pickle
import shutil
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import URL

from engine.search.cpu_quota import core_count
from schemas.settings import Settings
from service.app import create_app
from store import leases
from store.database import Database
from store.migrate import migrate
from workers.attempt import attempt
from workers.broker import Broker

log = logging.getLogger(__name__)


class _Bell(Broker):
    def __init__(self) -> None:
        self.rung = threading.Event()

    def wake_worker_soon(self) -> None:
        self.rung.set()


class LocalApi:
    def __init__(self) -> None:
        folder = tempfile.mkdtemp(prefix="lanewise-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        url = URL.create("sqlite", database=f"{folder}/lanewise.db").render_as_string()
        # Nothing here sends callbacks.
        self._settings = replace(
            Settings.from_environment(), database_url=url, public_url="", callback_hosts=""
        )
        self._database, self._bell = Database(url), _Bell()
        migrate(self._database)
        self._app = create_app(self._settings, self._bell)
        threading.Thread(target=self._work, daemon=True).start()

    def answer(
        self, method: str, path: str, body: bytes | None, headers: dict[str, str]
    ) -> tuple[int, dict[str, str], bytes]:
        with self._app.test_client().open(path, method=method, data=body, headers=headers) as reply:
            return reply.status_code, dict(reply.headers), reply.get_data()

    def _work(self) -> None:
        """Each run is solved in a forked child, so that a solver cannot crash the program."""
        while self._bell.rung.wait():
            self._bell.rung.clear()
            try:
                while claim := leases.claim_next(self._database, self._settings.lease_seconds):
                    attempt(self._database, claim, self._settings, lambda: False, lambda: core_count() - 1)
            except Exception:
                log.exception("A run could not be stored.")


def main() -> None:
    # Libraries print, and that must not mix with the answers.
    with os.fdopen(os.dup(1), "wb") as answers, suppress(EOFError, BrokenPipeError):
        os.dup2(2, 1)
        api = LocalApi()
        while True:
            pickle.dump(api.answer(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    main()
