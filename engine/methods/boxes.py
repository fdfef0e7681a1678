"""What the known points of a front leave open: a union of boxes.

See Tamby and Vanderpooten, "Enumeration of the nondominated set of multiobjective discrete optimization
problems" (2021).
"""

import numpy as np

from engine.model.precision import Resolution
from schemas.columns.fuzzy import Bools, Floats


class Boxes:
    """Each is a corner: the first objective must stay below it, and the others at or below it."""

    def __init__(self, ideal: Floats, steps: Floats, resolution: Resolution) -> None:
        self._resolution = resolution
        self._ideal = ideal
        self._steps = steps
        self._corners = np.full((1, len(ideal)), np.inf)
        self._searched = np.zeros((0, len(ideal)))
        """The least first objective, and the bounds on the others under which it is the least."""

    def __bool__(self) -> bool:
        return bool(len(self._corners))

    def widest(self, taken: list[Floats]) -> Floats | None:
        """The bounds on the later objectives to search next. The roomiest answer the most other boxes.

        Beside searches that are under way, it takes one far from them, so that they find different points.
        """
        bounds = self._corners[:, 1:]
        for other in taken:
            bounds = bounds[(bounds != other).any(axis=1)]
        if not len(bounds):
            return None
        sides = self._sides(bounds)
        appeal = sides.sum(axis=1)
        for other in taken:
            appeal += np.log(np.abs(sides - self._sides(other)).sum(axis=1).clip(1e-9, 1))
        widest: Floats = bounds[appeal.argmax()]
        return widest

    def _sides(self, bounds: Floats) -> Floats:
        """As logarithms of steps."""
        return np.asarray(np.log(((bounds - self._ideal[1:]) / self._steps).clip(0, 1e18) + 1))

    def learn(self, bounds: Floats, point: Floats | None) -> None:
        """`point` has the least first objective under `bounds`, or there is none."""
        searched = np.append(np.inf if point is None else point[0], bounds)[None]
        self._searched = np.vstack([self._searched, searched])
        if point is not None:
            self._split(point)
        self._corners = self._corners[~self._are_empty(self._corners, searched)]

    def _split(self, point: Floats) -> None:
        beyond = point - np.append(0, self._steps)
        cut = self._below(beyond, self._corners).all(axis=1)
        kept, parents = self._corners[~cut], self._corners[cut]
        children = np.vstack([np.where(axis, beyond, parents) for axis in np.eye(len(point), dtype=bool)])
        children = np.unique(children[~self._below(children, self._ideal).any(axis=1)], axis=0)
        children = children[~self._are_empty(children, self._searched)]
        holders = (children[:, None] <= np.vstack([kept, children])[None]).all(axis=2).sum(axis=1)
        self._corners = np.vstack([kept, children[holders == 1]])

    def _below(self, one: Floats, other: Floats) -> Bools:
        with np.errstate(invalid="ignore"):
            below: Bools = (one < other) & ~(np.isfinite(one - other) & self._resolution.are_same(one, other))
        return below

    def _are_empty(self, corners: Floats, searched: Floats) -> Bools:
        return np.asarray((~self._below(searched[None], corners[:, None]).any(axis=2)).sum(axis=1) > 0)
