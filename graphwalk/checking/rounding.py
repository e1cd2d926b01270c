"""Whether numbers are the true values, merely rounded."""

from fractions import Fraction

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.decimals import (
    nearest_float,
    power_of_ten,
    significant,
)
from graphwalk.base.errors import counted
from graphwalk.checking.comparison import Comparison


def rounding_of(comparison: Comparison, fewest: int) -> str | None:
    """How the claim was rounded, to at least `fewest` digits; None if it was not."""
    vector, unit, least = comparison.claim.vector, comparison.unit, comparison.least
    if comparison.unbounded.any() or (comparison.value < 0).any() or not vector._above.any():
        return None
    # The longest value shows how many places or digits were kept.
    below = vector.denominator
    twos, fives = (_multiplicity(below, prime) for prime in (2, 5))
    places = max(twos, fives)
    if below == fmpz(2) ** twos * fmpz(5) ** fives and places < 2_000:
        if places >= fewest and 2 * least.max() * power_of_ten(places) <= unit:
            return f"rounded to {counted(places, 'decimal place')}"
        texts = [str(value) for value in vector._above * power_of_ten(places) // vector._below]
        digits = max(len(text.rstrip("0")) for text in texts)
        allowed = (unit * power_of_ten(len(text)) if text != "0" else 0 for text in texts)
        scale = 2 * power_of_ten(places + digits)
        if digits >= max(fewest, 2) and all(e * scale <= a for e, a in zip(least, allowed)):
            return f"rounded to {digits} significant digits"
    singles = (np.float32(min(nearest_float(v, vector._below), 3e38)) for v in vector._above)
    if (least * 2**23 <= comparison.low).all() and all(
        significant(v, vector._below, 30) in (_digits_of(str(s)), _digits_of(repr(float(s))))
        for v, s in zip(vector._above, singles)
    ):
        return "rounded to single precision"
    return None


def _digits_of(text: str) -> tuple[fmpz, int]:
    value = Fraction(text)
    return significant(fmpz(value.numerator), fmpz(value.denominator), 30)


def _multiplicity(value: fmpz, prime: int) -> int:
    count = 0
    while value % prime == 0 and count < 2_000:
        value, count = value // prime, count + 1
    return count
