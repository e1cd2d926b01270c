"""Cells of correctly rounded decimals, and the rounding of intervals that proves them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from flint import arb, fmpz

from graphwalk.arithmetic.balls import Balls, each, powers
from graphwalk.arithmetic.decimals import as_decimal, decimal_text, significant
from graphwalk.arithmetic.integers import Array
from graphwalk.base import limits
from graphwalk.base.errors import TooLarge
from graphwalk.base.text import shortened
from graphwalk.results.cells import Cells, frozen, signs

_WORD_DIGITS = 17  # up to which a mantissa, and ten times it, fit a machine word
_AT_ONCE = 1 << 16  # entries


class Rounded(Cells):
    """mantissas·10^exponents, each to `digits` significant digits."""

    def __init__(
        self, mantissas: Array, exponents: Array, infinite: Array | None, digits: int
    ) -> None:
        self.mantissas, self.exponents = frozen(mantissas), frozen(exponents)
        self.infinite, self.digits = signs(infinite, len(mantissas)), digits

    @classmethod
    def proved(cls, balls: Balls, infinite: Array | None, digits: int) -> Rounded | None:
        """None if some ball has points that round apart."""
        mantissas = np.zeros(balls.size, dtype=np.int64 if digits <= _WORD_DIGITS else object)
        exponents, present = np.zeros(balls.size, dtype=np.int64), (~balls.is_zero()).nonzero()[0]
        for at in np.split(present, range(_AT_ONCE, len(present), _AT_ONCE)):
            part = balls[at]
            if not (part.accuracy() > 1).all():
                return None
            # Floats guess each exponent. The guess stands if the mantissa has just so many digits.
            tens = np.floor(part.log2() * math.log10(2))
            if not (np.abs(tens) < limits.RESULT_EXPONENT).all():
                raise TooLarge(
                    f"a value has an exponent past the limit of ±{limits.RESULT_EXPONENT:,}, so it "
                    "cannot be written; take fewer steps, or a shorter time"
                )
            exponents[at] = tens - (digits - 1)
            nearest, sure = _nearest(part.entries * powers(10, -exponents[at]), digits)
            mantissas[at] = nearest
            for place in at[
                ~sure | (abs(nearest) <= 10 ** (digits - 1)) | (abs(nearest) >= 10**digits)
            ]:
                # Scaled first, so that a huge exponent costs nothing.
                ball = balls.entries[place] * arb(10) ** -int(exponents[place])
                rounding = _rounded(ball.lower(), digits)
                if rounding != _rounded(ball.upper(), digits):
                    return None
                mantissas[place] = int(rounding[0])
                exponents[place] += rounding[1]
        return cls(mantissas, exponents, infinite, digits)

    def __len__(self) -> int:
        return len(self.mantissas)

    def at(self, place: int) -> Decimal:
        if sign := self.infinite[place]:
            return Decimal(sign * math.inf)
        return as_decimal(int(self.mantissas[place]), self.exponents[place])

    def select(self, places: Array) -> Rounded:
        infinite = self.infinite[places]
        return Rounded(self.mantissas[places], self.exponents[places], infinite, self.digits)

    def brief(self, place: int) -> list[str]:
        return [shortened(decimal_text(self.at(place)), 60)]

    def texts(self) -> Iterator[str]:
        if self.digits > _WORD_DIGITS or self.infinite.any():
            return (decimal_text(self.at(place)) for place in range(len(self)))
        pairs = zip(self.mantissas.tolist(), self.exponents.tolist())
        return (str(Decimal(f"{m}e{e}")).lower() if m else "0" for m, e in pairs)

    def floats(self) -> Array:
        return np.fromiter(map(float, self.texts()), float, len(self))

    def first(self, count: int, sign: int) -> Array:
        """The places of the largest values, or for `sign` −1 the smallest. Ties keep their
        order."""
        return np.array(sorted(range(len(self)), key=self.at, reverse=sign > 0)[:count], dtype=int)


def _nearest(scaled: Array, digits: int) -> tuple[Array, Array]:
    """The integer nearest to each midpoint, and a mask of the balls that lie nearest to it
    whole."""
    if digits > _WORD_DIGITS:
        nearest = each(lambda ball: int((ball + 0.5).mid().floor().unique_fmpz() or 0), scaled)
        return nearest, abs(scaled - nearest) < 0.5
    leading = np.rint(scaled.astype(float))
    rest = (scaled - leading.astype(object)).astype(float)
    radii = np.abs(leading) * np.exp2(2 - np.minimum(Balls(scaled).accuracy(), 200))
    sure = np.abs(rest - np.rint(rest)) + radii < 0.5 - 2.0**-30
    return leading.astype(np.int64) + np.rint(rest).astype(np.int64), sure


def _rounded(point: arb, digits: int) -> tuple[fmpz, int]:
    """Of a ball of radius 0."""
    value = point.fmpq()
    return significant(value.p, value.q, digits)
