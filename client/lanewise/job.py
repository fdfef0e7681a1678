"""A job that has been posted."""

import math
import time
from collections.abc import Iterator
from typing import Any, Self
from urllib.parse import quote

from lanewise.connection import Call, Connection
from lanewise.errors import Fault, JobFailedError
from lanewise.frames import Library
from lanewise.progress import progress_bar
from lanewise.result import Result


class Job:
    def __init__(self, connection: Connection, state: dict[str, Any], library: Library) -> None:
        self._connection, self._library = connection, library
        self.id: str = state["id"]
        self.state = state
        """As the API last gave it."""
        self._path = f"/v1/jobs/{quote(self.id, safe='')}"

    def __repr__(self) -> str:
        return f"<Job {self.id}: {', '.join(filter(None, [self.state['name'], self.status, self.outcome]))}>"

    @property
    def status(self) -> str:
        return str(self.state["status"])

    @property
    def outcome(self) -> str | None:
        outcome: str | None = self.state["outcome"]
        return outcome

    @property
    def has_ended(self) -> bool:
        return self.status not in ("queued", "running")

    @property
    def warnings(self) -> list[Fault]:
        return [Fault.of(told) for told in self.state["warnings"]]

    def refresh(self) -> Self:
        self.state = self._connection.get(self._path)
        return self

    def follow(self, timeout: float = math.inf) -> Iterator[Self]:
        """Yields itself about every second, and last when it has ended. A TimeoutError does not stop it."""
        end = time.monotonic() + timeout
        while not self.has_ended:
            if (left := end - time.monotonic()) <= 0:
                raise TimeoutError(f"The job {self.id} is still {self.status}.")
            yield self
            pause_until = time.monotonic() + min(left, 1)
            self.state = self._connection.get(self._path, wait=round(min(left, 1), 3))
            # A service with too many waiting answers at once.
            time.sleep(0 if self.has_ended else max(0, pause_until - time.monotonic()))
        yield self

    def wait(self, timeout: float = math.inf, *, progress: bool = True) -> Result:
        """With a progress bar in a terminal or a notebook. Raises JobFailedError if the service failed."""
        with progress_bar(self.state["progress"]["runs_total"], progress) as show:
            for job in self.follow(timeout):
                show(job.state["progress"]["runs_done"], job.state["progress"]["solutions"])
        if self.status == "failed":
            raise JobFailedError(f"The job {self.id} failed. {self.state['error']['message']}")
        return self.result()

    def result(self) -> Result:
        """What there is so far."""
        answer = self._connection.get(f"{self._path}/result", partial="true")
        return Result(self._connection, answer, self.state, self._library)

    def log(self) -> str:
        return self._connection.fetch(f"{self._path}/log").decode()

    def cancel(self) -> Self:
        """It keeps the plans found."""
        self.state = self._connection.post(f"{self._path}/cancel")
        return self

    def delete(self) -> None:
        self._connection.answer(Call("DELETE", self._path, None, {}))
