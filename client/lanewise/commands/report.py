"""Results and faults, for a terminal."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from lanewise.words import amount, stress_in_words, undelivered_in_words, what_caution_buys, whereabouts

_MOST_LINES = 30
_PLAN_TABLES = (
    "processes",
    "flows",
    "vehicles",
    "shortages",
    "backorders",
    "constraints",
    "machines",
    "variables",
)


def print_faults(faults: Sequence[Mapping[str, Any]], kind: str, total: int = 0) -> None:
    console = _console(stderr=True)
    for fault in faults:
        line = ": ".join(
            filter(None, ["Doubt" if fault.get("doubt") else kind, whereabouts(fault), fault["message"]])
        )
        console.print(_plain(line), soft_wrap=True)
    if total > len(faults):
        console.print(f"There are {total - len(faults):,} more.")


def print_result(
    runs: list[dict[str, Any]], metrics: Sequence[str], warnings: Sequence[Mapping[str, Any]]
) -> None:
    console = _console()
    print_faults(warnings, "Warning")
    for run in runs:
        print_faults([warning for warning in run["warnings"] if warning not in warnings], "Warning")
        levels = [
            f"α = {run['alpha']:g}",
            *(f"{row} at {level:g}" for row, level in run["alpha_by_row"].items()),
        ]
        heading = ", ".join(filter(None, [run["scenario"], *levels]))
        console.print(_plain(f"\n{heading}: {run['outcome']}"), style="bold")
        if run["diagnosis"]:
            console.print(_plain(run["diagnosis"]["message"]))
        for solution in (s for s in run["solutions"] if s["id"] == run["recommended"]):
            if undelivered := undelivered_in_words(solution):
                console.print(undelivered, style="bold")
        if run["solutions"]:
            lines = [
                {"plan": s["id"]}
                | {m: s["metrics"][m] for m in metrics}
                | {"score": s["score"]}
                | {"": "recommended" if s["id"] == run["recommended"] and len(run["solutions"]) > 1 else None}
                for s in run["solutions"]
            ]
            console.print(_table(lines))
        for solution in (s for s in run["solutions"] if s["id"] == run["recommended"]):
            _print_risk(console, solution)
    if steps := what_caution_buys(runs, metrics[0]):
        console.print(_plain("\n".join(["", *steps])), style="bold")
    if len(runs) == 1:
        for solution in runs[0]["solutions"]:
            if solution["id"] == runs[0]["recommended"]:
                _print_plan(console, solution)


def _print_risk(console: Console, solution: dict[str, Any]) -> None:
    if stress := solution.get("stress"):
        console.print(_plain(stress_in_words(stress)))
        for metric, own in stress["metrics"].items():
            if own["p05"] < own["p95"]:
                low, high = (amount(float(f"{own[key]:.4g}")) for key in ("p05", "p95"))
                console.print(_plain(f"In nine futures of ten, {metric} lies from {low} to {high}."))
    if by_scenario := solution.get("by_scenario"):
        used = {metric for own in by_scenario.values() for metric, value in own.items() if value}
        lines = [
            {"scenario": name} | {m: own[m] for m in own if m in used} for name, own in by_scenario.items()
        ]
        console.print(f"\nScenarios of {solution['id']}", style="bold")
        console.print(_table(lines))


def _print_plan(console: Console, plan: dict[str, Any]) -> None:
    closed = list(dict.fromkeys(site["site"] for site in plan.get("sites", ()) if not site["open"]))
    if closed:
        console.print(_plain(f"Not open in {plan['id']}: {', '.join(closed)}"))
    for name in _PLAN_TABLES:
        if lines := plan.get(name):
            console.print(f"\n{name.capitalize()} of {plan['id']}", style="bold")
            console.print(
                _table(
                    [
                        {k: v for k, v in line.items() if k not in ("row", "rate", "metrics")}
                        for line in lines[:_MOST_LINES]
                    ]
                )
            )
            if len(lines) > _MOST_LINES:
                console.print(f"There are {len(lines) - _MOST_LINES:,} more; --json gives all.")


def _table(lines: list[dict[str, Any]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    columns = [
        name
        for name in {name: None for line in lines for name in line}
        if any(line.get(name) is not None for line in lines)
    ]
    formats = {}
    for name in columns:
        numbers = [line[name] for line in lines if isinstance(line.get(name), int | float)]
        largest = max(map(abs, numbers), default=0)
        formats[name] = ",.0f" if all(n == round(n) for n in numbers) else ",.2f" if largest >= 100 else ".6g"
        table.add_column(_plain(name), justify="right" if numbers else "left", overflow="fold")
    for line in lines:
        cells = [(line.get(name), formats[name]) for name in columns]
        table.add_row(
            *(
                format(cell, spec) if isinstance(cell, int | float) else _plain(cell or "")
                for cell, spec in cells
            )
        )
    return table


def _console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def _plain(text: str) -> str:
    """An id must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "\ufffd", text)
