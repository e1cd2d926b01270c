"""Sparse products without SciPy's checks, which take longer than a small product does.

Lifting makes some twenty such products for each digit, and an exact proof follows them all.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from graphwalk.arithmetic.integers import Array

try:
    from scipy.sparse._sparsetools import csr_matvec
except ImportError:  # it is private to SciPy, and may move
    csr_matvec = None


def accumulator(matrix: Any, rows: slice) -> Callable[[Array, Array], None]:
    """A function of (x, y) that does y += matrix[rows] @ x, for a CSR array.

    y may be a part of x that those rows do not read. All three have one dtype.
    """
    pointers = matrix.indptr[rows.start : rows.stop + 1]
    shape = len(pointers) - 1, matrix.shape[1]
    kernel = csr_matvec and partial(csr_matvec, *shape, pointers, matrix.indices, matrix.data)
    block = cache(lambda: matrix[rows])

    def accumulate(x: Array, y: Array) -> None:
        if kernel and x.ndim == 1:
            kernel(x, y)
        else:
            y += block() @ x

    return accumulate
