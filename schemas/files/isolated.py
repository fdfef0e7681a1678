"""Runs a reader in a process of its own, under caps: a damaged file can crash or exhaust only that."""

import gc
import os
import pickle
import re
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from lanewise.parts import Part
from schemas.columns.faults import Faults, Place, RefusedError
from schemas.files.sheet import unreadable
from schemas.settings import Settings

_OUT_OF_MEMORY = 70
# Each reader may take its whole cap, so few run at once.
_TURNS = threading.Semaphore(2)


def read_in_child(module: str, parts: list[Part], settings: Settings) -> Iterator[Any]:
    """What the module makes of each part. The cap on time is for all of them together."""
    left = settings.max_read_seconds
    for part in parts:
        with _TURNS:
            began = time.monotonic()
            answer = _answer(module, part, settings, left)
            left -= time.monotonic() - began
        status, read = pickle.loads(answer)
        if isinstance(read, Faults):
            raise RefusedError(read, status)
        yield read


def _answer(module: str, part: Part, settings: Settings, seconds: float) -> bytes:
    place = Place(file=part.file)
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", module],
            input=pickle.dumps((part, settings)),
            capture_output=True,
            timeout=max(seconds, 0.001),
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        message = f"The file takes longer than {settings.max_read_seconds:g} s to read."
        raise unreadable(place, "too_large", message, 413) from None
    # Rust aborts, with these words.
    if done.returncode == _OUT_OF_MEMORY or (done.returncode and b"memory allocation" in done.stderr):
        message = f"The file takes more than {settings.max_read_memory_mb:,} MB to read."
        raise unreadable(place, "too_large", message, 413)
    if done.returncode:
        raise unreadable(place, "malformed_file", "The file is damaged, and cannot be read.")
    return done.stdout


def serve_parent(read: Callable[[Part, Settings], Any]) -> None:
    part, settings = pickle.load(sys.stdin.buffer)
    most = settings.max_read_memory_mb * 2**20
    resource.setrlimit(resource.RLIMIT_DATA, (most, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # The process is short, and a million new cells would set off collections that find nothing.
    gc.disable()
    # Libraries print, and that must not mix with the answer.
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)
        try:
            pickler = pickle.Pickler(answer)
            # Nothing refers to itself, so no note need be kept of each cell.
            pickler.fast = True
            pickler.dump((200, _kept := read(part, settings)))
            answer.flush()
            # Without freeing the cells one by one.
            os._exit(0)
        except RefusedError as error:
            pickle.dump((error.status, error.faults), answer)
        except MemoryError:
            os._exit(_OUT_OF_MEMORY)
        except Exception as error:
            # Native code has other words for a lack of memory.
            is_too_large = re.search("memory|limit exceeded", str(error)) or isinstance(error, SystemError)
            os._exit(_OUT_OF_MEMORY if is_too_large else 1)
