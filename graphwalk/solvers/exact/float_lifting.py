"""Binary digits of M⁻¹b from a float solver and an exact residual (Wan's method).

After each step, X holds the digits so far and r = 2ᵗb − MX. The solver estimates M⁻¹r, which is the
part of 2ᵗx that X lacks; its leading `bits` bits become the next digit, and r is updated exactly.
The products in that update pass 2⁶⁴ but their difference is small, so it is computed modulo 2⁶⁴.
If it ever is not small, the digits are wrong, and the proof refuses them.
"""

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import Array, objects, width
from graphwalk.solvers.floats.direct import FloatFailure, by_factoring
from graphwalk.solvers.floats.fill import Fill
from graphwalk.solvers.system import System

MOST_BITS = 48  # in a digit; sums of digits in `reconstruction` need the rest of the word
FEWEST_BITS = 16  # below this, p-adic lifting is faster
ENTRY_BITS = 52  # in M and b, which must be exact as floats
_SPARE_BITS = 2  # of the solver's accuracy, which a digit does not use
_DRIFT = 64  # M⁻¹r is about 1/2 while the solver keeps up, and grows quickly when it does not
_BIAS = 4 * _DRIFT  # added to the last digit, so that q·x rounds to its numerator by a shift alone


class FloatExpansion:
    """x = whole + Σ digits[t] / radix^(t+1), with signed digits."""

    def __init__(self, system: System, rhs: Array, transpose: bool) -> None:
        if max(width(system.diagonal), width(rhs)) > ENTRY_BITS:
            raise FloatFailure
        approximation = by_factoring(system, Fill.of(system.weights))
        matrix = system.matrix(transpose)
        self._solve = approximation.solver(transpose)
        self._matrix = matrix.to_scipy(matrix.values.astype(np.int64).view(np.uint64))
        self._residual = rhs.astype(np.int64)
        self._bits = self._trusted_bits()
        self._whole = self._whole_part()
        self.core = approximation.core
        self.expected_bits = approximation.determinant_bits
        self.radix = 1 << self._bits
        self.digits: list[Array] = []

    def extend(self) -> None:
        estimate = self._solve(self._residual.astype(float))
        if not len(self.digits) % 4 and not np.abs(estimate).max() < _DRIFT:
            raise FloatFailure
        estimate *= self.radix
        digit = np.rint(estimate, out=estimate).astype(np.int64)
        self._residual <<= self._bits
        self._residual -= self._times(digit)
        self.digits.append(digit.ravel())

    def ascending(self, digits: Array) -> Array:
        return digits[::-1]

    def values(self, count: int, entries: slice) -> Array:
        """The fractional parts of some entries, times radix^count and a little too large."""
        # Carry the signed digits into unsigned ones and lay them end to end, lowest first.
        bits, size = self._bits, len(self.digits[0][entries])
        words = np.zeros((count * bits // 64 + 2, size), dtype=np.uint64)
        carry = np.full(size, _BIAS)
        for t, digit in enumerate(self.digits[count - 1 :: -1]):
            carry += digit[entries]
            low = (carry & (self.radix - 1)).view(np.uint64)
            carry >>= bits
            word, offset = divmod(t * bits, 64)
            words[word] |= low << offset
            if offset + bits > 64:
                words[word + 1] = low >> (64 - offset)
        word, offset = divmod(count * bits, 64)
        words[word] |= carry.view(np.uint64) << offset
        words[word + 1] = (carry >> min(63, 64 - offset)).view(np.uint64)
        packed = np.ascontiguousarray(words.T, dtype="<u8").view(f"V{8 * len(words)}")
        rows = packed.ravel().tolist()
        return objects(fmpz(int.from_bytes(row, "little", signed=True)) for row in rows)

    def split(self, scaled: Array, modulus: fmpz) -> tuple[Array, Array]:
        """For `scaled` = q·values: the numerators over q, and the little that is left over."""
        return scaled >> (modulus.bit_length() - 1), scaled & (modulus - 1)

    def completed(self, numerators: Array, denominator: fmpz) -> Array:
        whole = self._whole.ravel()
        large = whole.nonzero()[0]
        numerators[large] += whole[large].astype(object) * denominator
        return numerators

    def _times(self, digit: Array) -> Array:
        return (self._matrix @ digit.view(np.uint64)).view(np.int64)

    def _trusted_bits(self) -> int:
        """Plant random fractions of the kind that each step must find, and see how well it does."""
        planted = np.random.default_rng(0).uniform(-0.5, 0.5, (3, len(self._residual)))
        signed = self._matrix.copy()
        signed.data = signed.data.view(np.int64).astype(float)
        error = max(np.abs(self._solve(signed @ x) - x).max() for x in planted)
        if not error < 2.0 ** -(FEWEST_BITS + _SPARE_BITS):
            raise FloatFailure
        return int(min(MOST_BITS, -np.log2(error + 2.0**-60) - _SPARE_BITS))

    def _whole_part(self) -> Array:
        whole = np.zeros_like(self._residual)
        for _ in range(6):
            estimate = self._solve(self._residual.astype(float))
            largest = np.abs(estimate).max()
            if largest < 1:
                return whole
            if not largest < 2.0**61:
                break
            step = np.rint(estimate).astype(np.int64)
            whole += step
            self._residual -= self._times(step)
        raise FloatFailure
