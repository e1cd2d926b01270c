"""Why numbers are wrong: try the usual causes, and name those that reproduce them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpz

from graphwalk.arithmetic.decimals import (
    decimal_text,
    nearest_float,
    power_of_ten,
    rounded,
    significant,
)
from graphwalk.arithmetic.integers import log2, run_starts
from graphwalk.base.errors import GraphwalkError, counted
from graphwalk.base.notes import collecting
from graphwalk.checking.claim import Claim
from graphwalk.checking.comparison import Comparison, Error, Tolerance
from graphwalk.checking.question import Question
from graphwalk.inputs.table import EdgeTable
from graphwalk.model.walk import Walk
from graphwalk.quantities.pagerank import damping_of, pagerank_chain, restart_of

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
    if how := _rounding(failed, 1):
        return [("rounded", f"they are the true values {how}")]
    close = CLOSE if isinstance(error, float) else min(CLOSE, error / GAIN)
    tolerance = Tolerance(max(tolerance.rtol, close), tolerance.atol)
    claims: list[tuple[Claim, list[Cause]]] = [(claim, [])]
    total = fmpq(claim.vector._above.sum(), claim.vector._below)
    if question.of != "hitting" and total not in (0, 1) and not claim.vector._infinite.any():
        size = decimal_text(rounded(total, 9).normalize())
        scaled = "scaled", f"they sum to {size}; divide by that, as any eigenvector needs"
        claims.append((claim.rescaled(), [scaled]))

    with collecting():
        if claims[1:] and _fit(question, claims[1][0], tolerance) is not None:
            return claims[1][1]
        causes: dict[str, str] = {}
        for code, text, other in _alternatives(question, claims[-1][0]):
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
                how = _rounding(comparison, _CONVINCING_DIGITS)
                return [("rounded", f"they are also {how}")] if how else None
    return None


def _rounding(comparison: Comparison, fewest: int) -> str | None:
    """How the claim is the truth merely rounded, if it is."""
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


def _alternatives(question: Question, claim: Claim) -> Iterator[tuple[str, str, Question]]:
    walk = question.walk
    edges, conventions = walk._edges, walk._conventions

    def on(table: EdgeTable = edges, **changes: str | bool) -> Question:
        kept = {"dangling": conventions.dangling, "loops": conventions.loops} | changes
        return replace(question, walk=Walk(table, floats=walk._floats, **kept))  # type: ignore[arg-type]

    if walk.directed:
        yield "transposed", "every edge is reversed, as by a transposed matrix", on(transpose=True)
        yield "undirected", "the edges lose their direction", on(undirected=True)
        if edges.mirrored_pairs():
            yield "undirected", "the edges lose their direction and merge", on(_merged(edges))
    if (edges.weights != 1).any():
        yield "unweighted", "the weights are ignored", on(edges.unweighted())
    if edges.repeats():
        yield "unweighted", "weights and repeated edges are ignored", on(simple=True)
    given = walk._given
    if (loops := given.sources == given.targets).any():
        whole = {"simple": conventions.simple, "largest_component": conventions.largest_component}
        if conventions.loops != "once":
            yield "loops", "a loop counts once", on(given, loops="once", **whole)
        if conventions.loops != "twice":
            doubled = edges.also_reversed(edges.sources == edges.targets)
            other = on(doubled) if walk.directed else on(given, loops="twice", **whole)
            yield "loops", "a loop counts twice, as in igraph", other
        if conventions.loops != "drop" and not loops.all():
            yield "loops", "loops are dropped", on(loops="drop")
    if len(walk._dangling):
        rules = {"stay": "stays there", "jump": "jumps to any node"}
        rules |= {"": "follows the restart"} if question.of == "pagerank" else {}
        for rule, text in rules.items():
            other = replace(
                question,
                walk=Walk(edges, loops=conventions.loops, dangling=rule or None),
                dangling=None,
            )
            yield "dangling", f"the walk {text} when it meets a node with no way out", other
    if question.of == "pagerank":
        for alpha in _likely_dampings(question, claim):
            yield "damping", f"the damping is {alpha}", replace(question, alpha=alpha)


def _merged(edges: EdgeTable) -> EdgeTable:
    """As networkx's `to_undirected` leaves them: of a pair, the edge from the later node wins."""
    both = replace(edges, directed=False)
    keys = both.pair_keys()
    order = np.lexsort((-edges.sources, keys))
    return both.where(order[run_starts(keys[order])])


def _likely_dampings(question: Question, claim: Claim) -> list[str]:
    """Fit x − v = α(xP − v) by least squares, and round. Floats only suggest what to try."""
    walk, vector = question.walk, claim.vector
    chain = pagerank_chain(walk, question.dangling)
    w, shares = chain.weights, restart_of(walk, question.personalization).tolist()
    v = np.array(shares, dtype=object) / sum(shares)
    x = np.array([nearest_float(above, vector._below) for above in vector._above])
    if not (np.abs(x) <= 2).all():
        return []
    chance = np.exp2(log2(w.values) - log2(chain.degrees[w.rows]))
    moved = np.bincount(w.cols, np.append(x, 0)[w.rows] * chance, w.n).astype(float)
    if chain.has_hub:
        moved += np.bincount(w.cols, moved[-1] * (w.rows == chain.size) * chance, w.n)
    pull = (moved[: chain.size] + (x.sum() - moved[: chain.size].sum()) * v - v).astype(float)
    if not pull @ pull > 1e-200:
        return []
    alpha = min(1.0, max(0.0, float((x - v) @ pull / (pull @ pull))))
    guesses = [f"{alpha:.2f}".rstrip("0").rstrip("."), str(Fraction(alpha).limit_denominator(12))]
    guesses += [f"{alpha:.{k}f}".rstrip("0").rstrip(".") for k in (3, 4, 6) if len(x) > 2]
    given = damping_of(walk, question.alpha)
    near = [
        g for g in guesses if abs(Fraction(g) - Fraction(alpha)) < 0.004 and Fraction(g) != given
    ]
    return list(dict.fromkeys(near))
