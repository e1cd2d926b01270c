"""The solvers' front door. It only chooses, and shares out columns.

The sparse modules are imported when first needed, so that a small job never loads SciPy.
"""

from functools import partial

import numpy as np
from flint import fmpq, fmpz

from graphwalk.arithmetic.integers import Array, common_multiple, width
from graphwalk.arithmetic.traversal import reached
from graphwalk.base.controls import advance, controlled, current, method, spread
from graphwalk.solvers.exact import dense
from graphwalk.solvers.exact.size import require_room
from graphwalk.solvers.system import Solution, System

# Set by `scripts/benchmark thresholds`.
SPARSE_FROM = 105  # states
SPARSE_DETERMINANT_FROM = 100  # states
SPARSE_TRACE_FROM = 45  # states
HEAVY_DELAY = 1.25  # times as many states, if the matrix is dense or its entries overflow floats
WIDE_HEAD_START = 0.6  # times as many states, if it is sparse and its rows are wide
WIDE_ROW = 300  # bits, on average
WIDE_PER_STATE = 16  # bits of entry for each state, past which FLINT wins at any size
ENTRIES_AT_ONCE = 1 << 17  # of x, when there are many right-hand sides


def solve(system: System, rhs: Array, *, transpose: bool = False) -> Solution:
    """The proved solution of M·x = rhs, or of Mᵀ·x = rhs, over its least denominator."""
    columns = rhs[:, None] if rhs.ndim == 1 else rhs
    if not columns.size:
        return Solution(rhs.astype(object), fmpz(1))
    require_room(system, columns.shape[1])
    step = max(1, ENTRIES_AT_ONCE // system.n)
    if columns.shape[1] <= step:
        answer = _solve_block(system, transpose, columns)
    else:
        answer = _solve_in_blocks(system, transpose, columns, step)
    return Solution(answer.numerators.reshape(rhs.shape), answer.denominator)


def determinant(system: System, divisor: fmpz | None = None) -> fmpz:
    """det M. The denominator of any solution divides it; pass one that is already known."""
    if not system.n or not _is_sparse(system, SPARSE_DETERMINANT_FROM):
        return dense.determinant(system)
    from graphwalk.solvers.exact import determinants

    rhs = np.random.default_rng(0).integers(0, 64, system.n)
    return determinants.determinant(system, lambda: divisor or solve(system, rhs).denominator)


def trace_and_solution(system: System, weights: Array) -> tuple[fmpq, Solution]:
    """The trace and the row sums of M⁻¹·diag(weights)."""
    if not system.n:
        return fmpq(0), solve(system, weights)
    if not _is_sparse(system, SPARSE_TRACE_FROM):
        whole = dense.solve(system, np.diag(weights), False)
        sums = Solution(whole.numerators.sum(axis=1), whole.denominator)
        return fmpq(whole.numerators.trace(), whole.denominator), sums
    from graphwalk.solvers.exact import determinants

    sums = solve(system, weights)
    return determinants.inverse_trace(system, weights), sums


def _is_sparse(system: System, least: int) -> bool:
    if method() != "auto":
        return method() == "sparse"
    if system.n < least * WIDE_HEAD_START:
        return False
    bits, is_dense = width(system.diagonal), system.weights.is_dense()
    if system.diagonal_bits() >= WIDE_ROW * system.n and not is_dense:
        return bits <= WIDE_PER_STATE * system.n
    delay = HEAVY_DELAY if bits > 52 or is_dense else 1
    return system.n >= least * delay and bits <= WIDE_PER_STATE * system.n


def _solve_block(system: System, transpose: bool, rhs: Array) -> Solution:
    if not _is_sparse(system, SPARSE_FROM):
        return dense.solve(system, rhs, transpose)
    from graphwalk.solvers.exact import sparse

    return sparse.solve(system, rhs, transpose).reduced()


def _solve_where_needed(system: System, transpose: bool, rhs: Array) -> Solution:
    """x is 0 wherever no path joins a state to the right side, as in most of an absorbing chain."""
    kept = reached(system.off_diagonal(not transpose), (rhs != 0).any(axis=1))
    x = np.zeros(rhs.shape, dtype=object)
    if not kept.any():
        return Solution(x, fmpz(1))
    part = _solve_block(system.among(kept), transpose, rhs[kept])
    x[kept] = part.numerators
    return Solution(x, part.denominator)


def _solve_in_blocks(system: System, transpose: bool, rhs: Array, step: int) -> Solution:
    blocks = [rhs[:, start : start + step] for start in range(0, rhs.shape[1], step)]
    parts: list[Solution] = []
    outer = current()
    with controlled({"progress": None}):
        for part in spread(partial(_solve_where_needed, system, transpose), blocks):
            parts.append(part)
            with controlled({"progress": outer.get("progress")}):
                advance("solving columns", len(parts), len(blocks))
    denominator = common_multiple(part.denominator for part in parts)
    for part in parts:
        if part.denominator != denominator:
            part.numerators[part.numerators.nonzero()] *= denominator // part.denominator
    return Solution(np.hstack([part.numerators for part in parts]), denominator)
