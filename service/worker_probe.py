"""/healthz and /readyz for `lanewise worker`, answered by its supervisor."""

import json
import socket
import time
from http.server import BaseHTTPRequestHandler

import psutil

from schemas.settings import Settings
from service.supervisor import Part, Supervisor
from store import queue
from store.database import Database
from store.errors import UnavailableError
from workers.broker import Broker

# A part that dies is started again within a second. One that keeps dying is never this old.
_SETTLED_SECONDS = 5
_PATIENCE_SECONDS = 30


class WorkerProbe:
    def __init__(
        self, listener: socket.socket, supervisor: Supervisor, settings: Settings, worker: str
    ) -> None:
        self._listener, self._supervisor, self._worker = listener, supervisor, worker
        self._database, self._broker = Database(settings.database_url), Broker(settings)
        self._sound_at = {part.name: time.monotonic() for part in supervisor.parts}
        listener.setblocking(False)
        supervisor.watch(listener.fileno(), self._answer)

    def _answer(self) -> None:
        checks = {"/healthz": self._why_not_alive, "/readyz": self._why_not_ready}

        class Handler(BaseHTTPRequestHandler):
            timeout = 0.5

            def do_GET(self) -> None:
                check = checks.get(self.path.partition("?")[0])
                trouble = check() if check else "not_found"
                body = json.dumps({"status": trouble or "ok"}).encode()
                self.send_response(200 if not trouble else 503 if check else 404)
                self.send_header("Content-Type", "application/json")
                self.send_header("Content-Length", str(len(body)))
                self.end_headers()
                self.wfile.write(body * (self.command == "GET"))

            do_HEAD = do_GET  # noqa: N815

            def log_message(self, *_: object) -> None:
                pass

        try:
            connection, address = self._listener.accept()
            with connection:
                Handler(connection, address, None)  # type: ignore[arg-type]
        except OSError:
            return

    def _why_not_alive(self) -> str | None:
        """It asks neither the database nor the broker, since a restart would mend neither."""
        now = time.monotonic()
        for part in () if self._supervisor.is_stopping else self._supervisor.parts:
            if _is_frozen(part):
                return f"{part.name}_frozen"
            if part.is_alive and now > part.started + _SETTLED_SECONDS:
                self._sound_at[part.name] = now
            elif now > self._sound_at[part.name] + _PATIENCE_SECONDS:
                return f"{part.name}_keeps_dying"
        return None

    def _why_not_ready(self) -> str | None:
        if self._supervisor.is_stopping:
            return "draining"
        try:
            queue.has_queued(self._database)
        except UnavailableError:
            return "store_unavailable"
        if (workers := self._broker.workers()) is None:
            return "broker_unavailable"
        return None if self._worker in workers else "worker_unavailable"


def _is_frozen(part: Part) -> bool:
    try:
        return part.process is not None and psutil.Process(part.process.pid).status() == psutil.STATUS_STOPPED
    except psutil.Error:
        return False
