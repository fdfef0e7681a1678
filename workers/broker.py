"""The Celery app, and the few things that are asked of Redis.

A message says only "look for work". The database says what there is and in what order, so a message that is
lost, repeated or late does no harm.
"""

import logging
import threading
from contextlib import suppress
from typing import Any

import redis
from celery import Celery
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from schemas.settings import Settings
from workers.broker_address import BrokerAddress

QUEUE = "lanewise"
TASK = "lanewise.work"
_WORKERS = "lanewise:workers"
_SILENT_SECONDS = 4
_ENOUGH_MESSAGES = 8

log = logging.getLogger(__name__)


def celery_app(address: BrokerAddress, *, impatient: bool) -> Celery:
    """`impatient` is for those who publish: to them, a frozen Redis must not mean waiting for ever."""
    app = Celery("lanewise", broker=address.for_celery(), set_as_current=False)
    timeout = 1 if impatient else 5
    app.conf.update(
        broker_use_ssl=address.tls,
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        # Late acknowledgement would run a long job twice at once, and a crashing one for ever.
        task_acks_late=False,
        # A worker that holds an unacknowledged message dies when Redis restarts.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_proc_alive_timeout=60,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_timeout": timeout, "socket_connect_timeout": timeout}
        # Managed services and their load balancers drop a connection that is idle.
        | {"socket_keepalive": True}
        | (
            {"max_retries": 0}
            if impatient
            else {"interval_start": 0.2, "interval_step": 0.2, "interval_max": 1}
        ),
    )
    return app


class Broker:
    def __init__(self, settings: Settings) -> None:
        address = BrokerAddress.of(settings)
        self._redis: Any = redis.Redis(
            **address.for_redis(), socket_timeout=1, socket_connect_timeout=1, retry=Retry(NoBackoff(), 0)
        )
        self._app = celery_app(address, impatient=True)
        self._wanted = threading.Event()
        self._messenger: threading.Thread | None = None

    def wake_worker(self, unless_waiting: int = _ENOUGH_MESSAGES) -> None:
        """As well as it can. What fails here, the reaper makes up for."""
        try:
            if self._redis.llen(QUEUE) < unless_waiting:
                self._app.send_task(TASK, priority=0)
        except (redis.RedisError, KombuError, OSError) as error:
            log.warning("The broker does not answer: %s", error)
            self._reconnect()

    def wake_worker_soon(self) -> None:
        """Without keeping the caller waiting."""
        if self._messenger is None or not self._messenger.is_alive():
            self._messenger = threading.Thread(target=self._deliver, daemon=True)
            self._messenger.start()
        self._wanted.set()

    def _deliver(self) -> None:
        while self._wanted.wait():
            self._wanted.clear()
            self.wake_worker()

    def beat(self, worker: str, slots: int) -> None:
        """By the broker's clock, since those of the machines differ."""
        try:
            now = self._redis.time()[0]
            self._redis.zadd(_WORKERS, {f"{worker} {slots}": now})
            self._redis.zremrangebyscore(_WORKERS, "-inf", now - _SILENT_SECONDS)
        except redis.RedisError:
            log.debug("The broker missed a heartbeat.")
            self._reconnect()

    def workers(self) -> dict[str, int] | None:
        """The slots of each worker that takes runs. None if the broker itself does not answer."""
        try:
            beating = self._redis.zrangebyscore(_WORKERS, self._redis.time()[0] - _SILENT_SECONDS + 1, "+inf")
        except redis.RedisError:
            return None
        return {worker: int(slots) for worker, slots in (each.decode().split() for each in beating)}

    def _reconnect(self) -> None:
        """After a failover, an open connection may lead to a server that only reads."""
        with suppress(redis.RedisError, OSError):
            self._redis.connection_pool.disconnect(inuse_connections=False)
