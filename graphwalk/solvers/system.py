"""The problems that the solvers take, and the form of an exact answer."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import (
    Array,
    common_factor,
    has_polynomials,
    integers,
    log2,
    product,
    sum_by,
)
from graphwalk.arithmetic.sparse import Sparse

GUESS_FROM = 100  # states; a smaller class is solved exactly, where any root will do
_BITS_AT_ONCE = 1 << 28
_GUESSING_STEPS = 8


@dataclass(frozen=True, eq=False)
class System:
    """M = diag(slack + row sums of `weights`) − `weights`: a Laplacian that leaks.

    `weights` is positive with an empty diagonal, `slack` is non-negative, and from every state a
    path leads to one with slack. So M is a non-singular M-matrix: M⁻¹ ≥ 0, and diagonal pivots
    are positive in any order. `kept` is a mask of the states of the walk that the rows stand for.
    """

    weights: Sparse
    slack: Array
    kept: Array

    @classmethod
    def leaving(cls, weights: Sparse, kept: Array) -> System:
        """The Laplacian of `weights` on the rows and columns of the mask `kept`."""
        lost = kept[weights.rows] & ~kept[weights.cols]
        slack = sum_by(weights.rows[lost], weights.values[lost], weights.n)[kept]
        return cls(weights.without_loops().among(kept.nonzero()[0]), slack, kept)

    @property
    def n(self) -> int:
        return self.weights.n

    @cached_property
    def diagonal(self) -> Array:
        return integers(self.slack + self.weights.row_sums())

    def among(self, kept: Array) -> System:
        """The principal submatrix on a mask of the states."""
        inner = System.leaving(self.weights, kept)
        return System(inner.weights, integers(inner.slack + self.slack[kept]), kept)

    def off_diagonal(self, transpose: bool) -> Sparse:
        return self.weights.transposed if transpose else self.weights

    def matrix(self, transpose: bool = False) -> Sparse:
        """M itself, or Mᵀ."""
        off = self.off_diagonal(transpose)
        states = np.arange(self.n)
        at = (off.rows * self.n + off.cols).searchsorted(states * (self.n + 1))
        values = np.insert(-off.values.astype(np.result_type(off.values, self.diagonal)), at, 0)
        values[at + states] = self.diagonal
        rows, cols = np.insert(off.rows, at, states), np.insert(off.cols, at, states)
        return Sparse(self.n, rows, cols, integers(values))

    def to_array(self) -> Array:
        return np.diag(self.diagonal) - self.weights.to_array()

    def rows_times(self, factors: Array) -> System:
        values = product(self.weights.values, factors[self.weights.rows])
        return System(self.weights.with_values(values), product(self.slack, factors), self.kept)

    def diagonal_bits(self) -> float:
        """log₂ of the diagonal's product, which is at least det M."""
        return float(log2(self.diagonal).sum())

    def answer_bits(self, columns: int = 1) -> float:
        """About the size of an exact solution."""
        return self.n * columns * self.diagonal_bits()

    def is_solved_by(self, answer: Solution, rhs: Array, transpose: bool) -> bool:
        """The proof: M·numerators = denominator·rhs, in integers."""
        x, off = answer.numerators, self.off_diagonal(transpose)
        # A few rows at a time, so that the proof never holds a copy of a long answer.
        step = max(1, _BITS_AT_ONCE // (x.shape[1] * (answer.denominator.bit_length() + 64)))
        for start in range(0, self.n, step):
            rows, end = slice(start, start + step), min(start + step, self.n)
            part = off if step >= self.n else off.where(slice(*off.pointers[[start, end]]))
            left = x[rows] * self.diagonal[rows].astype(object)[:, None]
            if (left != part.apply(x)[rows] + rhs[rows].astype(object) * answer.denominator).any():
                return False
        return bool(answer.denominator > 0)


@dataclass(frozen=True, eq=False)
class ClosedClass:
    """States that all reach one another, and that no edge leaves.

    With L the Laplacian of `weights` and xL = 0, their equilibrium is in proportion to x·holding.
    Row i was scaled to integers from its own unit, `divisors[i] / multipliers[i]`.
    """

    states: Array  # of the walk
    weights: Sparse
    holding: Array
    divisors: Array
    multipliers: Array

    def heavy_state(self) -> int:
        """One that the walk seems to visit often. As the root it conditions a system well."""
        w = self.weights
        if w.n < GUESS_FROM or has_polynomials(w.values):
            return 0
        chance = np.exp2(log2(w.values) - log2(w.row_sums())[w.rows])
        mass = np.ones(w.n)
        for _ in range(_GUESSING_STEPS if len(chance) < 100 * w.n else 1):
            mass += 3 * np.bincount(w.cols, mass[w.rows] * chance, w.n)
        return int((mass * self.holding.astype(bool)).argmax())

    def excursion(self) -> tuple[System, Array]:
        """A walk that starts at a root and stops on coming back visits states in proportion to π.

        So cut the edges into the root, and solve xM = e_root.
        """
        w, root = self.weights, self.heavy_state()
        back = w.cols == root
        slack, start = np.zeros(w.n, dtype=w.values.dtype), np.zeros(w.n, dtype=np.int64)
        slack[w.rows[back]], start[root] = w.values[back], 1
        return System(w.where(~back & (w.rows != w.cols)), slack, np.ones(w.n, bool)), start

    def without(self, root: int) -> System:
        return System.leaving(self.weights, np.arange(self.weights.n) != root)


@dataclass(frozen=True, eq=False)
class Solution:
    """`numerators / denominator`. The array holds `fmpz`, with a column for each right side."""

    numerators: Array
    denominator: fmpz

    def reduced(self) -> Solution:
        """Over the least denominator, which divides det M."""
        common = common_factor(self.denominator, self.numerators.flat)
        if common == 1:
            return self
        return Solution(self.numerators // common, self.denominator // common)
