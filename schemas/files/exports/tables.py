"""A plan or a result as plain tables."""

import csv
import io
from typing import Any, NamedTuple

from lanewise.words import WAYS
from schemas.answers.plan import ShadowPriceSchema
from schemas.problems.plan import LINE_SCHEMAS

Json = dict[str, Any]
_IN_FRONT = ("site", "origin", "destination", "id", "recipe", "machine", "mode", "product", "period")
# A spreadsheet takes text that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[Any]]


_COLUMNS = {
    name: sorted(line.fields, key=lambda c: _IN_FRONT.index(c) if c in _IN_FRONT else len(_IN_FRONT))
    for name, line in LINE_SCHEMAS.items()
}
_COLUMNS["shadow_prices"] = list(ShadowPriceSchema().fields)
PLAN_TABLES = (
    *_COLUMNS,
    "breakdown",
    "breakdown_by_kind",
    "cost_to_serve",
    "by_scenario",
    "stress",
    "bottlenecks",
)
# A column that was added later comes last, so that the others keep their places.
_ADDED = ("rate", "distance", "in_use")
_BOTTLENECK = ("limit", "pointer", "period", "share")


def plan_table(plan: Json, name: str) -> Grid:
    if name.startswith("breakdown"):
        parts = [[metric, *part] for metric, own in plan.get(name, {}).items() for part in own.items()]
        return Grid(["metric", "table" if name == "breakdown" else "kind", "value"], parts)
    if name == "cost_to_serve":
        lines = [*plan[name]["deliveries"], {"metrics": plan[name]["unallocated"]}]
        return _with_metrics(["site", "product", "quantity"], lines)
    if name == "by_scenario":
        by_scenario = plan.get(name, {})
        metrics = list(next(iter(by_scenario.values()), ()))
        return Grid(["scenario", *metrics], [[key, *own.values()] for key, own in by_scenario.items()])
    if name == "stress":
        return Grid(["figure", "value"], [list(each) for each in stress_figures(plan).items()])
    if name == "bottlenecks":
        found = [(way, each) for way in WAYS if "stress" in plan for each in plan["stress"][way][name]]
        return Grid(
            ["way", *_BOTTLENECK, "share_least", "share_most"],
            [[way, *map(each.get, _BOTTLENECK), *each["share_interval"]] for way, each in found],
        )
    lines = plan.get(name) or []
    columns = [column for column in _COLUMNS[name] if column not in (*_ADDED, "scenario", "metrics")]
    return _with_metrics(columns + [c for c in _ADDED if any(c in line for line in lines)], lines)


def _with_metrics(columns: list[str], lines: list[Json]) -> Grid:
    metrics = list(lines[0].get("metrics", ())) if lines else []
    columns = ["scenario"] * any("scenario" in line for line in lines) + columns
    return Grid(
        columns + [f"metrics.{metric}" for metric in metrics],
        [[*map(line.get, columns), *(line["metrics"][metric] for metric in metrics)] for line in lines],
    )


def stress_figures(solution: Json) -> dict[str, float]:
    """Named by their paths. Metrics that are always zero are left out."""
    if not (stress := solution.get("stress")):
        return {}
    figures = {"samples": stress["samples"]}
    for way in WAYS:
        own, (least, most) = stress[way], stress[way]["served_interval"]
        figures |= {f"{way}.served": own["served"], f"{way}.served_least": least, f"{way}.served_most": most}
        figures |= {f"{way}.fill_rate.{key}": own["fill_rate"][key] for key in ("mean", "p05")}
    for metric, own in stress["metrics"].items():
        figures |= {f"{metric}.{key}": value for key, value in own.items() if any(own.values())}
    return figures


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
            [number, change.get("scenario", own[1]), *own[2:], *map(change.get, changes)]
            for change in diagnosis.get("relaxations", ())
        )
    listed = [(run, solution) for run in runs for solution in run["solutions"]]
    optional = {"relaxations": relaxations, "stress": _stress_of_each(listed)}
    optional |= {name: _of_each(listed, name) for name in ("bottlenecks", "by_scenario")}
    return {"runs": summary, "solutions": solutions} | {
        name: own for name, own in optional.items() if own.rows
    }


def _stress_of_each(listed: list[tuple[Json, Json]]) -> Grid:
    lines = [
        {"solution": solution["id"], "scenario": run["scenario"], "alpha": run["alpha"]} | figures
        for run, solution in listed
        if (figures := stress_figures(solution))
    ]
    header = list(dict.fromkeys(key for line in lines for key in line))
    return Grid(header, [[line.get(key, 0) for key in header] for line in lines])


def _of_each(listed: list[tuple[Json, Json]], table: str) -> Grid:
    grids = {solution["id"]: plan_table(solution, table) for _, solution in listed}
    header = next((grid.header for grid in grids.values() if grid.rows), [])
    return Grid(["solution", *header], [[name, *row] for name, grid in grids.items() for row in grid.rows])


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
