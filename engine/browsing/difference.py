"""What differs between two plans, matched by ids."""

from collections.abc import Sequence
from typing import Any

from engine.browsing.plan_tables import Line, PlanTables
from engine.model.precision import SAME, are_same, rounded_sum
from schemas.columns.reading import canonical

Plan = tuple[dict[str, float], PlanTables]
"""Its metrics and its tables."""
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


def difference(before: Plan, after: Plan, most: int | None = None) -> dict[str, Any]:
    """With only the `most` largest changes of each table."""
    changed = {name: _changed_lines(before[1], after[1], name, most) for name in _COMPARED}
    return {
        "metrics": {m: _change(before[0][m], value) for m, value in after[0].items() if m in before[0]},
        "sites": _sites(before[1].part("sites") or [], after[1].part("sites") or []),
        "totals": {name: total for name, (total, _) in changed.items()},
    } | {name: lines for name, (_, lines) in changed.items()}


def _change(before: float, after: float) -> dict[str, float]:
    size = max(abs(before), abs(after))
    change = 0.0 if are_same(before, after) else rounded_sum(after - before, size)
    return {"before": rounded_sum(before), "after": rounded_sum(after), "change": change}


def _sites(before: list[Line], after: list[Line]) -> dict[str, Any]:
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


def _changed_lines(
    before: PlanTables, after: PlanTables, table: str, most: int | None
) -> tuple[int, list[Line]]:
    """How many there are, and the largest first."""
    keys, amount = _COMPARED[table]
    # All scenarios of a hedged plan have the same machines.
    keys = keys if table == "machines" else ("scenario", *keys)
    spelled: dict[str | None, str | None] = {}
    was, now = (_amounts(plan, table, keys, amount, spelled) for plan in (before, after))
    changed = [
        (key, one, other)
        for key in was | now
        if abs((one := was.get(key, 0.0)) - (other := now.get(key, 0.0))) > SAME * max(abs(one), abs(other))
    ]
    changed.sort(key=lambda line: -abs(line[2] - line[1]))
    return len(changed), [
        {name: spelled[cell] for name, cell in zip(keys, key, strict=True) if cell or name != "scenario"}
        | _change(one, other)
        for key, one, other in changed[:most]
    ]


def _amounts(
    plan: PlanTables, table: str, keys: Sequence[str], amount: str, spelled: dict[str | None, str | None]
) -> dict[Any, float]:
    """By canonical ids, whose spellings are noted."""
    cells, totals = plan.columns(table, [*keys, amount], {})[1], dict[Any, float]()
    columns = []
    for name in keys:
        forms = {cell: cell and canonical(cell) for cell in set(cells[name])}
        spelled |= {form: cell for cell, form in forms.items()}
        columns.append(map(forms.__getitem__, cells[name]))
    for key, value in zip(zip(*columns, strict=True), cells[amount], strict=True):
        totals[key] = value + (0.0 if table == "machines" else totals.get(key, 0.0))
    return totals
