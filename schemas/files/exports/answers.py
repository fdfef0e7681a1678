"""A plan or a result as a workbook that opens on the answer."""

from collections.abc import Sequence
from typing import Any

from lanewise.parts import ANSWER
from lanewise.words import WAYS, stress_in_words, undelivered_in_words, what_caution_buys, whereabouts
from schemas.files.exports.tables import PLAN_TABLES, Grid, Json, plan_summary, plan_table, result_tables
from schemas.files.exports.workbook import Book

_OUTCOMES = {
    "optimal": "Proven best, to within the gap.",
    "feasible": "The plan holds, but is not proven best.",
    "infeasible": "No plan can meet all the rules.",
    "unbounded": "The objective can be improved without end.",
    "no_solution": "The search ended without a plan.",
    "mixed": "The runs differ. See the sheet `runs`.",
}
_ALERTS = {"not delivered": "#FBE2E2", "diagnosis": "#FBE2E2", "doubt": "#FDF0CF"}
_LAST_COLUMN, _WIDTH = 6, 17
_MOST_SERIES = 12


def plan_workbook(name: str | None, result: Json, metrics: Sequence[str], plan: Json) -> bytes:
    book = Book(ANSWER)
    run = result["runs"][int(plan["id"][1:].partition("-")[0])]
    facts = [("name", name), ("job", result["job"]), ("solution", plan["id"]), ("scenario", run["scenario"])]
    facts += [*_outcome(run["outcome"]), ("gap", plan["gap"]), ("score", plan["score"])]
    facts += [("not delivered", undelivered_in_words(plan)), *_doubts(result)]
    facts += [("stress test", stress_in_words(plan["stress"]) if "stress" in plan else None)]
    facts += [("warning", warning["message"]) for warning in plan["warnings"]]
    summary, line = _summary(book, facts, plan_summary(plan))
    for table in PLAN_TABLES:
        if plan.get("stress" if table == "bottlenecks" else table) and (grid := plan_table(plan, table)).rows:
            book.add(table, grid)
    if len(metrics) > 1 and len(run["solutions"]) > 1:
        front = Grid(
            ["solution", *metrics], [[s["id"], *map(s["metrics"].get, metrics)] for s in run["solutions"]]
        )
        book.add("front", front)
        series = [("The front", 1, len(front.rows))]
        series += [("This plan", at, at) for at, row in enumerate(front.rows, 1) if row[0] == plan["id"]]
        summary.insert_chart(line, 0, _front_chart(book, "front", metrics, 1, 2, series))
    return book.close()


def result_workbook(name: str | None, result: Json, metrics: Sequence[str]) -> bytes:
    book, runs, tables = Book(ANSWER), result["runs"], result_tables(result)
    best = [(run, s) for run in runs for s in run["solutions"] if s["id"] == run["recommended"]]
    facts = [("name", name), ("job", result["job"]), *_outcome(result["outcome"])]
    notes = [("not delivered", run, undelivered_in_words(solution)) for run, solution in best]
    notes += [("diagnosis", run, run["diagnosis"]["message"]) for run in runs if run["diagnosis"]]
    facts += [(key, f"{_title(run)}: " * (len(runs) > 1) + note) for key, run, note in notes if note][:20]
    facts += [("caution", step) for step in what_caution_buys(runs, metrics[0])][:20]
    shown = [
        m
        for m in (best[0][1]["metrics"] if best else ())
        if m in metrics or any(s["metrics"].get(m) and m in _plain_metrics(s) for _, s in best)
    ]
    rows = [[_title(run), s["id"], *map(s["metrics"].get, shown), s["gap"]] for run, s in best]
    header = ["run", "recommended", *shown, "gap"]
    if any("stress" in solution for _, solution in best):
        header += ["served as planned", "served if replanned"]
        for row, (_, solution) in zip(rows, best, strict=True):
            row += [solution.get("stress", {}).get(way, {}).get("served") for way in WAYS]
    summary, line = _summary(book, facts + _doubts(result), Grid(header, rows))
    for table, grid in tables.items():
        book.add(table, grid)
    if len(metrics) > 1 and any(len(run["solutions"]) > 1 for run in runs):
        series, first, header = [], 1, tables["solutions"].header
        for run in (run for run in runs if run["solutions"]):
            series.append((_title(run), first, first + len(run["solutions"]) - 1))
            first += len(run["solutions"])
        start = header.index("recommended")
        x, y = (header.index(metric, start + 1) for metric in metrics[:2])
        summary.insert_chart(line, 0, _front_chart(book, "solutions", metrics, x, y, series[:_MOST_SERIES]))
    return book.close()


