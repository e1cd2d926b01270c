"""Which float solvers to try on a system, the likeliest first."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.solvers import approximate
from graphwalk.solvers.bounds.enclosing import Levelled, Solver

_LEAKY = 50  # if every state leaks one part in this many, as in PageRank, iteration is quick


def proposers(levelled: Levelled, columns: int) -> Iterator[Solver]:
    system = levelled.system
    arguments = system, levelled.transpose, levelled.shifts
    is_narrow = cache(partial(approximate.is_narrow, system.weights))
    leaks = (system.slack > system.diagonal // _LEAKY).all()
    if columns == 1 and (leaks or not is_narrow()):
        iterate = approximate.by_iteration(*arguments)

        def by_column(b: Array, tolerance: float) -> Array:
            return np.column_stack([iterate(column, tolerance) for column in b.T])

        yield by_column
    solve = (approximate.by_superlu if is_narrow() else approximate.by_reduction)(*arguments).solve
    yield lambda b, tolerance: solve(b)
