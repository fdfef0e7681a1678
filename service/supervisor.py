"""Starts the service's processes, starts again any that dies, and leaves none behind."""

import contextlib
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from workers.lifelines import die_with

_STOP_SECONDS = 8

log = logging.getLogger(__name__)


@dataclass
class Part:
    name: str
    command: Sequence[str]
    descriptors: Sequence[int] = ()
    outlives_others: bool = False
    process: subprocess.Popen[bytes] | None = None
    started: float = 0.0

    @classmethod
    def of_module(cls, name: str, module: str, *arguments: object, descriptors: Sequence[int] = ()) -> "Part":
        # -P: a folder named `service` or `store` in the working directory must not stand in for ours.
        return cls(name, [sys.executable, "-P", "-m", module, *map(str, arguments)], descriptors)

    def start(self, environment: Mapping[str, str]) -> None:
        # A group of its own: Ctrl-C reaches the supervisor alone, which stops the parts in order.
        self.process = subprocess.Popen(
            self.command,
            env=environment,
            stdin=subprocess.DEVNULL,
            pass_fds=self.descriptors,
            start_new_session=True,
            preexec_fn=partial(die_with, os.getpid()),
        )
        self.started = time.monotonic()

    def kill(self) -> None:
        if self.process:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


class Supervisor:
    def __init__(self, parts: Sequence[Part], environment: Mapping[str, str]) -> None:
        self._parts = parts
        # A solver uses one core. Libraries' own thread pools would only crowd the others.
        self._environment = {
            "OPENBLAS_NUM_THREADS": "1",
            "OMP_NUM_THREADS": "1",
            "C_FORCE_ROOT": "1",
            **environment,
        }
        self.is_stopping = False

    @contextlib.contextmanager
    def running(self) -> Iterator["Supervisor"]:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, lambda *_: setattr(self, "is_stopping", True))
        try:
            for part in self._parts:
                part.start(self._environment)
            yield self
        finally:
            _stop([part for part in self._parts if not part.outlives_others])
            _stop(self._parts)

    def tend(self) -> bool:
        """Waits a moment, and restarts what has died. False once it is time to stop."""
        time.sleep(0.1)
        for part in self._parts:
            if part.process and (code := part.process.poll()) is not None:
                log.warning(
                    "A process ended with code %s, and starts again.", code, extra={"process_name": part.name}
                )
                part.kill()
            if not part.process and not self.is_stopping and time.monotonic() > part.started + 1:
                part.start(self._environment)
        return not self.is_stopping


def _stop(parts: Sequence[Part]) -> None:
    processes = [part.process for part in parts if part.process]
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + _STOP_SECONDS
    for process in processes:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline - time.monotonic()))
    for part in parts:
        part.kill()
