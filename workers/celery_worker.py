"""A Celery worker: `python -m workers.celery_worker CONCURRENCY`."""

import logging
import mmap
import os
import socket
import sys
import warnings
from functools import cache
from typing import Any

import kombu.transport.redis
from billiard.process import current_process
from celery import signals

from schemas.settings import Settings
from store import leases
from store.database import Database
from store.errors import UnavailableError
from workers.attempt import attempt
from workers.broker import TASK, Broker, celery_app
from workers.json_logs import log_as_json
from workers.memory import prepare_to_fork
from workers.slots import Slots
from workers.solver_process import warm_up

log = logging.getLogger("workers.celery_worker")


def main(concurrency: str) -> None:
    settings = Settings.from_environment()
    app = celery_app(settings.broker_url, impatient=False)
    # Shared with the pool's processes, which Celery does not tell that the worker is stopping.
    stopping, slots = mmap.mmap(-1, 1), Slots(int(concurrency))

    @cache
    def connections(pid: int) -> tuple[Database, Broker]:
        return Database(settings.database_url), Broker(settings.broker_url)

    def work() -> None:
        """Takes runs until there are none, so that a backlog needs no messages."""
        database, broker = connections(os.getpid())
        slot = current_process().index

        def is_stopping() -> bool:
            """Asked at every tick of an attempt."""
            slots.report(slot, is_busy=True)
            return bool(stopping[0])

        try:
            while not is_stopping() and (claim := leases.claim_next(database, settings.lease_seconds)):
                if leases.has_queued(database):
                    broker.wake_worker(unless_waiting=1)
                attempt(database, claim, settings, is_stopping, slots.spare)
        except UnavailableError as error:
            log.warning("The database does not answer: %s", error)
        finally:
            slots.report(slot, is_busy=False)

    def on_ready(sender: Any, **_: Any) -> None:
        broker = connections(os.getpid())[1]
        broker.beat()
        sender.timer.call_repeatedly(1.0, broker.beat)

    def on_stopping(**_: Any) -> None:
        stopping[0] = 1

    app.task(name=TASK)(work)
    signals.setup_logging.connect(lambda **_: log_as_json(settings.log_level), weak=False)
    signals.worker_ready.connect(on_ready, weak=False)
    signals.worker_shutting_down.connect(on_stopping, weak=False)
    # There is nothing unacknowledged to restore, and trying kills the worker when Redis restarts.
    kombu.transport.redis.QoS.restore_at_shutdown = False
    warm_up()
    prepare_to_fork()
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    options = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--concurrency", concurrency]
    app.worker_main(["--quiet", "worker", "--hostname", f"{os.getpid()}@{socket.gethostname()}", *options])


if __name__ == "__main__":
    main(*sys.argv[1:])
