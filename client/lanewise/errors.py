"""What can go wrong."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from lanewise.words import whereabouts

_PLACE = re.compile(r"/(?:problem/|(?=objectives|limits|scenarios))([^/]+)(?:/(\d+)(?:/([^/]+))?)?")


@dataclass(frozen=True)
class Fault:
    """Something wrong with the input, or a warning about it. `row` is counted from 0, as `iloc` does."""

    message: str
    code: str = ""
    pointer: str = ""
    table: str | None = None
    row: int | None = None
    column: str | None = None
    file: str | None = None
    sheet: str | None = None
    cell: str | None = None
    doubt: bool = False

    @classmethod
    def of(cls, told: Mapping[str, Any]) -> Self:
        found = _PLACE.match(told["pointer"])
        table, row, column = found.groups() if found else (None, None, None)
        column = column and column.replace("~1", "/").replace("~0", "~")
        own = {
            key: told[key]
            for key in ("message", "code", "pointer", "file", "sheet", "cell", "doubt")
            if key in told
        }
        return cls(table=table, row=int(row) if row else None, column=column, **own)

    def __str__(self) -> str:
        if self.cell or self.row is None:
            known = {key: value for key, value in vars(self).items() if value}
            where = whereabouts(
                known if self.cell or self.sheet or not self.pointer else {"pointer": self.pointer}
            )
        else:
            where = f"{self.table}, row {self.row}" + f", column {self.column}" * bool(self.column)
        return f"{where}: {self.message}" if where else self.message


class LanewiseError(Exception):
    """All the others are of this kind."""


class ServiceError(LanewiseError):
    """The service did not answer, or answered with an error. `problem` has its details, if any."""

    def __init__(self, message: str, status: int | None = None, problem: Any = None) -> None:
        super().__init__(message)
        self.status = status
        self.problem: dict[str, Any] = problem or {}


class RefusedError(ServiceError):
    """The input has faults. `faults` are the first hundred of `total`."""

    def __init__(self, message: str, status: int | None = None, problem: Any = None) -> None:
        super().__init__(message, status, problem)
        self.faults = [Fault.of(told) for told in self.problem.get("errors", ())] or [Fault(message)]
        self.total: int = self.problem.get("total", 1)

    def __str__(self) -> str:
        lines = [
            f"The input has {self.total:,} {'fault' if self.total == 1 else 'faults'}.",
            *map(str, self.faults[:20]),
        ]
        return "\n- ".join(lines)


class JobFailedError(LanewiseError):
    """The service failed at the job. An infeasible problem is no such thing."""


class NoPlanError(LanewiseError):
    """The run has no plan. `diagnosis` says why, where that is known."""

    def __init__(self, message: str, diagnosis: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.diagnosis = diagnosis


class SignatureError(LanewiseError):
    """A callback is not from the service, or is too old."""


class DoubtWarning(UserWarning):
    """The input can be read, but probably does not mean what it says."""
