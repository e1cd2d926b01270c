"""Rational weights as integers, each row over its own denominator."""

import numpy as np

from graphwalk.arithmetic.integers import Array, integers, product


def integer_rows(n: int, rows: Array, weights: Array) -> tuple[Array, Array]:
    """Integer weights, and for each row the least multiplier that makes them so.

    One multiplier for the whole matrix would let a single weight of 1e-30 lengthen every row.
    """
    if weights.dtype != object:
        return integers(weights), np.ones(n, dtype=np.int64)
    denominators = np.fromiter((w.denominator for w in weights), dtype=object)
    multipliers = np.ones(n, dtype=object)
    np.lcm.at(multipliers, rows, denominators)
    numerators = integers([w.numerator for w in weights])
    scaled = product(numerators, integers(multipliers[rows] // denominators))
    return scaled, integers(multipliers)
