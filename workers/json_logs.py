"""Log records as lines of JSON. They carry ids, and never a payload or a key."""

import json
import logging
import re
import sys
import threading
import traceback
from collections.abc import Iterator

from schemas.answers.job import timestamp
from schemas.settings import SettingError

_CARRIED = (
    *("request_id", "job_id", "run", "attempt", "tenant", "method", "route", "status"),
    *("waited", "seconds", "outcome", "cause", "exception", "process_name"),
)
# The text of any other exception may hold part of a request.
_SAFE = (TypeError, AttributeError, IndexError, ArithmeticError, MemoryError, RecursionError, ImportError)
_SAFE_PACKAGES = ("psycopg", "sqlite3", "redis", "kombu", "ssl")

log = logging.getLogger(__name__)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": timestamp(record.created),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        } | {name: getattr(record, name) for name in _CARRIED if getattr(record, name, None) is not None}
        if record.exc_info and record.exc_info[1]:
            line |= described(record.exc_info[1])
            # Celery quotes the exception in its message.
            line["message"] = str(line["message"]).replace(repr(record.exc_info[1]), line["cause"] or "")
        return json.dumps(line)


def described(error: BaseException) -> dict[str, str]:
    """For a log line: where it was raised, and each exception that led to it."""
    chain = list(_chain(error))
    traces = ["".join(traceback.format_tb(each.__traceback__)) + type(each).__name__ for each in chain]
    return {"cause": ", from ".join(map(_in_words, chain)), "exception": "\n".join(reversed(traces))}


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    for _ in range(5):
        if error is not None:
            yield error
            error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _in_words(error: BaseException) -> str:
    text = error.strerror if isinstance(error, OSError) else None
    if isinstance(error, _SAFE):
        text = str(error)
    elif type(error).__module__.partition(".")[0] in _SAFE_PACKAGES:
        # A database quotes the value that it does not like.
        text = re.sub(r""": ["'].*""", "", str(error).partition("\n")[0])
    return f"{type(error).__name__}: {text[:300]}" if text else type(error).__name__


def log_as_json(level: str) -> None:
    if level.upper() not in logging.getLevelNamesMapping():
        raise SettingError(f"LANEWISE_LOG_LEVEL must be debug, info, warning or error, not {level!r}.")
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    sys.excepthook = lambda *raised: log.critical("The process has a fault.", exc_info=raised)
    threading.excepthook = lambda raised: log.error("A thread has a fault.", exc_info=raised.exc_value)
    for chatty in ("alembic", "celery", "kombu", "urllib3"):
        logging.getLogger(chatty).setLevel(max(logging.WARNING, logging.getLogger().level))
