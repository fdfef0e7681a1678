"""The lanes of a network: those that it lists, and then those that its rates make."""

from dataclasses import dataclass, field

import numpy as np

from schemas.columns.faults import pointer
from schemas.columns.fuzzy import Ints
from schemas.columns.table import Rows


@dataclass
class Lanes(Rows):
    rate: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """For each lane that is made, its row in `rates`."""

    @property
    def listed(self) -> int:
        return self.count - len(self.rate)

    def source(self, lane: int) -> dict[str, int]:
        """As a plan's line gives it."""
        return {"row": lane} if lane < self.listed else {"rate": int(self.rate[lane - self.listed])}

    def pointer(self, *parts: object) -> str:
        if parts and isinstance(lane := parts[0], int | np.integer) and lane >= self.listed:
            return pointer("problem", "rates", self.rate[lane - self.listed], *parts[1:])
        return super().pointer(*parts)
