"""The dense method: FLINT does the work."""

from typing import cast

import numpy as np
from flint import fmpq_mat, fmpz, fmpz_mat

from graphwalk.arithmetic.integers import Array, objects
from graphwalk.arithmetic.sparse import Sparse, to_flint
from graphwalk.base.controls import advance, require_memory
from graphwalk.base.errors import ProofFailed
from graphwalk.solvers.system import Solution, System

_BYTES_PER_ENTRY = 100


def solve(system: System, rhs: Array, transpose: bool) -> Solution:
    matrix, right = _as_flint(system), to_flint(rhs)
    matrix = matrix.transpose() if transpose else matrix
    numerators, denominator = cast(fmpq_mat, matrix.solve(right)).numer_denom()
    if matrix * numerators != right * denominator:
        raise ProofFailed
    return Solution(objects(numerators.entries()).reshape(rhs.shape), denominator)


def determinant(system: System) -> fmpz:
    return _as_flint(system).det()


def principal_minors(weights: Sparse, states: list[int]) -> Array:
    """The paper's definition: for each state i, det(D − A) without row and column i."""
    _require_room(weights.n)
    laplacian = np.diag(weights.row_sums()) - weights.to_array()
    minors = []
    for done, i in enumerate(states):
        advance("taking minors", done, len(states))
        others = np.arange(weights.n) != i
        minors.append(to_flint(laplacian[others][:, others]).det())
    return objects(minors)


def _as_flint(system: System) -> fmpz_mat:
    n, w = system.n, system.weights
    _require_room(n)
    if w.is_dense():
        return to_flint(system.to_array())
    matrix = fmpz_mat(n, n)
    for i, j, weight in zip(w.rows.tolist(), w.cols.tolist(), w.values.tolist()):
        matrix[i, j] = -weight
    for i, entry in enumerate(system.diagonal.tolist()):
        matrix[i, i] = entry
    return matrix


def _require_room(n: int) -> None:
    require_memory(_BYTES_PER_ENTRY * n * n, f"a dense {n}×{n} matrix", 'use the method "auto"')
