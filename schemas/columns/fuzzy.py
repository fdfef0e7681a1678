"""Trapezoids [a, b, c, d], along an array's last axis, and their crisp values by Jiménez's method."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def high(number: Floats, alpha: float | Floats) -> Floats:
    """A need, which grows with caution."""
    first, second = _expected_interval(number)
    return first + alpha * (second - first)


def low(number: Floats, alpha: float | Floats) -> Floats:
    """A limit, which shrinks with caution."""
    first, second = _expected_interval(number)
    return second - alpha * (second - first)


def rank(number: Floats, ranking: str) -> Floats:
    """A metric's coefficient."""
    if ranking == "expected_value":
        return high(number, 0.5)
    # Measured from a, so that a narrow trapezoid far from zero keeps its digits.
    a = number[..., 0]
    b, c, d = (number[..., corner] - a for corner in (1, 2, 3))
    width = d + c - b
    centroid: Floats = a + (d * d + c * d + c * c - b * b) / (3 * np.where(width > 0, width, 1))
    return centroid


def negated(number: Floats) -> Floats:
    return -number[..., ::-1]


def is_fuzzy(number: Floats) -> Bools:
    return number[..., 0] < number[..., 3]


def round_up(quantity: Floats) -> Floats:
    """To whole units, without letting 0.1 × 30 become 4."""
    return np.ceil(quantity - 1e-9 - 1e-15 * np.abs(quantity)) + 0.0


def _expected_interval(number: Floats) -> tuple[Floats, Floats]:
    return (number[..., 0] + number[..., 1]) / 2, (number[..., 2] + number[..., 3]) / 2
