"""Bounds: every value is a proved interval, unless its fraction is the cheaper of the two."""

from collections.abc import Sequence

import numpy as np
from flint import arb

from graphwalk.arithmetic.balls import TWO, Balls, each, precision
from graphwalk.arithmetic.integers import Array, log2
from graphwalk.arithmetic.ratios import Ratios
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.arithmetic.values import Values
from graphwalk.solvers.exact.arithmetic import Exact
from graphwalk.solvers.exact.confirming import confirmed
from graphwalk.solvers.numbers import Numbers, Unproved, stages_of
from graphwalk.solvers.system import ClosedClass, System

# Set by `scripts/benchmark thresholds`.
ENCLOSE_FROM = 200_000  # bits in the whole exact answer; a smaller one is quicker than bounds
DETERMINANT_FROM = 300_000_000  # the same, where only a determinant is wanted
STEPPING_UP_TO = 1e10  # products; more steps than that can only be taken if the walk settles


class Bounds(Exact):
    """Each solution is good to `bits` bits in every entry.

    `guess` has integers that may be in proportion to the answer, over the nodes.
    """

    def __init__(self, bits: int, guess: Array | None = None) -> None:
        self.bits, self.guess = bits, guess
        self.spared_bits = 0.0  # the size of the exact answers that were not formed
        self._solver: tuple[System, bool, object] | None = None

    def is_worth_enclosing(self, exact_bits: float, entries: int, least: float) -> bool:
        worth = exact_bits >= max(least, 4 * self.bits * entries)
        self.spared_bits += worth * exact_bits
        return worth

    def solution(self, system: System, rhs: Values, transpose: bool) -> Values:
        size = system.answer_bits(rhs.size // system.n)
        if isinstance(rhs, Ratios) and not self.is_worth_enclosing(size, rhs.size, ENCLOSE_FROM):
            return super().solution(system, rhs, transpose)
        columns = rhs.rearranged(lambda entries: entries.reshape(system.n, -1))
        first, *second = (
            self._enclosed(system, part, transpose) for part in _split(columns, self.bits)
        )
        x = first - second[0] if second else first
        return x.rearranged(lambda entries: entries.reshape(rhs.shape))

    def solve(self, system: System, rhs: Array | Values) -> Values:
        return self._guessed(system, rhs, None) or super().solve(system, rhs)

    def visits(self, system: System, start: Array | Values, holding: Array) -> Values:
        return self._guessed(system, start, holding) or super().visits(system, start, holding)

    def equilibrium(self, closed: ClosedClass) -> Values:
        guess = self.guess
        if guess is not None:
            self.guess = guess[closed.states[closed.states < len(guess)]]
        try:
            return super().equilibrium(closed)
        finally:
            self.guess = guess

    def equilibria(self, classes: Sequence[ClosedClass]) -> list[Values]:
        return Numbers.equilibria(self, classes)

    def determinant(self, system: System) -> Values:
        if not self.is_worth_enclosing(system.answer_bits(), 1, DETERMINANT_FROM):
            return super().determinant(system)
        from graphwalk.solvers.bounds import eliminating

        plan = eliminating.planned(system)
        with precision(self.bits + eliminating.spare_bits(plan)):
            return eliminating.Elimination(system, plan).determinant()

    def trace_and_sums(self, system: System, holding: Array) -> tuple[Values, Values]:
        if system.answer_bits() < ENCLOSE_FROM:
            return super().trace_and_sums(system, holding)
        return Numbers.trace_and_sums(self, system, holding)

    def minors(self, closed: ClosedClass) -> Values:
        if closed.without(0).answer_bits() < DETERMINANT_FROM:
            return super().minors(closed)
        return Numbers.minors(self, closed)

    def stepped(self, weights: Sparse, size: int, start: Array, steps: int) -> Values:
        from graphwalk.solvers.bounds import stepping

        stages = stages_of(weights, size)
        growth = float(log2(np.unique(np.maximum(weights.row_sums(), 1))).sum())
        exact_bits = weights.n * min(steps, 10**100) * growth
        if min(stepping.costs(stages, steps)) > STEPPING_UP_TO or not self.is_worth_enclosing(
            exact_bits, weights.n, ENCLOSE_FROM
        ):
            return super().stepped(weights, size, start, steps)
        return stepping.after(stages, start, steps, self.bits)

    def _enclosed(self, system: System, rhs: Values, transpose: bool) -> Balls:
        from graphwalk.solvers.bounds.solving import Solving

        if not self._solver or self._solver[:2] != (system, transpose):
            self._solver = system, transpose, Solving(system, transpose, rhs.shape[1])
        solver = self._solver[2]
        assert isinstance(solver, Solving)
        return solver.bounds(rhs, self.bits + 2)

    def _guessed(self, system: System, rhs: Array | Values, holding: Array | None) -> Values | None:
        guess, kept = self.guess, system.kept
        if (
            guess is None
            or not isinstance(rhs, np.ndarray)
            or rhs.ndim > 1
            or len(guess) > len(kept)
        ):
            return None
        shares = None if holding is None else holding[kept]
        x = confirmed(system, rhs[kept], shares is not None, guess[kept[: len(guess)]], shares)
        return x and x.placed(kept, len(kept)) * (1 if holding is None else holding)


def _split(rhs: Values, bits: int) -> list[Values]:
    """b if it is ≥ 0, or else two such arrays whose difference it is.

    A ball that is wide for its size is padded on both sides, until it is narrow for the sum's.
    """
    if isinstance(rhs, Ratios):
        negative, pad = (
            np.asarray((rhs.above < 0) != (rhs.below < 0)) & rhs.above.astype(bool),
            None,
        )
    else:
        balls = Balls.of(rhs)
        if not balls.is_finite():
            raise Unproved
        rough = balls.accuracy() < bits // 2
        negative = (balls.entries < 0) & ~rough
        pad = Balls(each(arb.rad, balls.entries) * TWO**bits).only(rough) if rough.any() else None
    parts = [rhs.only(~negative), -rhs.only(negative)]
    return [part + pad for part in parts] if pad else parts[: 1 + negative.any()]