def _plain_metrics(solution: Json) -> Json:
    """Without the worst and the tail value that `hedge` adds to each."""
    return dict(next(iter(solution.get("by_scenario", {}).values()), solution["metrics"]))


def _outcome(outcome: str | None) -> list[tuple[str, Any]]:
    return [("outcome", outcome or "not ended"), ("meaning", _OUTCOMES.get(outcome or ""))]


def _doubts(result: Json) -> list[tuple[str, Any]]:
    return [("doubt", ": ".join(filter(None, [whereabouts(d), d["message"]]))) for d in result["doubts"]]


def _title(run: Json) -> str:
    levels = [f"{row} at {level:g}" for row, level in run["alpha_by_row"].items()]
    return ", ".join(filter(None, [run["scenario"], f"α = {run['alpha']:g}", *levels]))


def _summary(book: Book, facts: list[tuple[str, Any]], grid: Grid) -> tuple[Any, int]:
    """The sheet, and its first free line."""
    sheet, facts = book.book.add_worksheet("summary"), [fact for fact in facts if fact[1] is not None]
    sheet.hide_gridlines(2)
    for line, (key, value) in enumerate(facts):
        look = {"valign": "top"} | ({"bg_color": _ALERTS[key]} if key in _ALERTS else {})
        book.write(sheet, line, 0, key, book.style(bold=True, **look))
        code = "0.00%" if key == "gap" else "0.000" if key == "score" else "General"
        style = book.style(text_wrap=True, align="left", num_format=code, **look)
        sheet.merge_range(line, 1, line, _LAST_COLUMN, "", style)
        book.write(sheet, line, 1, value, style)
        # A spreadsheet does not fit a row to merged cells.
        sheet.set_row(line, 15 * (1 + len(str(value)) // (_LAST_COLUMN * _WIDTH)))
    widths = book.put(sheet, len(facts) + 1, grid) if grid.rows else []
    for column in range(max(len(widths), _LAST_COLUMN + 1)):
        sheet.set_column(column, column, max([_WIDTH, *widths[column : column + 1]]))
    return sheet, len(facts) + len(grid.rows) + 3


def _front_chart(
    book: Book, sheet: str, metrics: Sequence[str], x: int, y: int, series: list[tuple[str, int, int]]
) -> Any:
    """Points without lines: what lies between two plans is no plan."""
    chart = book.book.add_chart({"type": "scatter"})
    for title, first, last in series:
        points = {"categories": [sheet, first, x, last, x], "values": [sheet, first, y, last, y]}
        chart.add_series(points | {"name": _as_text(title), "marker": {"type": "circle", "size": 8}})
    chart.set_title({"name": "The trade-off"})
    chart.set_x_axis({"name": _as_text(metrics[0])})
    chart.set_y_axis(
        {"name": _as_text(metrics[1]), "major_gridlines": {"visible": True, "line": {"color": "#DBE2E9"}}}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 760, "height": 400})
    return chart


def _as_text(title: str) -> str:
    """XlsxWriter takes a title such as "=Sheet!A1" for a reference."""
    return "".join(sign if sign.isprintable() else " " for sign in title).replace("!", "\u01c3")
