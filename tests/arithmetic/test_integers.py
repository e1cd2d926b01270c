"""Integer arrays, on both sides of what a machine word holds."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphwalk.arithmetic.integers import integers, product, sorting_order

NEAR_A_WORD = st.integers(0, 66).flatmap(lambda bits: st.integers(-(2**bits), 2**bits))


@given(st.lists(st.tuples(NEAR_A_WORD, NEAR_A_WORD), min_size=1))
def test_products_and_their_sums_never_overflow(pairs):
    a, b = (integers(list(column)) for column in zip(*pairs))
    assert product(a, b).tolist() == [x * y for x, y in pairs]
    assert int((a + b).sum()) == sum(map(sum, pairs))


@pytest.mark.parametrize("size", [0, 100, 5_000, 300_000])
@pytest.mark.parametrize("bits", [3, 16, 17, 32, 33, 62])
def test_sorting_order_is_a_stable_argsort(size, bits):
    keys = np.random.default_rng(bits).integers(0, 2**bits, size)
    assert (sorting_order(keys) == keys.argsort(kind="stable")).all()


def test_integers_near_the_largest_float_raise_no_warning():
    assert integers(np.array([10**308] * 3, dtype=object)).dtype == object
