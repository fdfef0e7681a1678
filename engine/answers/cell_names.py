"""A request's numbers, as a planner would name them."""

from engine.problems.formulation import Formulation
from schemas.columns.faults import shown
from schemas.request.request import Request

_NOUNS = {
    "max_quantity": "maximum",
    "min_quantity": "minimum",
    "max": "maximum",
    "min": "minimum",
    "max_open": "most open sites",
    "min_open": "fewest open sites",
    "max_count": "greatest count",
    "initial": "initial quantity",
    "min_lot": "least lot",
    "final": "final quantity",
    "overtime_hours": "overtime",
    "min_share": "least share",
    "max_share": "greatest share",
    "max_mean_distance": "greatest mean distance",
    "planned": "planned quantity",
    "rhs": "right-hand side",
}


def row_in_words(request: Request, formulation: Formulation, where: str) -> str:
    *_, table, row, _ = where.split("/")
    if table == "limits":
        return f"the limit on {shown(request.limits[int(row)].metric)}"
    return formulation.subject(where)


def cell_in_words(request: Request, formulation: Formulation, where: str) -> str:
    column = where.rpartition("/")[2]
    return (
        f"the {_NOUNS.get(column, column.replace('_', ' '))} of {row_in_words(request, formulation, where)}"
    )
