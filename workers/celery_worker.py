"""A Celery worker: `python -m workers.celery_worker CONCURRENCY NAME`."""

import logging
import os
import signal
import socket
import sys
import warnings
from functools import cache
from typing import Any

import kombu.transport.redis
from billiard.process import current_process
from celery import signals

from schemas.settings import Settings
from store import leases, queue
from store.database import Database
from store.errors import UnavailableError
from workers.attempt import attempt
from workers.broker import TASK, Broker, celery_app
from workers.broker_address import BrokerAddress
from workers.drain import HURRY, Drain
from workers.json_logs import log_as_json
from workers.memory import prepare_to_fork
from workers.slots import Slots
from workers.solver_process import warm_up

log = logging.getLogger("workers.celery_worker")


def main(concurrency: str, name: str) -> None:
    settings = Settings.from_environment()
    log_as_json(settings.log_level)
    app = celery_app(BrokerAddress.of(settings), impatient=False)
    drain, slots = Drain(settings.drain_seconds), Slots(int(concurrency))
    signal.signal(HURRY, lambda *_: drain.begin(hurries=True))

    @cache
    def connections(pid: int) -> tuple[Database, Broker]:
        return Database(settings.database_url), Broker(settings)

    def work() -> None:
        """Takes runs until there are none, so that a backlog needs no messages."""
        database, broker = connections(os.getpid())
        slot = current_process().index

        def is_stopping() -> bool:
            """Asked at every tick of an attempt."""
            slots.report(slot, is_busy=True)
            return drain.is_over

        try:
            with drain.putting_off_sigterm():
                while not drain.has_begun and (claim := leases.claim_next(database, settings.lease_seconds)):
                    slots.report(slot, is_busy=True)
                    if queue.has_queued(database):
                        broker.wake_worker(unless_waiting=1)
                    attempt(database, claim, settings, is_stopping, slots.spare)
        except UnavailableError as error:
            log.warning("The database does not answer: %s", error)
        finally:
            slots.report(slot, is_busy=False)

    def on_ready(sender: Any, **_: Any) -> None:
        broker = connections(os.getpid())[1]
        broker.beat(name, int(concurrency))
        sender.timer.call_repeatedly(1.0, broker.beat, (name, int(concurrency)))

    app.task(name=TASK)(work)
    signals.setup_logging.connect(lambda **_: log_as_json(settings.log_level), weak=False)
    signals.worker_ready.connect(on_ready, weak=False)
    signals.worker_shutting_down.connect(lambda **_: drain.begin(), weak=False)
    # There is nothing unacknowledged to restore, and trying kills the worker when Redis restarts.
    kombu.transport.redis.QoS.restore_at_shutdown = False
    warm_up()
    prepare_to_fork()
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    options = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--concurrency", concurrency]
    app.worker_main(["--quiet", "worker", "--hostname", f"{os.getpid()}@{socket.gethostname()}", *options])


if __name__ == "__main__":
    main(*sys.argv[1:])
