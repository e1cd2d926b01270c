"""Long fixed-point numbers in machine words, so that NumPy does exact sums and sparse products.

A number is Σ_t limbs[t]·2^(WIDTH·(lowest + t)). Limbs are signed and at most 2^(WIDTH − 1) in size,
so a small number has zeros for its high limbs, whatever its sign.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from flint import arb

from graphwalk.arithmetic.balls import TWO, Balls, each
from graphwalk.arithmetic.integers import Array, objects, width
from graphwalk.arithmetic.sparse import Sparse

WIDTH = 24  # bits; three bytes
UP = 1 + 2.0**-40  # covers the rounding of the few float operations that make a bound
_HALF, _MASK = 1 << (WIDTH - 1), (1 << WIDTH) - 1
_ROOM = 2.0**37  # for the sum of a row's limbs: four such sums, each times a limb, fit a word
_TERMS_PER_CARRY = 3
_SEEN = 4  # high limbs from which a float is made


@dataclass(frozen=True, eq=False)
class Limbs:
    """An array of such numbers. The first axis of `limbs` runs from the lowest limb up."""

    limbs: Array
    lowest: int

    @classmethod
    def of(cls, values: Array, lowest: int = 0) -> Limbs:
        """Integers of any size, in units of 2^(WIDTH·lowest)."""
        return cls(_unsigned(values, spare=1), lowest).carried()

    @classmethod
    def near(cls, floats: Array, exponent: int, count: int) -> Limbs:
        """The leading `count` limbs of floats·2^exponent."""
        top = (int(np.frexp(np.abs(floats).max())[1]) + exponent) // WIDTH
        rest, limbs = np.ldexp(floats, exponent - WIDTH * top), []
        for _ in range(count):
            limbs.append(np.rint(rest))
            rest -= limbs[-1]
            rest *= 1 << WIDTH
        return cls(np.array(limbs[::-1], dtype=np.int64), top - count + 1)

    @property
    def end(self) -> int:
        """The place above the highest limb."""
        return self.lowest + len(self.limbs)

    def carried(self) -> Limbs:
        """Carry, in place, into the spare limbs at the top, and drop those that stay 0."""
        limbs, count = self.limbs, len(self.limbs)
        _carry(limbs)
        while count > 1 and not limbs[count - 1].any():
            count -= 1
        return Limbs(limbs[:count], self.lowest)

    def plus(self, other: Limbs, sign: int = 1) -> Limbs:
        lowest, end = min(self.lowest, other.lowest), max(self.end, other.end)
        total = np.zeros((end - lowest + 1, *other.limbs.shape[1:]), dtype=np.int64)
        total[self.lowest - lowest : self.end - lowest] = self.limbs
        part = total[other.lowest - lowest : other.end - lowest]
        (np.add if sign > 0 else np.subtract)(part, other.limbs, out=part)
        return Limbs(total, lowest).carried()

    def minus_at(self, places: tuple[Array, ...], exponent: int) -> Limbs:
        """Less 2^exponent at these places. That is no finer than the lowest limb."""
        place, bits = divmod(exponent - WIDTH * self.lowest, WIDTH)
        limbs = np.zeros((max(len(self.limbs), place + 1) + 1, *self.limbs.shape[1:]), np.int64)
        limbs[: len(self.limbs)] = self.limbs
        limbs[place][places] -= 1 << bits
        return Limbs(limbs, self.lowest).carried()

    def shifted(self, places: Array) -> Limbs:
        """With row i moved up by `places[i]` limbs."""
        if not places.any():
            return self
        limbs = np.zeros((len(self.limbs) + places.max(), *self.limbs.shape[1:]), dtype=np.int64)
        for place in np.unique(places).tolist():
            limbs[place : place + len(self.limbs), places == place] = self.limbs[:, places == place]
        return Limbs(limbs, self.lowest)

    def rounded(self, lowest: int) -> Limbs:
        """Without the limbs below that place, which changes a number by less than its unit."""
        dropped = min(max(0, lowest - self.lowest), len(self.limbs) - 1)
        return Limbs(self.limbs[dropped:], self.lowest + dropped)

    def floats(self) -> tuple[Array, int, float]:
        """(f, e, tail): each number is (f ± tail)·2^e, but for the rounding of f."""
        total = self.limbs[-1].astype(float)
        for k, limb in enumerate(self.limbs[-2 : -_SEEN - 1 : -1], 1):
            total += limb * 2.0 ** (-WIDTH * k)
        tail = 2.0 ** (-WIDTH * (_SEEN - 1)) * (len(self.limbs) > _SEEN)
        return total, WIDTH * (self.end - 1), tail

    def balls(self, radii: Array, exponent: int) -> Balls:
        """The numbers, each give or take its radius·2^exponent."""
        if len(self.limbs) > 8 or abs(WIDTH * self.lowest) > 700 or abs(exponent) > 700:
            spread = each(lambda radius: arb(0, radius), radii) * TWO**exponent
            return Balls(self.integers() * TWO ** (WIDTH * self.lowest) + spread)
        # Two limbs make one exact float, which Arb takes sooner than a long integer.
        pairs = [self.limbs[t : t + 2] for t in range(0, len(self.limbs), 2)]
        first, *rest = (
            np.ldexp(pair[0] + (pair[1:].sum(axis=0) << WIDTH), WIDTH * (self.lowest + 2 * k))
            for k, pair in enumerate(pairs)
        )
        radii = np.maximum(np.ldexp(radii, exponent), 2.0**-1_000)
        total = objects(map(arb, first.ravel().tolist(), radii.ravel().tolist()))
        for part in rest:
            total += part.ravel().astype(object)
        return Balls(total.reshape(radii.shape))

    def integers(self) -> Array:
        """In units of the lowest limb."""
        if len(self.limbs) <= 2:
            return (self.limbs[0] + (self.limbs[1:].sum(axis=0) << WIDTH)).astype(object)
        half = (len(self.limbs) + 3) // 4 * 2
        low, high = (Limbs(part, 0).integers() for part in np.split(self.limbs, [half]))
        return low + (high << WIDTH * half)


class LimbMatrix:
    """A sparse matrix of long integers ≥ 0, as one SciPy matrix for each limb."""

    def __init__(self, matrix: Sparse, lifts: Array | int = 0, transpose: bool = False) -> None:
        """Row i is moved up by `lifts[i]` limbs, before any transposing."""
        whole = Limbs(_unsigned(matrix.values), 0)
        if np.any(lifts):
            whole = whole.shifted(np.broadcast_to(lifts, matrix.n)[matrix.rows])
        self.layers: list[tuple[int, Any]] = []
        for place, limb in enumerate(whole.limbs):
            ends = matrix.cols if transpose else matrix.rows
            heaviest = np.bincount(ends, limb).max(initial=0) if limb.sum() > _ROOM else 0
            count = int(heaviest / _ROOM * 2) + 1 if heaviest > _ROOM else 1
            for part in range(count) if limb.any() else ():
                layer = matrix.to_scipy((limb + part) // count if count > 1 else limb)
                if 2 * np.count_nonzero(limb) < len(limb):
                    layer = layer.copy()
                    layer.eliminate_zeros()
                self.layers.append((place, layer.T if transpose else layer))

    def times(self, x: Limbs) -> Limbs:
        """The exact product."""
        count, n = x.limbs.shape[:2]
        height = max((place for place, _ in self.layers), default=0)
        total = np.zeros((count + height + 3, *x.limbs.shape[1:]), dtype=np.int64)
        columns = np.ascontiguousarray(np.moveaxis(x.limbs, 0, 1)).reshape(n, -1)
        for done, (place, layer) in enumerate(self.layers, 1):
            product = (layer @ columns).reshape(n, count, *x.limbs.shape[2:])
            total[place : place + count] += np.moveaxis(product, 1, 0)
            if not done % _TERMS_PER_CARRY and done < len(self.layers):
                _carry(total)
        return Limbs(total, x.lowest).carried()


def _carry(limbs: Array) -> None:
    for low, high in pairwise(limbs):
        low += _HALF
        high += low >> WIDTH
        low &= _MASK
        low -= _HALF


def _unsigned(values: Array, spare: int = 0) -> Array:
    """Limbs from 0 up, but for the last, which has the number's sign."""
    bits = width(values)
    count = bits // WIDTH + 1 + spare
    if count == 1:
        return values.astype(np.int64, copy=False)[None]
    if values.dtype != object:
        limbs = np.array([values >> min(63, WIDTH * t) for t in range(count)], dtype=np.int64)
    elif 2 * WIDTH <= bits < 4 * WIDTH:  # a float's error is then too small to hide the upper half
        low = (values & (1 << 2 * WIDTH) - 1).astype(np.int64)
        high = np.rint(np.ldexp(values.astype(float) - low, -2 * WIDTH)).astype(np.int64)
        upper = (high >> min(63, WIDTH * t) for t in range(max(0, count - 2)))
        limbs = np.array([low, low >> WIDTH, *upper])
    else:
        size = 3 * count
        numbers = (values % (1 << 8 * size) if values.min() < 0 else values).ravel().tolist()
        data = b"".join([int(number).to_bytes(size, "little") for number in numbers])
        words = np.ndarray((count, values.size), "<i4", data + b"\0", strides=(3, size))
        limbs = words.astype(np.int64).reshape(count, *values.shape)
        limbs[-1] = ((limbs[-1] + _HALF) & _MASK) - _HALF
    limbs[:-1] &= _MASK
    return limbs
