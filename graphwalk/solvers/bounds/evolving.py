"""Bounds on e^(Qt)·v and on its integral, for v ≥ 0, each entry to a small relative error.

With Λ at least every rate of leaving, P = I + Q/Λ is stochastic and e^(Qt) = Σ p_k·Pᵏ, where p_k
are the Poisson weights of mean Λt. Every term is positive. Where Λt is huge, Arb squares instead.
"""

import math

import numpy as np
from flint import arb

from graphwalk.arithmetic.balls import ONE, Balls, from_arb_mat, precision, to_arb_mat, zeros
from graphwalk.arithmetic.integers import Array, objects
from graphwalk.arithmetic.ratios import Ratios
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.arithmetic.traversal import breadth_first, depths
from graphwalk.arithmetic.values import Values
from graphwalk.base.controls import advance, require_memory, tracked
from graphwalk.base.errors import TooLarge
from graphwalk.solvers.bounds import doubled
from graphwalk.solvers.series import Operator

# Estimates, in seconds, that choose between the routes.
_TERM, _STEP, _BALL_TERM, _DENSE_PRODUCT = 3e-8, 7e-5, 4e-7, 1.5e-8
MOST_SECONDS = 3_600


def polynomial(matrix: Operator, v: Values, coefficients: Balls, bits: int) -> Balls:
    """Σ c_k·Pᵏv. P and v are exact, or good to 110 bits as the coefficients are."""
    entries, v = Balls.of(matrix.entries), Balls.of(v)
    is_sharp = all(part.accuracy().min(initial=999) >= 110 for part in (entries, v, coefficients))
    if is_sharp and _fits_doubles(matrix, coefficients.size, bits):
        return doubled.polynomial(matrix.rows, matrix.cols, entries, v, coefficients)
    matrix, x = Operator(matrix.n, matrix.rows, matrix.cols, entries), Balls(zeros(matrix.n))
    for c in tracked("summing the series", coefficients.entries[::-1], coefficients.size):
        x = Balls.of(matrix.times(x) + v * c)
    return x


def seconds_for(matrix: Operator, terms: float, bits: int) -> float:
    each = _TERM if _fits_doubles(matrix, terms, bits) else _BALL_TERM * (1 + bits / 500)
    return terms * (_STEP + each * (len(matrix.rows) + matrix.n))


def _fits_doubles(matrix: Operator, terms: float, bits: int) -> bool:
    return doubled.bits_kept(int(np.bincount(matrix.rows).max(initial=0)) + 1, int(terms)) >= bits


def evolved(
    moves: Sparse, units: Array, v: Values, time: Ratios, forward: bool, summed: bool, bits: int
) -> Balls:
    """Row i of the rates is row i of `moves` over `units[i]`. If `forward`, v is a row."""
    pattern = moves if forward else moves.transposed
    found, parent = breadth_first(pattern, np.flatnonzero(~Balls.of(v).is_zero()))
    support = np.bincount(found, minlength=moves.n) > 0
    if not support.any():
        return Balls.of(v)
    with precision(max(bits, 110) + 80):
        leaving = Ratios(moves.row_sums(), units)
        # A little above every rate, so that no entry of P is 0 or comes from cancelling.
        speed = (max(Balls.of(leaving).entries).upper() * 1.001).upper() or ONE
        states = np.arange(moves.n)
        entries = Balls.end_to_end(
            [
                Balls.of(Ratios(moves.values, units[moves.rows])) / speed,
                1 - Balls.of(leaving) / speed,
            ]
        )
        ends = np.concatenate([moves.rows, states]), np.concatenate([moves.cols, states])
        matrix = Operator(moves.n, ends[forward], ends[not forward], entries)
        mean = (Balls.of(time) * speed).entries[()]
        size = min(float(mean), 1e100)
        terms = size + 1.5 * math.sqrt(size * bits) + bits + int(depths(parent).max())
        series = seconds_for(matrix, terms, bits)
        squaring = (math.log2(size + 2) + 3 * bits**0.5) * (moves.n**3 * _DENSE_PRODUCT + 1e-5)
        if min(series, squaring) > MOST_SECONDS:
            raise TooLarge(
                f"this time is some {size:.2g} jumps of a chain with {moves.n:,} states, which "
                f"would take hours; take a shorter time, or the long run"
            )
        if series < squaring:
            x = _by_series(matrix, v, mean, int(terms), support, summed, bits)
            return x / speed if summed else x
    return _by_squaring(moves, units, v, time, forward, summed, support, bits)


def _by_series(
    matrix: Operator, v: Values, mean: arb, terms: int, support: Array, summed: bool, bits: int
) -> Balls:
    """No entry of Pᵏv passes Σv. The integral of p_k is the Poisson tail beyond k, over Λ."""
    weights, total = [(-mean).exp()], Balls.of(v).sum().entries[()]

    def tail() -> arb:
        """All that the series leaves out, with the weights so far. They fall geometrically."""
        return weights[-1] / (1 - mean / len(weights)) * total * (mean if summed else 1)

    wanted = None
    while True:
        while len(weights) < terms or (wanted is not None and not tail() < wanted):
            weights.append(weights[-1] * mean / len(weights))
        coefficients = objects(weights)[:0:-1].cumsum()[::-1] if summed else objects(weights)
        x = polynomial(matrix, v, Balls(coefficients), bits)
        if wanted is None:
            wanted = min(x.entries[support]).lower() * arb(2) ** -bits
            if not tail() < wanted:
                continue
        return (x + arb(0, tail().upper())).only(support)


def _by_squaring(
    moves: Sparse,
    units: Array,
    v: Values,
    time: Ratios,
    forward: bool,
    summed: bool,
    support: Array,
    bits: int,
) -> Balls:
    """The integral is the last column of the exponential of [[Q, v], [0, 0]]·t."""
    n = moves.n
    rates = Ratios(moves.to_array() - np.diag(moves.row_sums()), units[:, None]) * time
    working = 2 * bits + max(0, int(Balls.of(rates.diagonal()).log2().max(initial=0)))
    while True:
        advance("squaring", 0, 0)
        require_memory(
            40 * n * n * (working / 8 + 50), "squaring this chain", "take a shorter time"
        )
        with precision(working):
            whole = zeros((n + summed,) * 2)
            whole[:n, :n] = Balls.of(rates.T if forward else rates).entries
            if summed:
                whole[:n, n] = Balls.of(v * time).entries
            power = from_arb_mat(to_arb_mat(whole).exp())
            x = Balls(power[:n, n] if summed else power @ Balls.of(v).entries).only(support)
        if x.accuracy()[support].min() >= bits:
            return x
        working *= 2
