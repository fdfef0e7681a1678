"""Log records as lines of JSON. They carry ids, and never a payload or a key."""

import json
import logging
import sys
import traceback

from schemas.answers.job import timestamp
from schemas.settings import SettingError

_CARRIED = (
    "request_id",
    "job_id",
    "run",
    "attempt",
    "tenant",
    "method",
    "route",
    "status",
    "seconds",
    "process_name",
)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": timestamp(record.created),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        } | {name: getattr(record, name) for name in _CARRIED if getattr(record, name, None) is not None}
        if record.exc_info and record.exc_info[0]:
            # An exception's own text may quote the request.
            line["exception"] = "".join(traceback.format_tb(record.exc_info[2])) + record.exc_info[0].__name__
        return json.dumps(line)


def log_as_json(level: str) -> None:
    if level.upper() not in logging.getLevelNamesMapping():
        raise SettingError(f"LANEWISE_LOG_LEVEL must be debug, info, warning or error, not {level!r}.")
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for chatty in ("alembic", "celery", "kombu"):
        logging.getLogger(chatty).setLevel(max(logging.WARNING, logging.getLogger().level))
