"""What the routes share, for the life of the process."""

import threading
from dataclasses import dataclass, field

from flask import current_app

from schemas.settings import Settings
from service.open_plans import OpenPlans
from service.request_counts import RequestCounts
from store.database import Database
from workers.broker import Broker

THREADS = 64
# Fewer than the threads, so that long polls can never starve other requests.
_MOST_WAITERS = 48


@dataclass(frozen=True)
class Context:
    settings: Settings
    database: Database
    broker: Broker
    requests: RequestCounts
    open_plans: OpenPlans = field(default_factory=OpenPlans)
    draining: threading.Event = field(default_factory=threading.Event)
    waiters: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(_MOST_WAITERS))


def context() -> Context:
    shared: Context = current_app.extensions["lanewise"]
    return shared
