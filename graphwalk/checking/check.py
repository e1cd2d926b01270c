"""`check`: an exact verdict on someone else's numbers."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.decimals import decimal_text, digit_count, infinity, rounded, significant
from graphwalk.arithmetic.integers import Array, log2
from graphwalk.arithmetic.numbers import exact, to_fmpq
from graphwalk.asking.question import Attempt, Question
from graphwalk.base.errors import InputError, UndefinedQuantity, shown
from graphwalk.base.notes import once
from graphwalk.checking.comparison import Bounds, Comparison, Error, Tolerance
from graphwalk.checking.diagnosis import Cause, diagnose
from graphwalk.checking.given import as_given
from graphwalk.checking.ranking import ranking_mistakes
from graphwalk.checking.report import CheckReport
from graphwalk.checking.subject import resolved
from graphwalk.checking.trial import Trial
from graphwalk.model.walk import walking
from graphwalk.results.enclosure import Enclosure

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
    **keywords: Any,
) -> CheckReport:
    """Whether |value − truth| ≤ atol + rtol·|truth| everywhere, decided in exact arithmetic.

    `of` names any quantity's function, or its command, and that quantity's arguments follow as
    keywords. `values` is a number, a mapping, a Series, a frame, an array in node order, or a
    result of graphwalk's. NaN and complex values fail. So do negative and infinite ones where the
    truth cannot be so. With several equilibria, the truth is the mix that gives each class the
    share that the values give it.

    >>> report = check([[7, 3], [1, 9]], [-1, -3])
    >>> report.ok, report.diagnosis
    (False, ['scaled'])
    >>> check([[7, 3], [1, 9]], 2.5, of="kemeny_constant").ok
    True
    """
    named = {"personalization": personalization, "dangling": dangling, "targets": targets}
    keywords |= {name: value for name, value in named.items() if value is not None}
    keywords |= {} if isinstance(alpha, float) and alpha == 0.85 else {"alpha": alpha}
    quantity, arguments, options = resolved(of, keywords)
    with walking(G, weight, options) as walk:
        return verdict(Question.of(quantity, walk, arguments), values, of, rtol, atol, digits)


def verdict(
    question: Question, values: Any, of: str, rtol: Any, atol: Any, digits: int
) -> CheckReport:
    quantity, digits = question.quantity, digit_count(digits)
    tolerance = Tolerance(_tolerance("rtol", rtol), _tolerance("atol", atol), quantity.signed)
    if question.walk.symbolic or quantity.symbols == "only":
        raise UndefinedQuantity(
            "a check holds numbers against numbers; give the names values first"
        )
    trial = Trial(question, as_given(values, question))

    def settle(truth: Enclosure, attempt: Attempt) -> Any:
        comparison = Comparison(trial.claim, truth)
        surely, maybe = comparison.failing(tolerance)
        relative, _ = comparison.largest_relative_error()
        bounds = comparison.largest_error(), relative, comparison.total_error()
        errors = [_settled(pair, comparison.is_exact, digits) for pair in bounds]
        if (surely != maybe).any() or None in errors or len({*map(_correct_digits, relative)}) > 1:
            return None
        mistakes = ranking_mistakes(trial.claim, truth)
        if not mistakes.is_complete and attempt.exact_is_cheap:
            return None
        return comparison, surely, errors, mistakes

    # Errors are in the claim's last bits, and are wanted to `digits` digits of their own.
    with once():
        comparison, failing, errors, mistakes = trial.run(
            settle, math.ceil(digits * math.log2(10)) + 4
        )
    (relative, _), worst = comparison.largest_relative_error()
    ok, claim = not failing.any(), trial.claim
    causes: list[Cause] = [] if ok else diagnose(trial, comparison, tolerance, relative)
    if quantity.nearest and question.walk.completed.classes.closed.sum() > 1:
        causes.append(_NOT_UNIQUE)
    if not ok:
        negative = (comparison.value < 0) & (not tolerance.signed)
        worst = comparison.largest_relative_error(negative if negative.any() else failing)[1]
        worst = min(claim.faults, default=worst)
    correct = _correct_digits(relative)
    return CheckReport(
        ok,
        of,
        max_abs_error=errors[0],
        max_rel_error=errors[1],
        l1_error=errors[2],
        exact=comparison.is_exact,
        digits=digits,
        worst_node=None if correct is None or trial.kind == "number" else claim.labels[worst],
        failing_nodes=int(failing.sum()),
        correct_digits=correct,
        wrong_pairs=mistakes.wrong_pairs,
        false_ties=mistakes.false_ties,
        misplaced=mistakes.misplaced,
        diagnosis=[code for code, _ in causes],
        reasons=[reason for _, reason in causes],
        _worst="" if correct is None else _in_words(comparison, worst, tolerance),
        _tolerance=f"rtol {_short(tolerance.rtol)}"
        + (f" and atol {_short(tolerance.atol)}" if tolerance.atol else ""),
        _points=_points(comparison),
        _title=question.title,
        _tolerances=(tolerance.rtol, tolerance.atol),
        _kind=trial.kind,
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
        return low if low == high else None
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


def _in_words(comparison: Comparison, place: int, tolerance: Tolerance) -> str:
    """The claimed and true values, to as many digits as are proved and tell them apart."""
    claim, unit = comparison.claim, comparison.unit
    gap = comparison.most[place]
    digits = min(len(str(comparison.smallest[place] // gap)) + 3, 40) if gap else 6
    low, high = (fmpq(end[place], unit) for end in (comparison.low, comparison.high))
    while digits > 1 and rounded(low, digits) != rounded(high, digits):
        digits -= 1
    end = comparison.truth.infinite[place]
    true = decimal_text(rounded(infinity(end) if end else low, digits))
    given = claim.faults.get(place) or decimal_text(rounded(claim.cells.at(place), digits))
    sign = ", which is negative" if comparison.value[place] < 0 and not tolerance.signed else ""
    return f"given {given}{sign}, truly {true}"


def _points(comparison: Comparison) -> tuple[Array, Array]:
    shown_ = (
        comparison.smallest.astype(bool) & comparison.least.astype(bool) & ~comparison.unbounded
    )
    true = log2(comparison.smallest[shown_])
    errors = log2(comparison.least[shown_]) - true
    return (true - math.log2(int(comparison.unit))) * np.log10(2), errors * np.log10(2)
