"""Arrays of integers that never overflow.

An array is `int64` only while the absolute values of its entries sum to less than 2⁶², so any sum
of them, or of two such arrays, is safe. Otherwise it holds Python or FLINT integers as objects.
Polynomials stand where integers do in a walk with symbolic weights.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpz, fmpz_mpoly
from numpy.typing import NDArray

Array = NDArray[Any]

_FEW = 100  # entries, for which plain Python is quicker than a few calls to NumPy
_ROOM = 2.0**61  # half the true bound, which covers the rounding of the float sum


def objects(values: Iterable[Any]) -> Array:
    """A one-dimensional object array, whatever its entries are."""
    return np.fromiter(values, dtype=object)


def integers(values: Array | list[int]) -> Array:
    """The same integers as `int64` if that is safe, else as objects."""
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "i" and values.size <= _FEW:
            if sum(map(abs, values.ravel().tolist())) < _ROOM:
                return values.astype(np.int64, copy=False)
        elif values.size > _FEW and type(first := values.flat[0]) is int and abs(first) > _ROOM:
            return values
    with suppress(OverflowError, ValueError):  # too long for a float, or a polynomial
        array = np.array(values, dtype=np.int64) if isinstance(values, list) else values
        sizes = np.abs(array.astype(float))
        if (array.dtype != object or sizes.max(initial=0) < _ROOM) and sizes.sum() < _ROOM:
            return array.astype(np.int64, copy=False)
    return objects(values) if isinstance(values, list) else values.astype(object, copy=False)


def product(a: Array, b: Array | int) -> Array:
    """The entrywise product."""
    if isinstance(b, int):
        b = integers([b])
    if a.dtype != object and b.dtype != object and np.abs(a * b.astype(float)).sum() < _ROOM:
        return a * b
    return a.astype(object) * b.astype(object)


def sum_by(groups: Array, values: Array, count: int) -> Array:
    """For each of `count` groups, the sum of the values that belong to it."""
    sums = np.zeros((count, *values.shape[1:]), dtype=values.dtype)
    if values.dtype == object and len(groups) > 4 * count and (groups[1:] >= groups[:-1]).all():
        starts = run_starts(groups)
        sums[groups[starts]] = np.add.reduceat(values, starts)
    else:
        np.add.at(sums, groups, values)
    return sums


def run_starts(keys: Array) -> Array:
    """Where each run of equal keys begins."""
    new = np.empty(len(keys), dtype=bool)
    new[:1] = True
    np.not_equal(keys[1:], keys[:-1], out=new[1:])
    return new.nonzero()[0]


def sorting_order(keys: Array) -> Array:
    """A stable `argsort` of non-negative keys.

    NumPy sorts 16-bit keys by radix, which for two such halves is quickest while they fit in the
    cache. Otherwise it sorts values faster than places, so each key carries its place if it can.
    """
    shift = len(keys).bit_length()
    if shift < 8 or (bits := int(keys.max()).bit_length()) + shift > 63:
        return keys.argsort(kind="stable")
    if bits <= (32 if shift <= 18 else 16):
        order = keys.astype(np.uint16).argsort(kind="stable")
        if bits > 16:
            order = order[(keys[order] >> 16).astype(np.uint16).argsort(kind="stable")]
        return order
    tagged = keys << shift
    tagged |= np.arange(len(keys))
    tagged.sort()
    tagged &= (1 << shift) - 1
    return tagged


def log2(values: Array) -> Array:
    """Approximate logarithms of positive integers of any size."""
    if values.dtype != object:
        return np.log2(values, dtype=float)
    with suppress(OverflowError):
        return np.log2(values.astype(float))
    return np.array([math.log2(int(value)) for value in values])


def width(values: Array) -> int:
    """The bits in the largest absolute value."""
    return max(int(values.max(initial=0)), -int(values.min(initial=0))).bit_length()


def common_factor(start: fmpz, values: Iterable[Any]) -> fmpz:
    """The gcd of `start` and all the values, which mostly falls to 1 within a few of them."""
    for value in values:
        if start == 1:
            break
        start = start.gcd(value)
    return start


def gcd(a: Any, b: Any) -> Any:
    """Of integers or polynomials."""
    for one, other in ((a, b), (b, a)):
        if isinstance(one, fmpz_mpoly):
            return one.gcd(other + 0 * one)
    return fmpz(a).gcd(b)


def common_multiple(values: Iterable[Any]) -> Any:
    """Of integers or polynomials."""
    multiple, last = fmpz(1), None
    for value in values:
        if value is not last and (isinstance(value, fmpz_mpoly) or multiple % value):
            multiple *= value // gcd(multiple, value)
        last = value
    return multiple


def has_polynomials(values: Array) -> bool:
    return values.dtype == object and fmpz_mpoly in set(map(type, values.flat))


def product_of(values: Iterable[Any]) -> Any:
    """A product taken in pairs, so that long factors meet only at the end."""
    factors = [fmpz(1) * value for value in values] or [fmpz(1)]
    while len(factors) > 1:
        odd = factors[-1:] if len(factors) % 2 else []
        factors = [a * b for a, b in zip(factors[::2], factors[1::2])] + odd
    return factors[0]
