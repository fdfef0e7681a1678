"""Runs a reader in a process of its own, under caps: a damaged file can crash or exhaust only that."""

import os
import pickle
import resource
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

from schemas.columns.faults import Faults, Place, RefusedError
from schemas.files.sheet import Part, unreadable
from schemas.settings import Settings

_OUT_OF_MEMORY = 70
# Each reader may take its whole cap, so few run at once.
_TURNS = threading.Semaphore(2)


def read_in_child(module: str, part: Part, settings: Settings) -> Any:
    place = Place(file=part.file)
    try:
        with _TURNS:
            done = subprocess.run(
                [sys.executable, "-P", "-m", module],
                input=pickle.dumps((part, settings)),
                capture_output=True,
                timeout=settings.max_read_seconds,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                check=False,
            )
    except subprocess.TimeoutExpired:
        message = f"The file takes longer than {settings.max_read_seconds:g} s to read."
        raise unreadable(place, "too_large", message, 413) from None
    if done.returncode == _OUT_OF_MEMORY:
        message = f"The file takes more than {settings.max_read_memory_mb:,} MB to read."
        raise unreadable(place, "too_large", message, 413)
    if done.returncode:
        raise unreadable(place, "malformed_file", "The file is damaged, and cannot be read.")
    status, read = pickle.loads(done.stdout)
    if isinstance(read, Faults):
        raise RefusedError(read, status)
    return read


def serve_parent(read: Callable[[Part, Settings], Any]) -> None:
    part, settings = pickle.load(sys.stdin.buffer)
    most = settings.max_read_memory_mb * 2**20
    resource.setrlimit(resource.RLIMIT_DATA, (most, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Libraries print, and that must not mix with the answer.
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)
        try:
            pickle.dump((200, read(part, settings)), answer)
        except RefusedError as error:
            pickle.dump((error.status, error.faults), answer)
        except MemoryError:
            os._exit(_OUT_OF_MEMORY)
        except Exception as error:
            # Native code has other words for a lack of memory.
            os._exit(_OUT_OF_MEMORY if "memory" in str(error) or isinstance(error, SystemError) else 1)
