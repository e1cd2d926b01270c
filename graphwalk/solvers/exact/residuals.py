"""The residual r of float lifting, and its exact update r ← 2ᵇr − M·digit.

The products pass 2⁶⁴ but their difference is about the size of a row of M, so it is computed modulo
2⁶⁴. Where rows are wider than a word, floats supply the multiple of 2⁶⁴ that this leaves out.
"""

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.sparse import Sparse

WORD_BITS = 52  # in M and b, up to which one word holds the residual, and a float all of it
WIDE_BITS = 108  # in an entry and a digit together, up to which floats err by less than a word
_WORD = 2.0**64


class Residual:
    def __init__(self, matrix: Sparse, rhs: Array, is_wide: bool) -> None:
        self.rough = matrix.to_scipy(matrix.values.astype(float))
        self._exact, self._is_wide = matrix.to_scipy(_words(matrix.values)), is_wide
        self._low, self.floats = _words(rhs), rhs.astype(float)

    def update(self, bits: int, digit: Array) -> None:
        self._low <<= np.uint64(bits)
        self._low -= self._exact @ digit.view(np.uint64)
        low = self._low.view(np.int64).astype(float)
        if self._is_wide:
            rough = self.floats * 2.0**bits - self.rough @ digit.astype(float)
            low += np.rint((rough - low) / _WORD) * _WORD
        self.floats = low


def _words(values: Array) -> Array:
    if values.dtype == object:
        return (values & (1 << 64) - 1).astype(np.uint64)
    return values.astype(np.int64).view(np.uint64)
