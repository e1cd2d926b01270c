"""A vector given by one linear system, which can be solved exactly or only enclosed."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.decimals import digit_count
from graphwalk.arithmetic.integers import Array, common_multiple
from graphwalk.base.controls import method
from graphwalk.base.errors import TooLarge, listed, whole_number
from graphwalk.base.notes import note
from graphwalk.results.decimals import Decimals
from graphwalk.results.enclosure import Enclosure
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.system import Solution, System

ENCLOSE_FROM = 200_000  # bits in the whole exact answer; a smaller one is quicker than bounds
SETTLE_TIES_UP_TO = 30_000_000  # bits in the whole exact answer, which then takes under a second
EXTRA_BITS = (0, 64, 192)  # tried in turn, while a rounding or an order is still open


@dataclass(frozen=True, eq=False)
class Problem:
    """The positive solution x of a system, laid out over nodes.

    The first unknowns belong to the nodes at `places`; any other is a hub. The remaining nodes
    are 0, or infinite. With `shares`, the values are x·shares scaled to sum to 1.
    """

    nodes: Sequence[Hashable]
    places: Array
    system: System
    rhs: Array
    transpose: bool = False
    shares: Array | None = None
    infinite: Array | None = None

    def exact(self) -> Vector:
        answer = engine.solve(self.system, self.rhs, transpose=self.transpose)
        values = self._weighed(answer.numerators)
        denominator = answer.denominator if self.shares is None else values.sum()
        return Vector(self.nodes, self._laid_out(values), denominator, self.infinite)

    def is_solved_by(self, vector: Vector) -> bool:
        """Whether `vector` is the answer, by substitution alone."""
        x, total, system = vector._above[self.places], vector._below, self.system
        infinite = np.zeros(len(self.nodes), bool) if self.infinite is None else self.infinite
        if (vector._infinite != infinite).any() or (vector._above != self._laid_out(x)).any():
            return False
        if not system.n:
            return True
        if self.shares is not None:
            if x.sum() != total:
                return False
            shares = self.shares[: len(x)].astype(object)
            x = x * common_multiple(s // fmpz(s).gcd(v) for s, v in zip(shares, x)) // shares
        off, diagonal = system.off_diagonal(self.transpose), system.diagonal.astype(object)

        def unbalanced(state: int) -> fmpz:
            return diagonal[state] * x[state] - off.where(off.rows == state).apply(x)[state]

        if system.n > len(x):  # the hub's own equation gives its value
            x = np.append(x, 0)
            inflow = -unbalanced(system.n - 1)
            x, total = x * diagonal[-1], total * diagonal[-1]
            x[-1] = inflow
        rhs = self.rhs.astype(object)
        if self.shares is not None:  # any positive multiple of the right side will do
            state = int(rhs.argmax())
            x, total = x * rhs[state], unbalanced(state)
        return system.is_solved_by(Solution(x[:, None], fmpz(total)), rhs[:, None], self.transpose)

    def answer_bits(self) -> float:
        return self.system.n * self.system.diagonal_bits()

    def is_worth_enclosing(self, bits: int) -> bool:
        large = self.answer_bits() >= max(ENCLOSE_FROM, 4 * bits * self.system.n)
        return large and method() == "auto"

    def enclosures(self, bits: int) -> Iterator[Enclosure]:
        """Bounds good to `bits` bits, then tighter. None if floats fail or exact is cheaper."""
        if not self.system.n or not self.is_worth_enclosing(bits):
            return
        from graphwalk.solvers.approximate import FloatFailure
        from graphwalk.solvers.bounds.enclosing import Encloser

        encloser = Encloser(self.system, self.rhs, self.transpose)
        infinite = np.zeros(len(self.nodes), bool) if self.infinite is None else self.infinite
        for extra in EXTRA_BITS:
            try:
                low, high, denominator = encloser.bounds(bits + extra + 2)
            except FloatFailure:
                return
            low, high = self._weighed(low), self._weighed(high)
            if self.shares is not None:
                # The true sum lies between the two sums.
                least, denominator = low.sum(), high.sum()
                high = high + high * (denominator - least) // least + 1
            low, high = self._laid_out(low), self._laid_out(high)
            yield Enclosure(self.nodes, low, high, denominator, infinite)

    def _weighed(self, x: Array) -> Array:
        count = len(self.places)
        return x[:count] if self.shares is None else x[:count] * self.shares[:count].astype(object)

    def _laid_out(self, values: Array) -> Array:
        whole = np.zeros(len(self.nodes), dtype=object)
        whole[self.places] = values
        return whole


def exactly(source: Problem | Vector) -> Vector:
    return source.exact() if isinstance(source, Problem) else source


def finished(source: Problem | Vector, digits: int | None, top: int | None) -> Vector | Decimals:
    """The vector, or its `top` largest entries; exact, or to so many proved `digits`."""
    top = None if top is None else whole_number("top", top, 1)
    digits = None if digits is None else digit_count(digits)
    if digits is not None and isinstance(source, Problem):
        proved = _from_enclosures(source, digits, top)
        if proved is not None:
            return proved
        try:
            source = source.exact()
        except TooLarge as error:
            raise TooLarge(
                "the digits could not be proved from bounds, because the chain is too stiff for "
                f"floats or a value lies on a rounding tie, and {str(error).partition(';')[0]}; "
                "try another number of digits, or allow more memory"
            ) from None
    vector = exactly(source)
    vector = vector if top is None else vector.top(top)
    return vector if digits is None else vector.to_decimals(digits)


def _from_enclosures(problem: Problem, digits: int, top: int | None) -> Decimals | None:
    # With log₂ n bits to spare, most likely no interval holds a rounding boundary.
    bits = math.ceil(digits * math.log2(10)) + (top or problem.system.n).bit_length() + 4
    for attempt, enclosure in enumerate(problem.enclosures(bits), 1):
        tied: list[Hashable] = []
        if top is not None:
            order, level = enclosure.ranked()
            # Zeros and infinities are known exactly, so their ties are no doubt.
            doubt = (level[1:] == level[:-1])[:top] & enclosure.low[order[:-1][:top]].astype(bool)
            pairs = np.union1d(doubt.nonzero()[0], doubt.nonzero()[0] + 1)
            tied = [enclosure.nodes[i] for i in order[pairs]]
            if tied and problem.answer_bits() <= SETTLE_TIES_UP_TO:
                return None
            if tied and attempt < len(EXTRA_BITS):
                continue
            enclosure = enclosure.select(order[:top])
        if (decimals := enclosure.decimals(digits)) is not None:
            if tied:
                proved = int((bits + EXTRA_BITS[-1] - len(tied).bit_length()) * math.log10(2))
                note(
                    f"some values agree to all {proved} digits proved, and stand in node order: "
                    f"{listed(tied)}"
                )
            return decimals
    return None
