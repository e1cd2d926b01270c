"""Sums of powers of a matrix times a vector, in any arithmetic."""

from __future__ import annotations

from dataclasses import dataclass

from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.values import Values
from graphwalk.base.controls import tracked

_SQUARING_GAIN = 25  # products in a dense matrix for the price of one in a sparse one


@dataclass(frozen=True, eq=False)
class Operator:
    """An n×n matrix P ≥ 0 with these entries, each listed once."""

    n: int
    rows: Array
    cols: Array
    entries: Values

    def times(self, x: Values) -> Values:
        return (self.entries * x[self.cols]).sum_by(self.rows, self.n)

    def costs(self, steps: int) -> tuple[float, float]:
        """Products for a sum of so many powers, by stepping and by squaring."""
        stepping = min(steps, 10**100) * (len(self.rows) + 100.0)
        return stepping, steps.bit_length() * (self.n**3 / _SQUARING_GAIN + 10 * self.n**2 + 300)

    def summed(self, v: Values, steps: int) -> Values:
        """v + Pv + … + P^(steps − 1)·v."""
        stepping, squaring = self.costs(steps)
        x = v * 0
        if stepping <= squaring:
            for _ in tracked("stepping", range(steps), steps):
                x = self.times(x) + v
            return x
        power, v, x = (
            self.entries.placed((self.rows, self.cols), (self.n,) * 2),
            v[:, None],
            x[:, None],
        )
        for bit in tracked("squaring", range(steps.bit_length()), steps.bit_length()):
            if bit:  # v sums the first 2^bit powers
                v, power = power @ v + v, power @ power
            x = power @ x + v if steps >> bit & 1 else x
        return x[:, 0]
