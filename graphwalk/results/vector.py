"""Exact vectors: integers, and one division that waits until an entry is asked for."""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpz

from graphwalk.arithmetic.decimals import (
    INFINITY,
    decimal_text,
    digit_count,
    nearest_float,
    rounded,
    significant,
)
from graphwalk.arithmetic.integers import Array, common_factor, common_multiple, objects
from graphwalk.base.errors import whole_number
from graphwalk.base.text import short_fraction
from graphwalk.results.decimals import Decimals
from graphwalk.results.node_map import Column, NodeMap

_SHARED_GCD_FROM = 1_000  # bits of denominator; below this, a gcd for each entry is as quick


class Vector(NodeMap):
    """A read-only mapping from nodes to `flint.fmpq`, or to `math.inf`.

    `fmpq` does not mix with `Fraction` or `float`: `fmpq(1, 2) == 0.5` is False, and `>` raises.
    Use `to_fractions` or `to_floats` to leave FLINT.

    >>> import graphwalk as gw
    >>> pi = gw.stationary_distribution([[7, 3], [1, 9]])
    >>> pi
    Vector({0: 1/4, 1: 3/4})
    >>> pi.numerators[1], pi.denominator, pi.to_floats()
    (3, 4, {0: 0.25, 1: 0.75})
    """

    def __init__(
        self,
        nodes: Sequence[Hashable],
        numerators: Array,
        denominator: Any,
        infinite: Array | None = None,
    ) -> None:
        """`denominator` is positive. It is an array where one shared by all would be too long."""
        super().__init__(nodes)
        self._above = numerators.astype(object, copy=False)
        self._infinite = np.zeros(len(nodes), dtype=bool) if infinite is None else infinite
        self._shared = not isinstance(denominator, np.ndarray)
        self._below: Any = fmpz(denominator) if self._shared else denominator

    @classmethod
    def _of(cls, nodes: Sequence[Hashable], values: Sequence[fmpq | float]) -> Vector:
        finite = [fmpq(0) if isinstance(value, float) else value for value in values]
        infinite = np.array([isinstance(value, float) for value in values], dtype=bool)
        return cls(nodes, objects(v.p for v in finite), objects(v.q for v in finite), infinite)

    @property
    def denominator(self) -> fmpz:
        """The least denominator that the finite entries share."""
        return self._over_one[1]

    @cached_property
    def numerators(self) -> Mapping[Any, Any]:
        """For each node, the `fmpz` that `denominator` divides; infinite where the value is."""
        values = objects(map(fmpz, self._over_one[0]))
        values[self._infinite] = INFINITY
        return _Integers(self._nodes, values)

    def to_fractions(self) -> dict[Any, Any]:
        """A dict of `Fraction`s, and `math.inf`."""
        pairs = zip(self._nodes, self._lowest_terms())
        return {node: Fraction(int(p), int(q)) if q else math.inf for node, (p, q) in pairs}

    def to_floats(self) -> dict[Any, float]:
        """A dict of correctly rounded floats."""
        ratios = zip(self._nodes, map(self._ratio, range(len(self))))
        return {node: nearest_float(p, q) if q else math.inf for node, (p, q) in ratios}

    def to_decimals(self, digits: int) -> Decimals:
        """Every entry correctly rounded to this many significant digits, ties to even."""
        digits = digit_count(digits)
        ratios = map(self._ratio, range(len(self)))
        parts = [significant(p, q, digits) if q else (0, 0) for p, q in ratios]
        mantissas, exponents = objects(m for m, _ in parts), np.array([e for _, e in parts])
        return Decimals(self._nodes, mantissas, exponents, self._infinite, digits)

    def top(self, count: int) -> Vector:
        """The `count` largest entries, largest first, by exact comparison; ties in node order."""
        count = whole_number("top", count, 1)
        sizes = self._above if self._shared else objects(map(fmpq, self._above, self._below))
        places = (~self._infinite).nonzero()[0].tolist()
        finite = heapq.nlargest(count, places, key=sizes.__getitem__)
        return self._select((self._infinite.nonzero()[0].tolist() + finite)[:count])

    def _select(self, places: Sequence[int] | Array) -> Vector:
        at = np.asarray(places, dtype=int)
        below = self._below if self._shared else self._below[at]
        return Vector([self._nodes[i] for i in at], self._above[at], below, self._infinite[at])

    def _ratio(self, place: int) -> tuple[Any, Any]:
        """A numerator and a denominator, not reduced. Infinity is 1/0."""
        if self._infinite[place]:
            return 1, 0
        return self._above[place], self._below if self._shared else self._below[place]

    def _at(self, place: int) -> fmpq | float:
        return INFINITY if self._infinite[place] else fmpq(*self._ratio(place))

    def _brief(self, place: int) -> list[str]:
        value = self._at(place)
        return [short_fraction(str(value)), decimal_text(rounded(value, 6))]

    @cached_property
    def _over_one(self) -> tuple[Array, fmpz]:
        above, below = self._above, self._below
        if not self._shared:
            below = common_multiple(self._below)
            above = above * (below // self._below)
        common = common_factor(below, above)
        return (above, below) if common == 1 else (above // common, below // common)

    def _lowest_terms(self) -> Iterator[tuple[fmpz, fmpz]]:
        """Every entry reduced, with one long gcd in place of one for each entry.

        Whatever an entry shares with the denominator q, the product of all the entries shares
        too. So g = gcd(q, product mod q), which is usually short, can stand in for q.
        """
        suspect = None
        if self._shared and self._below.bit_length() >= _SHARED_GCD_FROM:
            product = fmpz(1)
            for value in self._above:
                if value:
                    product = product * value % self._below
            suspect = self._below.gcd(product)
        for p, q in map(self._ratio, range(len(self))):
            common = (suspect if suspect and p and q else fmpz(q)).gcd(p)
            yield (fmpz(p), fmpz(q)) if common == 1 else (p // common, q // common)

    def _texts(self) -> Iterator[str]:
        """Every entry as `p/q`, `p` or `inf`. Long denominators recur, so their text is kept."""
        tails: dict[tuple[int, int], tuple[fmpz, str]] = {}
        for p, q in self._lowest_terms():
            if q <= 1:
                yield str(p) if q else "inf"
                continue
            key = q.bit_length(), int(q % 1_000_003)
            if key not in tails or tails[key][0] != q:
                if len(tails) >= 1_000:
                    tails.clear()
                tails[key] = q, f"/{q}"
            yield f"{p}{tails[key][1]}"


class _Integers(Column):
    def _brief(self, place: int) -> list[str]:
        return [short_fraction(str(self._at(place)))]
