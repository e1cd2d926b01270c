"""Floating-point solvers. They only suggest digits, so any of them may be wrong or may fail."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg.blas import dgemm, dgemv
from scipy.linalg.lapack import dgetrf, dgetri, dgetrs
from scipy.sparse import diags_array
from scipy.sparse.linalg import LinearOperator, bicgstab, gcrotmk, splu

from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.arithmetic.traversal import breadth_first, depths
from graphwalk.solvers import threads
from graphwalk.solvers.reduction.elimination import Solve, eliminate
from graphwalk.solvers.reduction.plan import plan_reduction
from graphwalk.solvers.reduction.rings import Floats
from graphwalk.solvers.system import System

# Set by `scripts/benchmark thresholds`.
NARROW_WIDTH = 8  # a graph is road-like if no level of a search holds this many times √n states
NARROW_FROM = 250  # states; a smaller system is quicker as one dense inverse
KRYLOV_STEPS = 1_000


class FloatFailure(Exception):
    """Floats cannot make progress on this system."""


@dataclass(frozen=True)
class Approximation:
    solve: Solve
    determinant_bits: float
    core: int  # rows of the dense part


def as_floats(values: Array, shifts: Array | int = 0) -> Array:
    """values / 2^shifts, which may be in range though the values are not."""
    with suppress(OverflowError):
        return np.ldexp(values.astype(float), -shifts)
    return (values / (1 << np.asarray(shifts).astype(object))).astype(float)


def in_floats(system: System, shifts: Array | None) -> tuple[Array, Array]:
    """Its weights and slack, with row i divided by 2^shifts[i]."""
    if shifts is None:
        return as_floats(system.weights.values), as_floats(system.slack)
    return as_floats(system.weights.values, shifts[system.weights.rows]), as_floats(
        system.slack, shifts
    )


def is_narrow(pattern: Sparse) -> bool:
    """Whether the graph has small separators, as roads and grids do and social graphs do not."""
    if pattern.n < NARROW_FROM:
        return False
    start = np.array([np.diff(pattern.pointers).argmax()])
    found, parent = breadth_first(pattern, start, directed=False)
    widest = np.bincount(depths(parent)[found]).max()
    return bool(widest <= NARROW_WIDTH * pattern.n**0.5 - (pattern.n - len(found)) / 10)


def by_superlu(system: System, transpose: bool, shifts: Array | None = None) -> Approximation:
    """Sparse LU of the scaled M, in a minimum-degree order and without pivoting."""
    weights, slack = in_floats(system, shifts)
    moves = system.weights.to_scipy(weights)
    matrix = diags_array(moves.sum(axis=1) + slack) - moves
    try:
        lu = splu(
            (matrix if transpose else matrix.T).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=1,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise FloatFailure from error
    bits = float(np.log2(np.abs(lu.U.diagonal())).sum())
    return Approximation(lambda b: lu.solve(b, "T"), bits, 0)


def by_reduction(system: System, transpose: bool, shifts: Array | None = None) -> Approximation:
    """Rounds of state reduction on the scaled M, and then LAPACK on the dense core."""
    plan = plan_reduction(system.weights)
    size = len(plan.core)
    plan.require_room_for_core(32)
    weights, slack = (part[:, None] for part in in_floats(system, shifts))
    factors = eliminate(plan, Floats(), weights, slack)
    core = factors.core()[0]
    with threads.for_size(size):
        solve_core, core_bits = _dense_solver(core, transpose) if size else (np.copy, 0.0)
    bits = float(np.log2(factors.pivots).sum()) + core_bits
    return Approximation(factors.solver(solve_core, transpose), bits, size)


def _dense_solver(matrix: Array, transpose: bool) -> tuple[Solve, float]:
    """A solver, and log₂ of the determinant. LAPACK works on the transpose, which needs no copy."""
    lu, pivots, singular = dgetrf(matrix.T, overwrite_a=True)
    if singular:
        raise FloatFailure
    bits = float(np.log2(np.abs(lu.diagonal())).sum())
    if len(lu) < threads.THREADED_CORE:
        return lambda b: dgetrs(lu, pivots, b, trans=not transpose)[0], bits
    # Triangular solves keep to one thread, and a product with the inverse does not.
    inverse = dgetri(lu, pivots, lwork=64 * len(lu), overwrite_lu=True)[0]

    def times(b: Array) -> Array:
        if b.ndim == 1:
            return dgemv(1, inverse, b, trans=not transpose)
        return dgemm(1, inverse, b, trans_a=not transpose)

    return times, bits


def by_iteration(system: System, transpose: bool, shifts: Array) -> Any:
    """A Krylov solver of the scaled M, called as `solve(b, tolerance)`. It needs no fill."""
    matrix = system.weights.to_scipy(in_floats(system, shifts)[0])
    diagonal = as_floats(system.diagonal, shifts)
    matrix.data /= diagonal[system.weights.rows]
    moves = matrix.T.tocsr() if transpose else matrix
    jacobi = LinearOperator(moves.shape, lambda x: x - moves @ x, dtype=float)
    # BiCGSTAB breaks down on a sparse first residual, which a faint random start prevents.
    start = np.random.default_rng(0).random(system.n) / system.n**0.5

    def solve(b: Array, tolerance: float) -> Array:
        b = b if transpose else b / diagonal
        size = np.linalg.norm(b)
        b = b / size
        x, failed = bicgstab(jacobi, b, start, rtol=tolerance, maxiter=KRYLOV_STEPS)
        if failed:
            x, _ = gcrotmk(jacobi, b, rtol=tolerance, maxiter=KRYLOV_STEPS // 20)
        return x * size / diagonal if transpose else x * size

    return solve
