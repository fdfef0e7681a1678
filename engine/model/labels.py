"""What each column of a model belongs to, so that the search need not know the request's tables."""

from enum import IntEnum
from typing import Any, NamedTuple, Self

import numpy as np

from schemas.columns.fuzzy import Bools, Ints

NONE = -1


class Role(IntEnum):
    """What an integer column decides, from the coarsest decision to the finest."""

    DESIGN = NONE
    """Open sites, their sizes, machines, and the variables of a linear problem."""
    ASSIGNMENT = 0
    """The source of a site."""
    SETUP = 1
    """Whether a supply, a process or a lane is used in a period."""
    BATCH = 2
    VEHICLE = 3
    PIECE = 4
    """What is bought or made of a product in whole units."""
    FLOW = 5
    """What is moved, delivered or returned of one."""


class Labels(NamedTuple):
    """A number for each column, or NONE. While a model is built, one number may stand for all."""

    site: Any = NONE
    """For a flow or a choice of source, the site that receives."""
    origin: Any = NONE
    way: Any = NONE
    """Tells apart columns that agree on all else: the mode of a flow, the machine of a process."""
    product: Any = NONE
    family: Any = NONE
    """Products of one family may be merged into one, in a coarse model."""
    period: Any = NONE
    kind: Any = NONE
    """The same for columns that were made together, such as all flows. The builder sets it."""
    scenario: Any = NONE
    """Where one design serves several. NONE for what they share."""
    role: Any = NONE

    def at(self, columns: Ints | Bools) -> "Labels":
        return Labels(*(label[columns] for label in self))

    def spread(self, count: int) -> "Labels":
        return Labels(*(np.broadcast_to(np.asarray(label, np.int32), count) for label in self))

    @classmethod
    def joined(cls, parts: list["Labels"]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))
