"""Says which of a request's numbers lie too far apart for a proof."""

import numpy as np

from engine.answers.cell_names import row_in_words
from engine.model.strain import Strain
from engine.problems.formulation import Formulation
from schemas.columns.faults import Fault, shown
from schemas.request.request import Request


def far_apart_warning(request: Request, formulation: Formulation, strain: Strain) -> Fault:
    pointers = list(dict.fromkeys(filter(None, (_pointer(formulation, row) for row in strain.rows))))
    located = [formulation.located(where)["pointer"] for where in pointers]
    named = [
        f"{row_in_words(request, formulation, where)} ({cell.rpartition('/')[0]})"
        for where, cell in zip(pointers, located, strict=True)
    ]
    subject = " and of ".join(named) or (
        f"the metric {shown(strain.metric)}" if strain.metric else "this problem"
    )
    message = (
        f"The numbers of {subject} lie a factor of {strain.ratio:.0e} apart, which is more than a solver "
        "can be trusted with. Plans are verified, but not proven the best. Round off or leave out what is "
        "negligible, or plan it in a job of its own."
    )
    return Fault(
        pointer=located[0] if pointers else "/problem",
        code="numbers_far_apart",
        message=message,
    )


def _pointer(formulation: Formulation, row: int) -> str | None:
    """A row that is no number of the request's, such as a gate, owes its size to the greatest need."""
    all_bounds = formulation.model.bounds
    for bounds in all_bounds:
        if len(found := np.flatnonzero((bounds.rows == row).any(axis=1))):
            return bounds.pointer(int(found[0]))
    needs = [bounds for bounds in all_bounds if bounds.direction == "lower"]
    greatest = max(needs, key=lambda bounds: bounds.value.max(), default=None)
    return greatest.pointer(int(greatest.value.argmax())) if greatest else None
