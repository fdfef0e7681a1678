"""The child process in which one run is solved. It can crash, hang or be killed, and harm nothing else."""

import contextlib
import os
import pickle
import select
import signal
import struct
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn

import orjson
import psutil

from engine import in_process
from engine.run import solve_run
from engine.search.cores import Cores
from engine.solvers.silence import solvers_silenced
from schemas.answers.events import Event, Logged, Published
from schemas.request.schema import read_accepted, read_request
from schemas.settings import Settings
from store.database import unpacked
from store.leases import Claim
from store.results import Storable, packed_plan
from workers.json_logs import described
from workers.lifelines import die_with

Stored = tuple[bytes, bytes | None]
_LENGTH = struct.Struct("!Q")
_OUT_OF_MEMORY = 70
_MOST_OUTPUT = 4000


@dataclass(frozen=True)
class Failed:
    """The engine raised an exception, and would raise it again."""

    code: str
    message: str
    for_log: dict[str, str]


class SolverProcess:
    """Forked, since the engine is loaded already and a tiny job should not wait for imports."""

    def __init__(
        self,
        claim: Claim,
        stored: Stored,
        plans: dict[int, bytes],
        began: float,
        max_solutions: int,
        spare_cores: Callable[[], int],
        niceness: int = 5,
    ) -> None:
        """`plans` are an earlier attempt's. By its `niceness`, polls stay quick while every core solves."""
        self._events, events = os.pipe()
        self._output, output = os.pipe()
        orders, self._orders = os.pipe()
        parent = os.getpid()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                die_with(parent)
                _isolate(output, keep=(events, orders))
                os.nice(niceness)
                _serve(claim, stored, plans, began, max_solutions, Cores(spare_cores), events, orders)
            finally:
                os._exit(1)
        for end in (events, output, orders):
            os.close(end)
        self._unread = bytearray()
        self._watched = [self._events, self._output]
        self._status: int | None = None
        self.output = b""
        """The end of what the solver printed, which tells of a crash."""

    @property
    def is_silent(self) -> bool:
        """It has closed its end, and all that it sent has been received."""
        return not self._watched

    def receive(self, seconds: float) -> list[Storable | Failed]:
        """What has arrived, after waiting up to so long for anything. After `end`, all that is left."""
        if self._status is None:
            self._read(seconds)
        received = []
        while len(self._unread) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._unread)[0]
            if len(self._unread) < end:
                break
            received.append(pickle.loads(self._unread[_LENGTH.size : end]))
            del self._unread[:end]
        return received

    def _read(self, seconds: float) -> bool:
        """Whether there was anything."""
        ready = select.select(self._watched, [], [], max(seconds, 0))[0]
        for end in ready:
            data = os.read(end, 2**20)
            if not data:
                self._watched.remove(end)
            elif end == self._events:
                self._unread += data
            else:
                self.output = (self.output + data)[-_MOST_OUTPUT:]
        return bool(ready)

    def ask_to_stop(self) -> None:
        with contextlib.suppress(BrokenPipeError):
            os.write(self._orders, b"s")

    def megabytes(self) -> float:
        try:
            return psutil.Process(self.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0.0

    def end(self) -> int:
        """Kills it if it lives. Gives its exit code, which is negative for a signal."""
        if self._status is None:
            os.kill(self.pid, signal.SIGKILL)
            self._status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
            # What it had finished sending may still lie in the pipe.
            while self._events in self._watched and self._read(0):
                pass
            for end in (self._events, self._output, self._orders):
                os.close(end)
        return self._status

    def cause_of_death(self) -> tuple[str, str]:
        status = self.end()
        if status == _OUT_OF_MEMORY:
            return "out_of_memory", "The solver ran out of memory."
        if status < 0:
            return "solver_crashed", f"The solver was ended by {signal.Signals(-status).name}."
        return "solver_crashed", f"The solver exited with code {status}."


def warm_up() -> None:
    """Called once before any fork, so that no run pays for what the libraries set up on first use."""
    variables = [{"id": name, "kind": "binary"} for name in "ab"]
    both = {"id": "both", "terms": {"a": 2, "b": 3}}
    problem = {"variables": variables, "constraints": [both | {"sense": ">=", "rhs": 1}], "metrics": [both]}
    with solvers_silenced():
        in_process.solve(read_request({"problem": {"type": "linear", **problem}}, Settings()), Settings())


def _isolate(output: int, keep: tuple[int, ...]) -> None:
    """The child must not touch the worker's connections, nor act on signals that are meant for the worker."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    os.dup2(output, 1)
    os.dup2(output, 2)
    # Overwritten and not closed, so that an inherited object's finalizer cannot close a reused number.
    nowhere = os.open(os.devnull, os.O_RDWR)
    for name in os.listdir("/dev/fd"):
        if int(name) not in (1, 2, nowhere, *keep):
            os.dup2(nowhere, int(name))
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _serve(
    claim: Claim,
    stored: Stored,
    plans: dict[int, bytes],
    began: float,
    max_solutions: int,
    cores: Cores,
    events: int,
    orders: int,
) -> NoReturn:
    stop, sending = threading.Event(), threading.Lock()

    def send(event: Event | Failed) -> None:
        data = pickle.dumps(packed_plan(event) if isinstance(event, Published) else event)
        with sending, open(events, "wb", closefd=False) as pipe:
            pipe.write(_LENGTH.pack(len(data)) + data)

    def obey() -> None:
        while os.read(orders, 1):
            stop.set()
        os._exit(1)

    threading.Thread(target=obey, daemon=True).start()
    try:
        request = read_accepted(*stored)
        name = request.solver.name
        # What has crashed a solver twice would do so again.
        if claim.is_last_chance:
            name = "cbc" if name == "highs" else "highs"
        request = replace(request, solver=replace(request.solver, name=name, time_limit=claim.time_limit))
        run = request.runs()[claim.run]
        send(Logged(f"Read the request in {time.monotonic() - began:.3f} s"))
        send(Logged(f"Started with {request.solver.name} at alpha {run.alpha:g}"))
        solve_run(
            request,
            run,
            send,
            max_solutions=max_solutions,
            stop=stop,
            earlier=claim.earlier,
            next_number=claim.next_number,
            began=began,
            cores=cores,
            tables_of=lambda kept: orjson.loads(unpacked(plans[kept.number])),
        )
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    except Exception as error:
        message = f"Lanewise has a fault of its own ({type(error).__name__})."
        send(Failed("internal_error", message, described(error)))
    os._exit(0)
