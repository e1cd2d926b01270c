"""A walk in integers: the form in which quantities see it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.integers import Array, integers, product, run_starts
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.base.controls import require_memory
from graphwalk.inputs.row_scaling import integer_rows
from graphwalk.inputs.table import EdgeTable
from graphwalk.model.classes import Classes


@dataclass(frozen=True, eq=False)
class Chain:
    """Row i of A is row i of `weights`, times the unit `divisors[i] / multipliers[i]`.

    Scaling a row does not change where the walk goes next, only how `holding` must be measured.
    With L the Laplacian of `weights`, in discrete and in continuous time alike,

        π ∝ x·holding  where xL = 0,    and    L·h = holding  for times h to reach a set.

    The first `size` states are the nodes. One more, the hub, stands for a jump from many nodes to
    many: the walk passes through it in no time, which keeps such a jump sparse.
    """

    size: int
    weights: Sparse
    multipliers: Array
    divisors: Array
    rates: bool

    @classmethod
    def of(cls, arcs: EdgeTable) -> Chain:
        n = len(arcs.nodes)
        values, multipliers = integer_rows(n, arcs.sources, arcs.weights)
        weights = Sparse.summed(n, arcs.sources, arcs.targets, values)
        divisors = np.ones(n, dtype=np.int64)
        if arcs.normalized:
            multipliers = np.maximum(weights.row_sums(), 1)
        if not arcs.rates and (weights.values != 1).any():
            # A row such as 0.3333333333333333 three times is as good as 1, 1, 1.
            divisors = divisors.astype(weights.values.dtype)
            starts = run_starts(weights.rows)
            divisors[weights.rows[starts]] = np.gcd.reduceat(weights.values, starts)
            weights = weights.with_values(integers(weights.values // divisors[weights.rows]))
        return cls(n, weights, multipliers, divisors, arcs.rates)

    @property
    def states(self) -> int:
        return self.weights.n

    @property
    def has_hub(self) -> bool:
        return self.states > self.size

    @cached_property
    def degrees(self) -> Array:
        return self.weights.row_sums()

    @cached_property
    def holding(self) -> Array:
        """`degrees[i]` times the mean length of one visit to state i."""
        holding = (self.multipliers if self.rates else self.degrees).copy()
        holding[self.size :] = 0
        return holding

    @cached_property
    def classes(self) -> Classes:
        return Classes.of(self.weights)

    def unit(self, state: int) -> fmpq:
        return fmpq(int(self.divisors[state]), int(self.multipliers[state]))

    def padded(self, values: Array) -> Array:
        """A value for each node, and 0 at any hub."""
        return np.append(values, np.zeros(self.states - self.size, dtype=values.dtype))

    def with_loops(self, states: Array) -> Chain:
        """With a loop of weight 1 at each of these states, which have no edges out."""
        return replace(self, weights=self.weights.plus(states, states, np.ones_like(states)))

    def with_jumps(self, states: Array, landing: Array) -> Chain:
        """With the row `landing` of A at each of these states, which have no edges out."""
        hub, total, places = self.size, integers([int(landing.sum())]), landing.nonzero()[0]
        into = np.ones_like(states) * (total if self.rates else 1)
        weights = self.weights.plus(
            np.concatenate([states, np.full(len(places), hub)]),
            np.concatenate([np.full(len(states), hub), places]),
            np.concatenate([into, landing[places]]),
            n=hub + 1,
        )
        divisors = np.append(self.divisors, 1).astype(object)
        divisors[states] = 1 if self.rates else int(total[0])
        return Chain(hub, weights, np.append(self.multipliers, 1), integers(divisors), self.rates)

    def without_hub(self) -> Chain:
        """The same walk with every jump written out."""
        if not self.has_hub:
            return self
        w, hub = self.weights, self.size
        states, out = w.rows[w.cols == hub], w.where(w.rows == hub)
        require_memory(
            64 * len(states) * len(out.cols), "writing out every jump", "use another dangling rule"
        )
        cols, values = np.tile(out.cols, len(states)), np.tile(out.values, len(states))
        weights = w.among(np.arange(hub)).plus(states.repeat(len(out.cols)), cols, values)
        divisors = self.divisors[:hub].copy()
        divisors[states] = 1
        return Chain(hub, weights, self.multipliers[:hub], divisors, self.rates)

    def closed_classes(self) -> Iterator[tuple[Array, Chain | None]]:
        """The states of each closed class and the walk on them, or None for a single state."""
        classes, w = self.classes, self.weights
        if len(classes.closed) == 1:
            yield np.arange(self.states), self if self.states > 1 else None
            return
        # Sort the edges by class once, so that each class costs only its own size.
        order = classes.label[w.rows].argsort(kind="stable")
        bounds = classes.label[w.rows[order]].searchsorted(np.arange(len(classes.closed) + 1))
        for c in classes.closed.nonzero()[0].tolist():
            states = classes.members(c)
            if len(states) == 1:
                yield states, None
                continue
            edges = order[bounds[c] : bounds[c + 1]]
            rows, cols = states.searchsorted(w.rows[edges]), states.searchsorted(w.cols[edges])
            inner = Sparse(len(states), rows, cols, integers(w.values[edges]))
            size = int((states < self.size).sum())
            scales = self.multipliers[states], self.divisors[states]
            yield states, Chain(size, inner, *scales, self.rates)

    def is_symmetric(self) -> bool:
        """Whether A, in its own units, equals its transpose."""
        if self.has_hub:
            return self.can_mirror_jumps() and self.without_hub().is_symmetric()
        w = self.weights
        if not w.has_symmetric_pattern():
            return False
        there = product(self.divisors[w.rows], self.multipliers[w.cols])
        back = product(self.divisors[w.cols], self.multipliers[w.rows])
        return np.array_equal(product(w.values, there), product(w.transposed.values, back))

    def can_mirror_jumps(self) -> bool:
        """Whether there are even enough edges for every jump to have one coming back."""
        jumping = int((self.weights.cols == self.size).sum())
        return jumping * (self.size - jumping) <= len(self.weights.rows)
