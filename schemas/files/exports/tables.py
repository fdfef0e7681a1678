"""A plan or a result as plain tables."""

import csv
import io
from typing import Any, NamedTuple

from marshmallow import fields

from schemas.answers.plan import ShadowPriceSchema
from schemas.problems.plan import PlanSchema

Json = dict[str, Any]
_IN_FRONT = ("site", "origin", "destination", "id", "recipe", "machine", "mode", "product", "period")
# A spreadsheet takes text that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[Any]]


_COLUMNS = {
    name: sorted(
        field.inner.schema.fields, key=lambda c: _IN_FRONT.index(c) if c in _IN_FRONT else len(_IN_FRONT)
    )
    for name, field in PlanSchema().fields.items()
    if isinstance(field, fields.List) and isinstance(field.inner, fields.Nested) and name != "warnings"
}
_COLUMNS["shadow_prices"] = list(ShadowPriceSchema().fields)
PLAN_TABLES = (*_COLUMNS, "breakdown", "breakdown_by_kind", "cost_to_serve")
# A column that was added later comes last, so that the others keep their places.
_ADDED = ("rate", "distance")


def plan_table(plan: Json, name: str) -> Grid:
    if name.startswith("breakdown"):
        parts = [[metric, *part] for metric, own in plan.get(name, {}).items() for part in own.items()]
        return Grid(["metric", "table" if name == "breakdown" else "kind", "value"], parts)
    if name == "cost_to_serve":
        lines = [*plan[name]["deliveries"], {"metrics": plan[name]["unallocated"]}]
        return _with_metrics(["site", "product", "quantity"], lines)
    lines = plan.get(name) or []
    columns = [column for column in _COLUMNS[name] if column not in (*_ADDED, "metrics")]
    return _with_metrics(columns + [c for c in _ADDED if any(c in line for line in lines)], lines)


def _with_metrics(columns: list[str], lines: list[Json]) -> Grid:
    metrics = list(lines[0].get("metrics", ())) if lines else []
    return Grid(
        columns + [f"metrics.{metric}" for metric in metrics],
        [[*map(line.get, columns), *(line["metrics"][metric] for metric in metrics)] for line in lines],
    )


def plan_summary(plan: Json) -> Grid:
    ranges, satisfaction = plan["ranges"], plan["satisfaction"] or {}
    return Grid(
        ["metric", "value", "low", "likely_low", "likely_high", "high", "satisfaction"],
        [[m, value, *ranges.get(m, [None] * 4), satisfaction.get(m)] for m, value in plan["metrics"].items()],
    )


def result_tables(result: Json) -> dict[str, Grid]:
    runs = result["runs"]
    levels = list(runs[0]["alpha_by_row"])
    metrics = list(
        dict.fromkeys(metric for run in runs for s in run["solutions"][:1] for metric in s["metrics"])
    )
    front = ["run", "scenario", "alpha", *(f"alpha of {row}" for row in levels)]
    summary = Grid([*front, "outcome", "solutions", "recommended", *metrics, "diagnosis"], [])
    solutions = Grid([*front, "solution", "recommended", *metrics, "score", "gap"], [])
    changes = ["pointer", "period", "direction", "by", "message"]
    relaxations = Grid([*front, *changes], [])
    for number, run in enumerate(runs):
        own, diagnosis = (
            [number, run["scenario"], run["alpha"], *run["alpha_by_row"].values()],
            run["diagnosis"] or {},
        )
        best = [None] * len(metrics)
        for solution in run["solutions"]:
            values, is_best = (
                [solution["metrics"].get(m) for m in metrics],
                solution["id"] == run["recommended"],
            )
            solutions.rows.append(
                [*own, solution["id"], is_best, *values, solution["score"], solution["gap"]]
            )
            best = values if is_best else best
        summary.rows.append(
            [*own, run["outcome"], len(run["solutions"]), run["recommended"], *best, diagnosis.get("message")]
        )
        relaxations.rows.extend(
            [*own, *map(change.get, changes)] for change in diagnosis.get("relaxations", ())
        )
    return {"runs": summary, "solutions": solutions} | (
        {"relaxations": relaxations} if relaxations.rows else {}
    )


def as_csv(grid: Grid) -> bytes:
    """With a byte-order mark only where Excel would misread it without one."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in [grid.header, *grid.rows])
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell
    if isinstance(cell, bool):
        return str(cell).lower()
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell
