"""A what-if on one run of an earlier job, and the whole request that it stands for."""

import re
from typing import Any

from marshmallow import fields

from schemas.columns.faults import pointer, refusal, shown
from schemas.columns.fields import Raw, Section, Several, Value
from schemas.columns.kinds import COUNT, POSITIVE, Flag, Number, Text
from schemas.request.request import Run
from schemas.request.scenarios import ChangeSchema

Json = dict[str, Any]
_CELL = re.compile(r"/problem/(\w+)/(\d{1,9})/([^/]+)")
_LIMIT = re.compile(r"/limits/(\d{1,9})/(min|max)")
# An ERP must not take a planner's what-if for tonight's job.
_LEFT_OUT = ("labels", "callback_url", "strict", "files")


class CellChangeSchema(Section):
    """A null in `to` empties the cell."""

    pointer = Value(Text(), "As a diagnosis, a shadow price or a bottleneck gives it.", required=True)
    scenario = Value(Text(), "Under `hedge`. All if absent.")
    to = Raw()
    scale = Value(Number(), "A factor, in place of the new value `to`.")


class VariationSchema(Section):
    name = Value(Text(), "What is changed, in words.", required=True)
    run = Value(COUNT, "Its scenario and its levels are kept. Counted from 0.", load_default=0)
    solution = Value(Text(), "The plan to start from.")
    keep_design = Value(Flag(), "Holds that plan's design.")
    time_limit = Value(POSITIVE, "The earlier job's if absent.")
    changes = Several(fields.Nested(ChangeSchema), "As in a scenario.", most="max_runs")
    cells = Several(fields.Nested(CellChangeSchema), "Changes to single cells.", most="max_rows")


def varied(document: Json, job: str, run: Run, variation: Json) -> Json:
    """`variation` is sound, and as it was posted. The rows keep their places, since all is a scenario."""
    variation = {key: value for key, value in variation.items() if value is not None}
    new = {key: value for key, value in document.items() if key not in _LEFT_OUT and value is not None}
    new["name"], new["labels"] = variation["name"], {"variation_of": job}
    new["uncertainty"] = new.get("uncertainty", {}) | {"alpha": run.alpha, "alpha_by_row": run.alpha_by_row}
    if "time_limit" in variation:
        new["solver"] = new.get("solver", {}) | {"time_limit": variation["time_limit"]}
    if "solution" in variation:
        start = {"solution": variation["solution"], "keep_design": variation.get("keep_design", False)}
        new["start_from"] = {"job": job} | start

    listed = [own | {"changes": list(own.get("changes") or ())} for own in new.get("scenarios", ())]
    if "hedge" in new:
        # In front, so that each scenario still has its own way.
        new["scenarios"] = [
            own | {"changes": variation.get("changes", []) + own["changes"]} for own in listed
        ]
    else:
        before: list[Json] = next((own["changes"] for own in listed if str(own["name"]) == run.scenario), [])
        new["scenarios"] = [{"name": variation["name"], "changes": before + variation.get("changes", [])}]
    for at, cell in enumerate(variation.get("cells", ())):
        _change_cell(new, cell, pointer("cells", at))
    return new


def _change_cell(request: Json, cell: Json, where: str) -> None:
    scale, given = cell.get("scale"), str(cell["pointer"])
    if ("to" in cell) == (scale is not None):
        raise refusal(where, "conflict", "A cell takes `to` or `scale`.")
    if (limit := _LIMIT.fullmatch(given)) and int(limit[1]) < len(limits := request.get("limits", [])):
        own = limits[int(limit[1])]
        own[limit[2]] = cell["to"] if scale is None else own.get(limit[2]) and own[limit[2]] * scale
        return
    if not (found := _CELL.fullmatch(given)):
        raise refusal(f"{where}/pointer", "no_match", f"{shown(given)} is no cell of a table or of `limits`.")
    table, row, column = found.groups()
    change: Json = {"table": table, "row": int(row)}
    change |= {"set": {column: cell["to"]}} if scale is None else {"scale": {column: scale}}
    if scale is None and (table, column) == ("demands", "quantity"):
        change["set"] |= dict.fromkeys(("scale", "elasticity", "price"))
    wanted = cell.get("scenario") if "hedge" in request else None
    scenarios = [own for own in request["scenarios"] if wanted is None or str(own["name"]) == str(wanted)]
    if not scenarios:
        raise refusal(f"{where}/scenario", "unknown_id", f"There is no scenario {shown(wanted)}.")
    for scenario in scenarios:
        scenario["changes"].append(change)
