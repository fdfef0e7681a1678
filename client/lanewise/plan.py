"""One plan, its tables as frames, and what it changes from another."""

import json
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lanewise.connection import Connection
from lanewise.frames import Frame, Library, as_frame

_ON_DEMAND = ("exceptions", "cost_to_serve", "marginal_costs")
_MOST_IN_A_PAGE = 20_000


class Plan:
    """`plan["flows"]` is a frame. Each table is fetched when it is asked for."""

    def __init__(self, connection: Connection, job_id: str, id: str, library: Library) -> None:
        self._connection, self._library = connection, library
        self.job_id = job_id
        self.outline: dict[str, Any] = connection.get(
            f"/v1/jobs/{job_id}/solutions/{quote(id, safe='')}/outline"
        )
        """As the API gives it, with `breakdown`, `ranges`, and perhaps `stress` or `by_scenario`."""
        self.id: str = self.outline["id"]
        self.metrics: dict[str, float] = self.outline["metrics"]
        self.gap: float | None = self.outline["gap"]
        self._path = f"/v1/jobs/{job_id}/solutions/{self.id}"

    def __repr__(self) -> str:
        metrics = ", ".join(f"{name} {value:,.10g}" for name, value in self.metrics.items() if value)
        return f"<Plan {self.id}: {metrics}>"

    @property
    def reference(self) -> dict[str, str]:
        """For `start_from`, beside `keep_design`."""
        return {"job": self.job_id, "solution": self.id}

    @property
    def tables(self) -> list[str]:
        return [*self.outline["tables"], *(_ON_DEMAND if "breakdown_by_kind" in self.outline else ())]

    def __getitem__(self, table: str) -> Frame:
        if table not in self.tables:
            raise KeyError(f"A plan has no table {table!r}. It has {', '.join(self.tables)}.")
        lines: list[dict[str, Any]] = []
        while True:
            page = self._connection.get(
                f"{self._path}/tables/{table}", offset=len(lines), limit=_MOST_IN_A_PAGE
            )
            lines += page["lines"]
            if len(lines) >= page["total"]:
                return as_frame(lines, self._library, () if lines else page["columns"])

    def changes_from(self, other: "Plan") -> "Difference":
        answer = self._connection.get(f"{self._path}/diff", job=other.job_id, solution=other.id)
        return Difference(answer, self._library)

    def save(self, file: str | PathLike[str]) -> None:
        """As a workbook if its name ends in .xlsx, and else as JSON."""
        save(self._connection, self._path, Path(file))


class Difference:
    """`difference["flows"]` is a frame of the lines that differ, the largest change first."""

    def __init__(self, answer: dict[str, Any], library: Library) -> None:
        self._answer, self._library = answer, library
        self.opened: list[str] = answer["sites"]["opened"]
        self.closed: list[str] = answer["sites"]["closed"]
        self.resized: list[dict[str, Any]] = answer["sites"]["resized"]
        self.tables: list[str] = list(answer["totals"])

    def __repr__(self) -> str:
        changes = [
            f"{name} {own['change']:+,.10g}" for name, own in self._answer["metrics"].items() if own["change"]
        ]
        return f"<Difference: {', '.join(changes) or 'the same metrics'}>"

    @cached_property
    def metrics(self) -> Frame:
        return as_frame(
            [{"metric": name} | own for name, own in self._answer["metrics"].items()], self._library
        )

    def __getitem__(self, table: str) -> Frame:
        if table not in self.tables:
            raise KeyError(f"A difference has no table {table!r}. It has {', '.join(self.tables)}.")
        return as_frame(self._answer[table], self._library, ["before", "after", "change"])


def save(connection: Connection, path: str, file: Path) -> None:
    """Whole or not at all, since another program may be watching for it."""
    if file.suffix.lower() == ".xlsx":
        content = connection.fetch(path, format="xlsx")
    else:
        content = json.dumps(connection.get(path), indent=2, ensure_ascii=False).encode()
    if file.exists() and not file.is_file():
        file.write_bytes(content)
        return
    unfinished = file.with_name(f".{file.name}.part")
    unfinished.write_bytes(content)
    unfinished.replace(file)
