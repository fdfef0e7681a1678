"""The C library that python-mip has opened, and arrays as it takes and gives them."""

from typing import Any

import numpy as np
from mip import cbc as binding

from schemas.columns.fuzzy import Floats

ffi: Any = binding.ffi
library: Any = binding.cbclib
HUGE = np.finfo(float).max
"""What it has for infinity."""


def ints(array: Any) -> Any:
    return ffi.from_buffer("int[]", np.ascontiguousarray(array, np.intc))


def doubles(array: Floats) -> Any:
    return ffi.from_buffer("double[]", np.clip(array, -HUGE, HUGE))


def viewed(address: Any, count: int) -> Floats:
    """The library's own memory, until its next call."""
    return np.frombuffer(ffi.buffer(address, 8 * count), float)
