"""Why numbers are wrong: try the usual causes, and name those that reproduce them."""

from contextlib import suppress

from flint import fmpq

from graphwalk.arithmetic.decimals import (
    nearest_float,
)
from graphwalk.base.errors import GraphwalkError
from graphwalk.base.notes import collecting
from graphwalk.checking.alternatives import Alternative, alternatives
from graphwalk.checking.claim import Claim
from graphwalk.checking.comparison import Comparison, Error, Tolerance
from graphwalk.checking.question import Question
from graphwalk.checking.rounding import rounding_of

# A cause fits if the numbers pass under it. Other tools stop iterating early, so it also fits if
# it leaves no relative error above CLOSE, and cuts the worst one by the factor GAIN.
CLOSE = fmpq(1, 10_000)
GAIN = 1_000
_CONVINCING_DIGITS = 3  # rounded values must show this many to point at another convention
_BITS = 64

Cause = tuple[str, str]  # a code, and a sentence


def diagnose(
    question: Question, failed: Comparison, tolerance: Tolerance, error: Error
) -> list[Cause]:
    claim = failed.claim
    if claim.faults:
        return []
    if how := rounding_of(failed, 1):
        return [("rounded", f"they are the true values {how}")]
    close = CLOSE if isinstance(error, float) else min(CLOSE, error / GAIN)
    tolerance = Tolerance(max(tolerance.rtol, close), tolerance.atol)
    claims: list[tuple[Claim, list[Cause]]] = [(claim, [])]
    total = fmpq(claim.vector._above.sum(), claim.vector._below)
    if question.of != "hitting" and total not in (0, 1) and not claim.vector._infinite.any():
        size = nearest_float(total.p, total.q)
        scaled = "scaled", f"they sum to {size:.12g}; divide by that, as any eigenvector needs"
        claims.append((claim.rescaled(), [scaled]))

    with collecting():
        if claims[1:] and _fit(question, claims[1][0], tolerance) is not None:
            return claims[1][1]
        others = list(alternatives(question, claims[-1][0]))
        if causes := _fitting(others, claims, tolerance):
            return causes
        # Weights are often lost on the way, together with something else.
        for code, text, bare in (other for other in others if other[0] == "unweighted"):
            second = [other for other in alternatives(bare, claims[-1][0]) if other[0] != code]
            if causes := _fitting(second, claims, tolerance):
                return [*causes, (code, f"and if {text}")]
    return []


def _fitting(
    others: list[Alternative], claims: list[tuple[Claim, list[Cause]]], tolerance: Tolerance
) -> list[Cause]:
    causes: dict[str, str] = {}
    for code, text, other in others:
        for version, further in claims if code not in causes else ():
            if (found := _fit(other, version, tolerance)) is not None:
                causes |= dict([(code, f"they are right if {text}"), *further, *found])
                break
    return list(causes.items())


def _fit(question: Question, claim: Claim, tolerance: Tolerance) -> list[Cause] | None:
    """None if the claim does not answer this question, else what more must be said."""
    with suppress(GraphwalkError):
        for truth in question.truths(claim, _BITS):
            comparison = Comparison(claim, truth)
            if verdict := comparison.verdict(tolerance):
                return []
            if verdict is not None:
                how = rounding_of(comparison, _CONVINCING_DIGITS)
                return [("rounded", f"they are also {how}")] if how else None
    return None
