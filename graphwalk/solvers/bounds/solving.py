"""Bounds on the solutions of one system, for right sides that are not negative."""

import numpy as np
from flint import arb

from graphwalk.arithmetic.balls import TWO, Balls, precision
from graphwalk.arithmetic.integers import Array, integers, objects
from graphwalk.arithmetic.ratios import Ratios
from graphwalk.arithmetic.traversal import reached_from_each
from graphwalk.arithmetic.values import Values
from graphwalk.base.controls import tracked
from graphwalk.solvers.approximate import FloatFailure
from graphwalk.solvers.bounds.eliminating import Elimination, planned, spare_bits
from graphwalk.solvers.bounds.enclosing import Encloser, Levelled
from graphwalk.solvers.bounds.proposers import proposers
from graphwalk.solvers.system import System

ENTRIES_AT_ONCE = 1 << 17  # of x, when there are many right sides


class Solving:
    def __init__(self, system: System, transpose: bool) -> None:
        self.system, self.transpose = system, transpose
        self._encloser: Encloser | None = None

    def bounds(self, rhs: Values, bits: int) -> Balls:
        """To `bits` bits in every entry, however small. There is a column for each right side."""
        whole, unit = _as_integers(rhs, bits)
        support = reached_from_each(self.system.off_diagonal(not self.transpose), whole != 0)
        if self._encloser is None:
            levelled = Levelled(self.system, self.transpose)
            self._encloser = Encloser(levelled, proposers(levelled, whole.shape[1]))
        x, used = Balls.of(0).placed((0, 0), whole.shape), np.flatnonzero(support.any(axis=0))
        step = max(1, ENTRIES_AT_ONCE // self.system.n)
        starts = range(0, len(used), step)
        for start in tracked("solving columns", starts, len(starts)) if len(starts) > 1 else starts:
            block = used[start : start + step]
            try:
                part = self._encloser.bounds(whole[:, block], support[:, block], bits)
            except FloatFailure:
                x.entries[:, block] = self._eliminated(rhs[:, block], bits).entries
            else:
                x.entries[:, block] = (part if unit is None else part * unit).entries
        return x

    def _eliminated(self, rhs: Values, bits: int) -> Balls:
        plan = planned(self.system)
        with precision(bits + spare_bits(plan)):
            return Elimination(self.system, plan).solve(Balls.of(rhs), self.transpose)


def _as_integers(rhs: Values, bits: int) -> tuple[Array, Values | None]:
    """Integers, and a unit that is wide enough for each entry to lie in its product with them."""
    if isinstance(rhs, Ratios) and not rhs.below.ndim:
        return integers(abs(rhs.above)), None if rhs.below == 1 else Ratios(1, abs(rhs.below))
    balls = Balls.of(rhs)
    whole, present = np.zeros(balls.shape, dtype=object), ~balls.is_zero()
    if not present.any():
        return whole, None
    given = balls[present]
    shift = bits + 4 - int(given.log2().min())
    whole[present] = objects(map(int, given.floors(shift)))
    accuracy = int(min(given.accuracy().min(), bits + 2))
    return whole, Balls((1 + arb(0, 4) * TWO**-accuracy) * TWO**-shift)
