"""`check`: an exact verdict on someone else's numbers."""

import math
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.decimals import decimal_text, digit_count, rounded, significant
from graphwalk.arithmetic.integers import Array, log2
from graphwalk.arithmetic.numbers import exact, to_fmpq
from graphwalk.base.choices import CHECKED
from graphwalk.base.controls import Controls
from graphwalk.base.errors import InputError, require_choice, shown
from graphwalk.base.notes import worded
from graphwalk.checking.claim import claim_of
from graphwalk.checking.comparison import Bounds, Comparison, Error, Tolerance
from graphwalk.checking.diagnosis import Cause, diagnose
from graphwalk.checking.question import Question
from graphwalk.checking.ranking import ranking_mistakes
from graphwalk.checking.report import CheckReport
from graphwalk.model.walk import walking

_NOT_UNIQUE = "not-unique", "there are several equilibria, and any mix of them is right"


def check(
    G: Any,
    values: Any,
    of: str = "stationary",
    *,
    rtol: Any = 1e-9,
    atol: Any = 0,
    alpha: Any = 0.85,
    personalization: Any = None,
    dangling: Any = None,
    targets: Any = None,
    weight: Hashable | None = "weight",
    digits: int = 9,
    **controls: Unpack[Controls],
) -> CheckReport:
    """Whether |value − truth| ≤ atol + rtol·truth at every node, decided in exact arithmetic.

    `values` is a mapping, a Series, or an array in node order. `of` is `"stationary"`, `"pagerank"`
    (with `alpha`, `personalization` and `dangling`) or `"hitting"` (with `targets`). NaN, negative
    and complex values fail, and so does an infinite one unless the truth is infinite. With several
    equilibria, the truth is the mix that gives each class the share that the values give it.

    >>> report = check([[7, 3], [1, 9]], [-1, -3])
    >>> report.ok, report.diagnosis
    (False, ['scaled'])
    """
    require_choice("of", of, CHECKED)
    digits = digit_count(digits)
    if (of == "hitting") != (targets is not None):
        raise InputError(
            worded("--of hitting and --to", 'of="hitting" and targets=') + " go together"
        )
    tolerance = Tolerance(_tolerance("rtol", rtol), _tolerance("atol", atol))
    with walking(G, weight, controls) as walk:
        question, claim = (
            Question(walk, of, alpha, personalization, dangling, targets),
            claim_of(walk, values),
        )
        # Errors are in the claim's last bits, and are wanted to `digits` digits of their own.
        bits = max(claim.bits, 53) + math.ceil(digits * math.log2(10)) + 4
        for truth in question.truths(claim, bits):
            comparison = Comparison(claim, truth)
            surely, maybe = comparison.failing(tolerance)
            relative, worst = comparison.largest_relative_error()
            bounds = comparison.largest_error(), relative, comparison.total_error()
            errors = [_settled(pair, comparison.is_exact, digits) for pair in bounds]
            correct = [_correct_digits(end) for end in relative]
            if (surely == maybe).all() and None not in errors and correct[0] == correct[1]:
                break
        ok = not surely.any()
        causes: list[Cause] = [] if ok else diagnose(question, comparison, tolerance, relative[0])
        causes += [_NOT_UNIQUE] if question.has_many_answers() else []
        if not ok:
            negative = comparison.value < 0
            worst = comparison.largest_relative_error(negative if negative.any() else surely)[1]
            worst = min(claim.faults, default=worst)
        mistakes = ranking_mistakes(claim, truth)
        largest, relative_error, total = (error or fmpq(0) for error in errors)
        return CheckReport(
            ok,
            of,
            largest,
            relative_error,
            total,
            comparison.is_exact,
            digits,
            worst_node=None if correct[0] is None else walk.nodes[worst],
            failing_nodes=int(surely.sum()),
            correct_digits=correct[0],
            **vars(mistakes),
            diagnosis=[code for code, _ in causes],
            reasons=[reason for _, reason in causes],
            _worst=_in_words(comparison, worst),
            _tolerance=f"rtol {_short(tolerance.rtol)}"
            + (f" and atol {_short(tolerance.atol)}" if tolerance.atol else ""),
            _points=_points(comparison),
        )


def _tolerance(name: str, value: Any) -> fmpq:
    try:
        tolerance = to_fmpq(exact(value))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if tolerance < 0:
        raise InputError(f"{name} must be 0 or more, not {shown(value)}")
    return tolerance


def _settled(bounds: Bounds, is_exact: bool, digits: int) -> Error | None:
    """The error, or its rounding if both bounds round alike."""
    low, high = bounds
    if is_exact or isinstance(low, float) or isinstance(high, float):
        return low
    mantissa, exponent = rounding = significant(low.p, low.q, digits)
    return (
        mantissa * fmpq(10) ** exponent if rounding == significant(high.p, high.q, digits) else None
    )


def _correct_digits(error: Error) -> int | None:
    if isinstance(error, float):
        return 0
    return len(str(error.q // error.p)) - 1 if error else None


def _short(value: fmpq) -> str:
    return decimal_text(rounded(value, 6).normalize())


def _in_words(comparison: Comparison, place: int) -> str:
    """The claimed and true values, to as many digits as are proved and tell them apart."""
    claim, unit = comparison.claim, comparison.unit
    gap = comparison.most[place]
    digits = min(len(str(comparison.low[place] // gap)) + 3, 40) if gap else 6
    low, high = (fmpq(end[place], unit) for end in (comparison.low, comparison.high))
    while digits > 1 and rounded(low, digits) != rounded(high, digits):
        digits -= 1
    true = "inf" if comparison.truth.infinite[place] else decimal_text(rounded(low, digits))
    given = claim.faults.get(place) or decimal_text(rounded(claim.vector._at(place), digits))
    sign = ", which is negative" if comparison.value[place] < 0 else ""
    return f"given {given}{sign}, truly {true}"


def _points(comparison: Comparison) -> tuple[Array, Array]:
    shown_ = comparison.low.astype(bool) & comparison.least.astype(bool) & ~comparison.unbounded
    true = log2(comparison.low[shown_])
    errors = log2(comparison.least[shown_]) - true
    return (true - math.log2(int(comparison.unit))) * np.log10(2), errors * np.log10(2)
