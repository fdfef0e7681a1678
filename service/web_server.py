"""gunicorn, on a socket that is open already: `python -m service.web_server DESCRIPTOR`."""

import logging
import os
import sys
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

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


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, descriptor: str) -> None:
        self._descriptor = descriptor
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": min(4, max(2, os.cpu_count() or 1)),
            # Sync workers cannot hold a long poll.
            "worker_class": "gthread",
            "threads": THREADS,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": 2,
            "keepalive": 30,
            # The control socket is shared by all of a user's instances.
            "control_socket_disable": True,
            "logger_class": _SharedLog,
            "post_fork": lambda server, worker: die_with(server.pid),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        settings = Settings.from_environment()
        log_as_json(settings.log_level)
        app = create_app(settings)
        prepare_to_fork()
        return app


if __name__ == "__main__":
    _Gunicorn(sys.argv[1]).run()
