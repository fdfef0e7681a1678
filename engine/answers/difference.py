"""What differs between two plans, matched by ids."""

from collections import defaultdict
from typing import Any

from engine.model.precision import are_same, rounded_sum
from schemas.columns.reading import canonical

Plan = dict[str, Any]
# Each table's keys, and the amount that is compared.
_COMPARED = {
    "flows": (("origin", "destination", "mode", "product", "period"), "quantity"),
    "shortages": (("site", "product", "period"), "quantity"),
    "supplies": (("site", "id", "product", "period"), "quantity"),
    "processes": (("site", "id", "recipe", "machine", "period"), "quantity"),
    "backorders": (("site", "product", "period_due", "period_delivered"), "quantity"),
    "vehicles": (("origin", "destination", "mode", "period"), "count"),
    "machines": (("site", "id"), "count"),
    "variables": (("id",), "value"),
}


def difference(before: Plan, after: Plan) -> dict[str, Any]:
    shared = [metric for metric in after["metrics"] if metric in before["metrics"]]
    return {
        "metrics": {
            metric: _change(before["metrics"][metric], after["metrics"][metric]) for metric in shared
        },
        "sites": _sites(before.get("sites", []), after.get("sites", [])),
    } | {
        name: _changed_lines(_lines(before, name), _lines(after, name), *how)
        for name, how in _COMPARED.items()
    }


def _lines(plan: Plan, name: str) -> list[Plan]:
    """All scenarios of a hedged plan have the same machines."""
    lines: list[Plan] = plan.get(name, [])
    if name == "machines":
        return list({(line["site"], line["id"]): line | {"scenario": None} for line in lines}.values())
    return lines


def _change(before: float, after: float) -> dict[str, float]:
    size = max(abs(before), abs(after))
    change = 0.0 if are_same(before, after) else rounded_sum(after - before, size)
    return {"before": rounded_sum(before), "after": rounded_sum(after), "change": change}


def _sites(before: list[Plan], after: list[Plan]) -> dict[str, Any]:
    """A site that one plan does not have is not open there."""
    was, now = (
        {canonical(site["site"]): site for site in sites if site["open"]} for sites in (before, after)
    )
    return {
        "opened": [site["site"] for key, site in now.items() if key not in was],
        "closed": [site["site"] for key, site in was.items() if key not in now],
        "resized": [
            {"site": site["site"], "before": was[key]["option"], "after": site["option"]}
            for key, site in now.items()
            if key in was and canonical(was[key]["option"] or "") != canonical(site["option"] or "")
        ],
    }


def _changed_lines(before: list[Plan], after: list[Plan], keys: tuple[str, ...], amount: str) -> list[Plan]:
    """The largest change first."""
    totals: dict[tuple[Any, ...], list[float]] = defaultdict(lambda: [0.0, 0.0])
    ids = {}
    for side, lines in enumerate((before, after)):
        for line in lines:
            own = ("scenario", *keys) if line.get("scenario") else keys
            key = tuple(line[name] and canonical(line[name]) for name in own)
            totals[key][side] += line[amount]
            ids[key] = {name: line[name] for name in own}
    changed = [ids[key] | _change(*amounts) for key, amounts in totals.items()]
    return sorted((line for line in changed if line["change"]), key=lambda line: -abs(line["change"]))
