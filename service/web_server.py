"""gunicorn, on a socket that is open already: `python -m service.web_server DESCRIPTOR`."""

import logging
import math
import sys
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger
from gunicorn.workers.gthread import ThreadWorker

from engine.search.cpu_quota import core_count
from schemas.settings import Settings
from service.app import create_app
from service.context import THREADS
from workers.json_logs import log_as_json
from workers.lifelines import die_with
from workers.memory import prepare_to_fork


class _SharedLog(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True
        self.error_log.setLevel(logging.WARNING)


class _DrainingWorker(ThreadWorker):  # type: ignore[misc]
    """Sync workers cannot hold a long poll."""

    def set_accept_enabled(self, enabled: bool) -> None:
        super().set_accept_enabled(enabled)
        if not self.alive:
            self.wsgi.extensions["lanewise"].draining.set()
            # A proxy that is refused tries another API. One that is left in the backlog waits out the drain.
            for listener in self.sockets:
                listener.close()

    def run(self) -> None:
        super().run()
        self.wsgi.extensions["lanewise"].requests.store()


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, descriptor: str) -> None:
        self._descriptor = descriptor
        self._settings = Settings.from_environment()
        log_as_json(self._settings.log_level)
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": min(4, max(2, core_count())),
            "worker_class": _DrainingWorker,
            "threads": THREADS,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": math.ceil(self._settings.drain_seconds),
            # Longer than load balancers keep a connection idle, or they would send into one that is closing.
            "keepalive": 620,
            # The control socket is shared by all of a user's instances.
            "control_socket_disable": True,
            "logger_class": _SharedLog,
            "post_fork": lambda server, worker: die_with(server.pid),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        app = create_app(self._settings)
        prepare_to_fork()
        return app


if __name__ == "__main__":
    _Gunicorn(sys.argv[1]).run()
