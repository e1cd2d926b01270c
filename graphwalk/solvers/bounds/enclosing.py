"""Proved bounds on a positive solution, without its fractions.

Take any X with its exact residual R = 2ᵗb − MX, and integers v with Mv = u > 0, checked exactly.
Since M⁻¹ ≥ 0,

    |2ᵗx − X| = |M⁻¹R| ≤ M⁻¹u · max|R| / min u = v · max|R| / min u    in every entry.

Floats propose v and corrections to X. They are refined until the bound is tight enough.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from graphwalk.arithmetic.integers import Array, integers, log2, objects, product, width
from graphwalk.base.controls import advance
from graphwalk.solvers import approximate
from graphwalk.solvers.approximate import FloatFailure, as_floats
from graphwalk.solvers.system import System

_CORRECTION_BITS = 50  # kept of each float correction, as two limbs of half that
_LEAST_GAIN = 4  # bits by which a correction must shrink the residual
_TIGHTEST = 1e-14  # tolerance that an iteration can be asked for
_LEAKY = 50  # if every state leaks one part in this many, as in PageRank, iteration is quick

Solver = Callable[[Array, float], Array]


class Encloser:
    """Ever tighter bounds on x, where Mx = b or Mᵀx = b and every entry of x is positive."""

    def __init__(self, system: System, rhs: Array, transpose: bool) -> None:
        # Scale the rows by powers of 2 until the diagonal is level, so one exponent serves all.
        sizes = log2(system.diagonal).astype(int)
        self._shift = int(sizes.max()) + 1
        lifts = sizes.max() - sizes
        factors = integers(1 << (lifts.astype(object) if lifts.max() > 60 else lifts))
        self._system, self._transpose = system.rows_times(factors), transpose
        self._unscale = factors if transpose else None
        self._residual = (rhs if transpose else product(rhs, factors)).astype(object)
        self._x, self._bits = np.zeros(system.n, dtype=object), 0
        self._times = _exact_product(self._system, transpose)
        self._solvers = self._candidates()
        self._solve: Solver | None = None

    def bounds(self, bits: int) -> tuple[Array, Array, int]:
        """(low, high, d) with low < d·x < high, to `bits` bits in each entry, however small."""
        with np.errstate(all="ignore"):
            while True:
                try:
                    if self._solve is None:
                        self._start(next(self._solvers))
                    self._refine(bits)
                    break
                except FloatFailure:
                    self._solve = None
                except StopIteration:
                    raise FloatFailure from None
        radius = self._v * np.abs(self._residual).max() // self._least_u + 1
        low, high = self._x - radius, self._x + radius
        if self._unscale is not None:
            low, high = (end * self._unscale.astype(object) for end in (low, high))
        return low, high, 1 << self._bits

    def _candidates(self) -> Iterator[Solver]:
        arguments = self._system, self._transpose, self._shift
        is_narrow = cache(partial(approximate.is_narrow, self._system.weights))
        leaks = (self._system.slack > self._system.diagonal // _LEAKY).all()
        if leaks or not is_narrow():
            yield approximate.by_iteration(*arguments)
        factor = approximate.by_superlu if is_narrow() else approximate.by_reduction
        solve = factor(*arguments).solve
        yield lambda b, tolerance: solve(b)

    def _start(self, solve: Solver) -> None:
        n = self._system.n
        v, _ = _leading_bits(solve(np.ones(n), 0.1 / n**0.5))
        self._least_u = int(self._times(v).min())
        if self._least_u <= 0:
            raise FloatFailure
        self._solve, self._v, self._v_bits = solve, v.astype(object), np.log2(v)

    def _refine(self, bits: int) -> None:
        assert self._solve
        size = width(self._residual)
        while (missing := bits + 3 - self._proved_bits(size)) > 0:
            advance("proving digits", max(0, bits - missing), bits)
            if not size:  # X is exact, and only its unit is too coarse
                self._x, self._bits = self._x << missing, self._bits + missing
                continue
            scale = max(0, size - 60)
            tolerance = max(_TIGHTEST, 2.0 ** -min(missing + 8, 99))
            z, gain = _leading_bits(self._solve(as_floats(self._residual, scale), tolerance))
            # The correction to X is z / 2^finer.
            finer, change, step = gain + self._shift - scale, self._times(z), z.astype(object)
            if finer < 0:
                change, step, finer = change << -finer, step << -finer, 0
            residual = (self._residual << finer) - change
            if (after := width(residual)) and after - finer > size - _LEAST_GAIN:
                raise FloatFailure
            self._residual, self._x = residual, (self._x << finer) + step
            size, self._bits = after, self._bits + finer

    def _proved_bits(self, residual_bits: int) -> int:
        """A lower bound on log₂(X / radius) over all the entries."""
        x_bits = np.fromiter(map(int.bit_length, np.maximum(self._x, 0)), int) - 1
        radius = self._v_bits + residual_bits - self._least_u.bit_length() + 1
        return int(np.floor((x_bits - (np.maximum(radius, 0) + 1 if residual_bits else 0)).min()))


def _leading_bits(floats: Array) -> tuple[Array, int]:
    """(z, g) where z is floats·2^g rounded, and below 2^_CORRECTION_BITS."""
    largest = np.abs(floats).max()
    if not 0 < largest < np.inf:
        raise FloatFailure
    gain = _CORRECTION_BITS - 1 - int(np.frexp(largest)[1])
    return np.rint(np.ldexp(floats, gain)).astype(np.int64), gain


def _exact_product(system: System, transpose: bool) -> Callable[[Array], Array]:
    """z ↦ Mz or Mᵀz, exactly, as Python integers."""
    half, diagonal = _CORRECTION_BITS // 2, system.diagonal.astype(object)
    if system.diagonal.dtype == object or int(system.diagonal.sum()).bit_length() + half > 60:
        wide = system.off_diagonal(transpose)

        def long_product(z: Array) -> Array:
            return objects(map(int, diagonal * z.astype(object) - wide.apply(z.astype(object))))

        return long_product

    # No row or column of M sums past twice the trace, so neither limb's product can overflow.
    weights = system.weights.to_scipy(system.weights.values.astype(np.int64))
    weights = weights.T if transpose else weights

    def short_product(z: Array) -> Array:
        high, low = (system.diagonal * limb - weights @ limb for limb in np.divmod(z, 1 << half))
        return (high.astype(object) << half) + low.astype(object)

    return short_product
