"""What in a plan calls for a planner's attention, worst first."""

from collections.abc import Iterator
from typing import Any

from engine.browsing.plan_tables import Line, PlanTables
from schemas.answers.browsing import EXCEPTION_KINDS

_IDS = ("scenario", "site", "product", "id", "period")
_FULL = 0.995
_OF_GOODS = {
    "not_delivered": ("shortages", "period"),
    "late": ("backorders", "period_due"),
    "below_safety_stock": ("stock_shortfalls", "period"),
}


def exceptions(tables: PlanTables) -> list[Line]:
    """By kind, then by what the plan pays for each, then by size."""
    found: list[Line] = [dict.fromkeys(_IDS[1:]) | line for line in (*_of_goods(tables), *_of_limits(tables))]
    found.sort(
        key=lambda line: (EXCEPTION_KINDS.index(line["kind"]), -(line["cost"] or 0), -line["quantity"])
    )
    return [{key: cell for key, cell in line.items() if cell or key != "scenario"} for line in found]


def _of_goods(tables: PlanTables) -> Iterator[Line]:
    for kind, (table, period) in _OF_GOODS.items():
        own = tables.sums(table, ("scenario", "site", "product", period), ("quantity", "metrics"), {})
        cells = [own[name] for name in ("scenario", "site", "product", period, "quantity")]
        for *line, cost in zip(*cells, own.get("metrics.cost", [None] * len(cells[0])), strict=True):
            keys = ("scenario", "site", "product", "period", "quantity")
            yield {"kind": kind, **dict(zip(keys, line, strict=True)), "cost": cost}


def _of_limits(tables: PlanTables) -> Iterator[Line]:
    for line in tables.part("constraints") or ():
        if line["missed"]:
            site = line["site"] or line["destination"] or line["origin"]
            yield _exception("constraint_missed", line, line["missed"], line["metrics"]["cost"]) | {
                "site": site
            }
    for line in tables.part("machine_hours") or ():
        if line["overtime"]:
            yield _exception("overtime", line, line["overtime"], line["metrics"]["cost"])
        elif is_full(line) and line["available"]:
            yield _exception("machine_full", line, line["hours"] + line["setup_hours"], None)
    for line in tables.part("sites") or ():
        if (line["utilization"] or 0) >= _FULL:
            yield _exception("site_full", line, line["throughput"], None)


def is_full(hours: Line) -> bool:
    return bool(hours["hours"] + hours["setup_hours"] >= _FULL * hours["available"])


def _exception(kind: str, line: Line, quantity: float, cost: Any) -> Line:
    return {"kind": kind} | {key: line.get(key) for key in _IDS} | {"quantity": quantity, "cost": cost}
