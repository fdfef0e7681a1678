"""The Celery app, and the few things that are asked of Redis.

A message says only "look for work". The database says what there is and in what order, so a message that is
lost, repeated or late does no harm.
"""

import logging
import threading

import redis
from celery import Celery
from kombu.exceptions import KombuError

from schemas.settings import SettingError

QUEUE = "lanewise"
TASK = "lanewise.work"
_HEARTBEAT = "lanewise:worker"
_ENOUGH_MESSAGES = 8

log = logging.getLogger(__name__)


def celery_app(url: str, *, impatient: bool) -> Celery:
    """`impatient` is for those who publish: to them, a frozen Redis must not mean waiting for ever."""
    app = Celery("lanewise", broker=url.replace("unix://", "redis+socket://", 1), set_as_current=False)
    timeout = 1 if impatient else 5
    app.conf.update(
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
        | (
            {"max_retries": 0}
            if impatient
            else {"interval_start": 0.2, "interval_step": 0.2, "interval_max": 1}
        ),
    )
    return app


class Broker:
    def __init__(self, url: str) -> None:
        try:
            self._redis = redis.Redis.from_url(url, socket_timeout=1, socket_connect_timeout=1, retry=None)
        except ValueError:
            raise SettingError(
                "LANEWISE_BROKER_URL must start with redis://, rediss:// or unix://."
            ) from None
        self._app = celery_app(url, impatient=True)
        self._wanted = threading.Event()
        self._messenger: threading.Thread | None = None

    def wake_worker(self, unless_waiting: int = _ENOUGH_MESSAGES) -> None:
        """As well as it can. What fails here, the reaper makes up for."""
        try:
            if self._redis.llen(QUEUE) < unless_waiting:
                self._app.send_task(TASK, priority=0)
        except (redis.RedisError, KombuError, OSError) as error:
            log.warning("The broker does not answer (%s).", type(error).__name__)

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

    def beat(self) -> None:
        try:
            self._redis.set(_HEARTBEAT, 1, ex=4)
        except redis.RedisError:
            log.debug("The broker missed a heartbeat.")

    def has_worker(self) -> bool | None:
        """None if the broker itself does not answer."""
        try:
            return bool(self._redis.exists(_HEARTBEAT))
        except redis.RedisError:
            return None
