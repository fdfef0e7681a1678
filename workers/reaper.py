"""What must happen though no message asks for it: `python -m workers.reaper`. Any number may run."""

import logging
import time

from schemas.settings import Settings
from store import jobs, leases, queue
from store.database import Database
from store.errors import UnavailableError
from workers.broker import Broker
from workers.callbacks import Courier
from workers.json_logs import log_as_json

_PAUSE_SECONDS = 0.5
_SECONDS_A_DAY = 86_400

log = logging.getLogger("workers.reaper")


def main() -> None:
    settings = Settings.from_environment()
    log_as_json(settings.log_level)
    database, broker = Database(settings.database_url), Broker(settings)
    courier = Courier(database, settings)
    # After an outage every lease looks stale, so the workers get a moment to renew theirs.
    reap_from = 0.0
    while True:
        try:
            has_queued = queue.has_queued(database)
            reaped = leases.reap(database) if time.monotonic() > reap_from else []
            for ids in reaped:
                log.warning("A run's worker went silent.", extra=ids | {"outcome": "lost"})
            if has_queued or reaped:
                broker.wake_worker(unless_waiting=1)
            courier.send_due()
            if settings.retention_days:
                jobs.delete_ended(database, settings.retention_days * _SECONDS_A_DAY)
        except UnavailableError as error:
            log.warning("The database does not answer: %s", error)
            reap_from = time.monotonic() + settings.lease_seconds / 2
        time.sleep(_PAUSE_SECONDS)


if __name__ == "__main__":
    main()
