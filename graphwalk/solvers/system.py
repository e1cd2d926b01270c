"""The one kind of matrix that the solvers take, and the form of their answers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import Array, common_factor, integers, log2, product, sum_by
from graphwalk.arithmetic.sparse import Sparse


@dataclass(frozen=True, eq=False)
class System:
    """M = diag(slack + row sums of `weights`) − `weights`: a Laplacian that leaks.

    `weights` is positive with an empty diagonal, `slack` is non-negative, and from every state a
    path leads to one with slack. So M is a non-singular M-matrix: M⁻¹ ≥ 0, and diagonal pivots
    are positive in any order.
    """

    weights: Sparse
    slack: Array

    @classmethod
    def leaving(cls, weights: Sparse, kept: Array) -> System:
        """The Laplacian of `weights` on the rows and columns of the mask `kept`."""
        lost = kept[weights.rows] & ~kept[weights.cols]
        slack = sum_by(weights.rows[lost], weights.values[lost], weights.n)[kept]
        return cls(weights.where(weights.rows != weights.cols).among(kept.nonzero()[0]), slack)

    @property
    def n(self) -> int:
        return self.weights.n

    @cached_property
    def diagonal(self) -> Array:
        return integers(self.slack + self.weights.row_sums())

    def among(self, kept: Array) -> System:
        """The principal submatrix on a mask of the states."""
        inner = System.leaving(self.weights, kept)
        return System(inner.weights, integers(inner.slack + self.slack[kept]))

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
        return System(self.weights.with_values(values), product(self.slack, factors))

    def diagonal_bits(self) -> float:
        """log₂ of the diagonal's product, which is at least det M."""
        return float(log2(self.diagonal).sum())

    def is_solved_by(self, answer: Solution, rhs: Array, transpose: bool) -> bool:
        """The proof: M·numerators = denominator·rhs, in integers."""
        x, off = answer.numerators, self.off_diagonal(transpose)
        left = x * self.diagonal.astype(object)[:, None]
        right = off.apply(x) + rhs.astype(object) * answer.denominator
        return answer.denominator > 0 and bool((left == right).all())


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
