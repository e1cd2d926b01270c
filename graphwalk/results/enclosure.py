"""Intervals that hold the true values, and the digits and order that they prove."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from graphwalk.arithmetic.decimals import significant
from graphwalk.arithmetic.integers import Array, log2, objects
from graphwalk.results.decimals import Decimals


@dataclass(frozen=True, eq=False)
class Enclosure:
    """low/denominator < value < high/denominator, with low > 0, except where low = high = value."""

    nodes: Sequence[Hashable]
    low: Array
    high: Array
    denominator: int
    infinite: Array

    def select(self, places: Array) -> Enclosure:
        nodes = [self.nodes[i] for i in places]
        return Enclosure(
            nodes, self.low[places], self.high[places], self.denominator, self.infinite[places]
        )

    def decimals(self, digits: int) -> Decimals | None:
        """The rounded values, or None if some interval has ends that round apart."""
        n, below = len(self.low), self.denominator
        mantissas, exponents = np.zeros(n, dtype=object), np.zeros(n, dtype=int)
        at = self.low.astype(bool).nonzero()[0]
        low, high = self.low[at], self.high[at]
        # Floats guess each exponent. The guess stands if the mantissa has just `digits` digits.
        guess = np.floor((log2(low) - math.log2(below)) * math.log10(2)).astype(int) - digits + 1
        distinct, which = np.unique(guess, return_inverse=True)
        up = objects(2 * 10 ** max(0, -e) for e in distinct.tolist())[which]
        down = objects(below * 10 ** max(0, e) for e in distinct.tolist())[which]
        odd = (low * up // down + 1) | 1  # twice the rounding boundary that is next above `low`
        mantissas[at] = nearest = odd >> 1
        exponents[at] = guess
        plain = (high * up < odd * down) & (nearest > 10 ** (digits - 1)) & (nearest < 10**digits)
        for i in at[~plain | (low == high)]:
            rounding = significant(self.low[i], below, digits)
            if rounding != significant(self.high[i], below, digits):
                return None
            mantissas[i], exponents[i] = rounding
        return Decimals(self.nodes, mantissas, exponents, self.infinite, digits)

    def ranked(self) -> tuple[Array, Array]:
        """The places from largest to smallest, and a level for each, which rises down the list.

        Values on different levels are proved to differ. Those on one level have intervals that
        overlap in a chain, and stand in node order.
        """
        finite = (~self.infinite).nonzero()[0]
        order = finite[descending(self.high[finite])]
        floor = np.minimum.accumulate(self.low[order])
        level = np.concatenate([[True], self.high[order][1:] < floor[:-1]])[: len(order)].cumsum()
        order = np.concatenate([self.infinite.nonzero()[0], order])
        level = np.concatenate([np.zeros(len(order) - len(level), dtype=int), level])
        return order[np.lexsort((order, level))], level


def descending(values: Array) -> Array:
    """The order of exact numbers from largest to smallest."""
    numbers = values.tolist()
    return np.array(sorted(range(len(numbers)), key=numbers.__getitem__, reverse=True), dtype=int)
