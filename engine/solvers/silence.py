"""Keeps what solvers print out of a program's own output."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def solvers_silenced() -> Iterator[None]:
    """CBC prints to standard output even when told to be quiet."""
    original = os.dup(1)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(original, 1)
        os.close(original)
