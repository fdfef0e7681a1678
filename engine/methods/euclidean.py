"""The least sum of squared distances, by outer approximation (Duran and Grossmann).

Tangents bound each square from below. A solve over all designs gives a lower bound; linear solves under its
design then add tangents until that design's best point is known. It ends when the two meet.
"""

import numpy as np

from engine.model.model import Cap, Expression
from engine.search.optimizer import Found, Optimizer
from schemas.columns.fuzzy import Floats

_PRECISION = 1e-12
_MOST_TANGENT_ROUNDS = 60


def nearest_by_tangents(
    optimizer: Optimizer, distances: list[Expression], ties: list[Expression], known: Floats
) -> Found:
    """A distance below zero counts as none. Among the nearest points, `ties` decide."""
    width, count, resources = optimizer.model.width, len(distances), optimizer.resources
    wider = optimizer.on(optimizer.model.with_columns([0.0] * 2 * count, [np.inf] * 2 * count))
    lengths = [Expression.total([width + at]) for at in range(count)]
    squares = [Expression.total([width + count + at]) for at in range(count)]
    estimate = sum(squares[1:], squares[0]).named("squared distance")
    caps = [Cap(distance + length * -1, 0) for distance, length in zip(distances, lengths, strict=True)]

    def with_tangents(values: Floats) -> Floats:
        """Adds the tangents at a point, and gives the point with its true lengths and squares."""
        at = np.maximum([distance(values) for distance in distances], 0)
        caps.extend(
            Cap(lengths[i] * (2 * at[i]) + squares[i] * -1, at[i] ** 2) for i in np.flatnonzero(at > 1e-9)
        )
        return np.concatenate([values[:width], at, at**2])

    def best_under_design(values: Floats) -> Floats:
        # Later points may have switched off what they do not use, and so have a narrower design.
        best = start = with_tangents(values)
        for _ in range(_MOST_TANGENT_ROUNDS):
            values = wider.settle([estimate], caps, start)
            best = min(best, with_tangents(values), key=estimate)
            if (
                estimate(best) - estimate(values) <= _PRECISION * estimate(best) + 1e-7
                or not resources.clock.left
            ):
                break
        return best

    best, designs = best_under_design(known), [known[optimizer.model.integer]]
    gap: float | None = 0.0
    while optimizer.model.has_choices:
        wider.remember(best)
        found = wider.minimize([estimate], caps)
        gap = found.gap if found.is_proven else None
        if found.values is None:
            break
        design = found.values[wider.model.integer]
        is_nearer = estimate(found.values) < estimate(best) * (1 - 5 * optimizer.strain.noise)
        if not is_nearer or any((design == tried).all() for tried in designs):
            break
        designs.append(design)
        best = min(best, best_under_design(found.values), key=estimate)
        if not found.is_proven:
            break
    optimizer.remember(best[:width])
    reached = [Cap(distance, max(0, distance(best))) for distance in distances]
    efficient = optimizer.minimize(ties, reached)
    return Found(efficient.status, best[:width] if efficient.values is None else efficient.values, gap)
