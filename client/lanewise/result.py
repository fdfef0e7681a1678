"""A job's runs, and the plans to choose from."""

from os import PathLike
from pathlib import Path
from typing import Any

from lanewise.connection import Connection
from lanewise.errors import Fault, NoPlanError
from lanewise.frames import Frame, Library, as_frame
from lanewise.plan import Plan, save


class Result:
    def __init__(
        self, connection: Connection, answer: dict[str, Any], state: dict[str, Any], library: Library
    ) -> None:
        self._connection, self._library = connection, library
        self._objectives = [objective["metric"] for objective in state["objectives"]]
        self.job_id: str = answer["job"]
        self.outcome: str | None = answer["outcome"]
        """`optimal`, `feasible`, `infeasible`, `unbounded`, `no_solution` or `mixed`. None while it runs."""
        self.runs: list[dict[str, Any]] = answer["runs"]
        """As the API gives them."""
        self.warnings = [Fault.of(told) for told in state["warnings"]]

    def __repr__(self) -> str:
        plans = sum(len(run["solutions"]) for run in self.runs)
        return (
            f"<Result of job {self.job_id}: {self.outcome or 'so far'}, {plans:,} plan{'s' * (plans != 1)}>"
        )

    @property
    def front(self) -> Frame:
        """A row for each plan of each run, and a column for each metric."""
        rows = [
            _without_clashes(
                {"plan": solution["id"], "run": number, "scenario": run["scenario"], "alpha": run["alpha"]}
                | {f"alpha.{row}": level for row, level in run["alpha_by_row"].items()}
                | {"recommended": solution["id"] == run["recommended"], "gap": solution["gap"]}
                | {
                    f"served_{way}": own["served"]
                    for way, own in solution.get("stress", {}).items()
                    if way in ("as_planned", "replanned")
                },
                solution["metrics"],
            )
            for number, run in enumerate(self.runs)
            for solution in run["solutions"]
        ]
        return as_frame(
            rows, self._library, ["plan", "run", "scenario", "alpha", "recommended", "gap", *self._objectives]
        )

    def plan(self, id: str | None = None, *, run: int = 0) -> Plan:
        """The one with that id, or else the run's recommended one. Raises NoPlanError, with the reason."""
        if id is None:
            own = self.runs[run]
            if not (id := own["recommended"]):
                reason = own["diagnosis"]["message"] if own["diagnosis"] else "None has been found."
                raise NoPlanError(f"Run {run} has no plan. {reason}", own["diagnosis"])
        return Plan(self._connection, self.job_id, id, self._library)

    def save(self, file: str | PathLike[str]) -> None:
        """As a workbook if its name ends in .xlsx, and else as JSON."""
        save(self._connection, f"/v1/jobs/{self.job_id}/result", Path(file))


def _without_clashes(own: dict[str, Any], metrics: dict[str, float]) -> dict[str, Any]:
    return own | {
        f"metrics.{name}" if name in (*own, "metrics") else name: value for name, value in metrics.items()
    }
