"""Starts the service's processes, starts again any that dies, and leaves none behind."""

import contextlib
import logging
import os
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from workers.lifelines import die_with

# After the drain, for a run to be stopped and handed back.
_STOP_SECONDS = 8

log = logging.getLogger(__name__)


@dataclass
class Part:
    name: str
    command: Sequence[str]
    descriptors: Sequence[int] = ()
    outlives_others: bool = False
    hurry: signal.Signals | None = None
    """Ends its drain."""
    process: subprocess.Popen[bytes] | None = None
    started: float = 0.0

    @classmethod
    def of_module(cls, name: str, module: str, *arguments: object, **options: Any) -> "Part":
        # -P: a folder named `service` or `store` in the working directory must not stand in for ours.
        return cls(name, [sys.executable, "-P", "-m", module, *map(str, arguments)], **options)

    @property
    def is_alive(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def start(self, environment: Mapping[str, str], output: int) -> None:
        # A group of its own: Ctrl-C reaches the supervisor alone, which stops the parts in order.
        self.process = subprocess.Popen(
            self.command,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=self.descriptors,
            start_new_session=True,
            preexec_fn=partial(die_with, os.getpid()),
        )
        self.started = time.monotonic()

    def send(self, number: signal.Signals | None) -> None:
        if self.process and number:
            self.process.send_signal(number)

    def kill(self) -> None:
        if self.process:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


class _Relay:
    """Passes a part's log lines on. What a library prints becomes one too."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._unfinished = b""
        self.reading, self.writing = os.pipe()

    def pass_on(self) -> None:
        *lines, self._unfinished = (self._unfinished + os.read(self.reading, 2**16)).split(b"\n")
        for line in (line.decode(errors="replace") for line in lines if line.strip()):
            if line.startswith('{"time": ') and line.endswith("}"):
                with contextlib.suppress(OSError):
                    print(line, file=sys.stderr, flush=True)
            else:
                is_stop = line.startswith("worker: Warm shutdown")
                log.log(
                    logging.INFO if is_stop else logging.WARNING, line, extra={"process_name": self._name}
                )


class Supervisor:
    """It has one thread, since it forks."""

    def __init__(self, parts: Sequence[Part], environment: Mapping[str, str], drain_seconds: float) -> None:
        self.parts = parts
        # A solver uses one core. Libraries' own thread pools would only crowd the others.
        self._environment = {
            "OPENBLAS_NUM_THREADS": "1",
            "OMP_NUM_THREADS": "1",
            "C_FORCE_ROOT": "1",
            **environment,
        }
        self._drain_seconds = drain_seconds
        self._selector = selectors.DefaultSelector()
        self._relays = {part.name: _Relay(part.name) for part in parts}
        for relay in self._relays.values():
            self.watch(relay.reading, relay.pass_on)
        self.is_stopping = self._hurries = False

    def watch(self, descriptor: int, when_readable: Callable[[], None]) -> None:
        self._selector.register(descriptor, selectors.EVENT_READ, when_readable)

    @contextlib.contextmanager
    def running(self, before_stopping: Callable[[], None] = lambda: None) -> Iterator["Supervisor"]:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, self._on_signal)
        try:
            for part in self.parts:
                self._start(part)
            yield self
        finally:
            self.is_stopping = True
            before_stopping()
            self._stop([part for part in self.parts if not part.outlives_others])
            self._stop(self.parts)

    def tend(self) -> bool:
        """Waits a moment, and restarts what has died. False once it is time to stop."""
        self._wait(0.1)
        for part in self.parts:
            if part.process and (code := part.process.poll()) is not None and not self.is_stopping:
                log.warning(
                    "A process ended with code %s, and starts again.", code, extra={"process_name": part.name}
                )
                part.kill()
            if not part.process and not self.is_stopping and time.monotonic() > part.started + 1:
                self._start(part)
        return not self.is_stopping

    def _on_signal(self, number: int, _: object) -> None:
        """Whoever presses Ctrl-C is waiting."""
        self._hurries |= number == signal.SIGINT
        self.is_stopping = True

    def _start(self, part: Part) -> None:
        part.start(self._environment, self._relays[part.name].writing)

    def _wait(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            for key, _ in self._selector.select(left):
                key.data()

    def _stop(self, parts: Sequence[Part]) -> None:
        for part in parts:
            part.send(signal.SIGTERM)
        deadline, has_hurried = time.monotonic() + self._drain_seconds + _STOP_SECONDS, False
        while any(part.is_alive for part in parts) and time.monotonic() < deadline:
            self._wait(0.05)
            if self._hurries and not has_hurried:
                deadline, has_hurried = min(deadline, time.monotonic() + _STOP_SECONDS), True
                for part in parts:
                    part.send(part.hurry)
        for part in parts:
            part.kill()
