import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.model.precision import without_dust
from schemas.columns.fuzzy import high, low, rank

trapezoids = st.lists(st.integers(-1000, 1000), min_size=4, max_size=4).map(
    lambda c: np.array(sorted(c), float)
)


@given(trapezoids, st.floats(0, 1))
def test_needs_and_limits_mirror_each_other_within_the_expected_interval(number, alpha):
    assert high(number, alpha) == pytest.approx(low(number, 1 - alpha), abs=1e-9)
    assert number[:2].mean() - 1e-9 <= high(number, alpha) <= number[2:].mean() + 1e-9


@given(trapezoids.filter(lambda number: number[0] < number[3]))
def test_the_centroid_is_that_of_the_area(number):
    edges = np.linspace(number[0], number[3], 20_001)
    x = (edges[1:] + edges[:-1]) / 2
    assert rank(number, "centroid") == pytest.approx(
        np.average(x, weights=np.interp(x, number, [0, 1, 1, 0])), abs=0.1
    )


def test_dust_goes_and_digits_stay():
    dusty = np.array([1e-11, -3e-13, 2999.9999997, 0.30000000000000004, 1234.56789012, 12345678.5])
    assert without_dust(dusty).tolist() == [0, 0, 3000, 0.3, 1234.56789012, 12345678.5]
