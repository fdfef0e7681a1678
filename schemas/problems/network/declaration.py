"""What a network's table declares of itself, beyond its columns."""

from dataclasses import dataclass
from typing import Literal

from marshmallow import Schema

from schemas.columns.table import Table


@dataclass(frozen=True)
class Goods:
    """The goods that enter or leave the network at a row's `site`."""

    column: str = "product"
    """Names their product, or else a recipe, whose outputs enter and whose ingredients leave."""
    only_with: str | None = None
    """A column that must be above zero for the row to count."""
    at_will: bool = False
    """A plan may always take less of them, down to a minimum. This tightens the gates."""


@dataclass(frozen=True)
class Quantities:
    """A plan's lines that each have a `period`, a `quantity` and the `row` that they come from."""

    schema_name: str
    """In the API's description."""
    ids: tuple[str, ...]
    """The columns that a line repeats from its row. `product` is that of the goods themselves."""


@dataclass(frozen=True)
class PlanTable:
    name: str
    note: str
    line: Quantities | type[Schema]
    """Quantities are written from the model's activity of this name. Other lines need a writer."""


@dataclass(frozen=True, kw_only=True)
class NetworkTable(Table):
    subject: str = ""
    """A row in words, with ids in braces: "the supply at {site}"."""
    decides: Literal["once", "each period", "each period and product"] | None = None
    """How many decisions a row makes, for the limit on a problem's size."""
    enters: Goods | None = None
    leaves: Goods | None = None
    capped_by: str | None = None
    """The column to advise where a row's quantity has no bound."""
    period_key: tuple[str, ...] = ()
    """Rows that agree on these columns must all have a period, or none of them."""
    makes: str | None = None
    """The table whose rows it stands for. They are made when the request is read."""
    plan: tuple[PlanTable, ...] = ()
